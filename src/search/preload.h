/* Reads the small files of a large tree whole, several at a time, since system calls cost more than
 * searching them. It reports no error: a file that it leaves out is opened in the usual way. */
#ifndef KMPGREP_INPUT_PRELOAD_H
#define KMPGREP_INPUT_PRELOAD_H

#include "input/ring.h"
#include "tree/walk.h"

enum { PRELOAD_FILES = RING_FILES };

/* Starts zeroed, and serves one thread. */
struct preloader {
    struct ring *ring;
    bool has_asked_for_ring;
    size_t rounds_rested;
    uint64_t output_size; /* when it was last seen */
};

struct preload_settings {
    const struct walk_settings *walk;
    bool spares_output; /* leave out any file that may be standard output */
};

/* Gives the contents of the first PRELOAD_FILES entries at most, until the next call. Those of a
 * file that was left out are empty. */
void preload(struct preloader *preloader, const struct preload_settings *settings,
             const struct walk_entry *entries, size_t count, struct span contents[PRELOAD_FILES]);

void preloader_free(struct preloader *preloader);

#endif
