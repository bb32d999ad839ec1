/* Opens and reads several small files in one system call, through Linux's io_uring. It takes only
 * what the kernel has cached, so it never waits, and it holds no descriptor. A ring belongs to the
 * thread that made it. */
#ifndef KMPGREP_INPUT_RING_H
#define KMPGREP_INPUT_RING_H

#include "base/common.h"
#include "base/span.h"

enum { RING_FILES = 16, RING_FILE_BYTES = 64 * KIB };

struct ring;

/* NULL where the system has none or refuses one, or memory is short. */
struct ring *ring_new(void);
void ring_free(struct ring *ring);

/* Sets the contents of each file that was read to its end, and leaves the others alone, as it does
 * those with a NULL path. They are followed by SCAN_PADDING readable bytes, and last until the next
 * call. `flags` are added to each open. */
void ring_read_files(struct ring *ring, const char *const paths[RING_FILES], int flags,
                     struct span contents[RING_FILES]);

#endif
