/* An open input, and what kind it is. The readers of one seekable input share it. */
#ifndef KMPGREP_INPUT_INPUT_H
#define KMPGREP_INPUT_INPUT_H

#include "input/source.h"

#include <sys/stat.h>
#include <sys/types.h>

struct input {
    struct stat status;
    struct descriptor_source bytes;
    struct source *decoded; /* NULL for plain input */

    /* Plain input that has a size can be read at any offset. */
    bool is_seekable;
    bool is_mapped; /* where that can be done; its readers then need mapping_guard */
    uint64_t base;  /* the file position of offset 0 */
    uint64_t start; /* of the text, after any mark */
    uint64_t size;  /* from `base`, when it was opened; 0 if unknown */
};

/* False with errno set. `is_fresh` says that the descriptor stands at the start of its file. */
bool input_open(struct input *input, int descriptor, bool is_fresh);

/* Leaves the descriptor open. */
void input_close(struct input *input);

static inline struct source *input_source(struct input *input)
{
    return input->decoded ? input->decoded : &input->bytes.source;
}

/* As pread, for a seekable input. */
ssize_t input_read_at(const struct input *input, uint64_t offset, uint8_t *into, size_t room);

/* Leaves a seekable input at `offset` for its next reader. False with errno set. */
bool input_leave_at(const struct input *input, uint64_t offset);

/* Whether a regular file is now shorter than when it was opened. */
bool input_has_shrunk(const struct input *input);

/* How much of `size` a decoder has taken. */
uint64_t input_consumed(const struct input *input);

/* For an input that several threads will read, a little out of order. */
void input_widen_read_ahead(const struct input *input);

/* A count that grows whenever any input is not in the page cache. */
uint64_t input_disk_reads(void);

#endif
