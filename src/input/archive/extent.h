/* Bytes that can be read in any order and from any thread: part of a file, or of memory. */
#ifndef KMPGREP_INPUT_ARCHIVE_EXTENT_H
#define KMPGREP_INPUT_ARCHIVE_EXTENT_H

#include "input/source.h"

struct extent {
    int descriptor;
    const uint8_t *memory; /* if not NULL, it stands in for the file */
    uint64_t start;
    uint64_t size; /* 0 for no extent at all */
};

/* As much of the `size` bytes at `offset` as `whole` has. */
struct extent extent_part(struct extent whole, uint64_t offset, uint64_t size);

/* Reads exactly `length` bytes, and returns NULL or else the cause. */
const char *extent_read(struct extent extent, uint64_t offset, uint8_t *into, size_t length);

enum { EXTENT_FRAME_MAX = 64 };

/* A source of `before`, the extent, and then `after`. Those two are copied, and are no longer than
 * EXTENT_FRAME_MAX. NULL if memory is short. */
struct source *extent_open(struct span before, struct extent extent, struct span after);

#endif
