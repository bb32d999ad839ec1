/* Bytes that can be read in any order and from any thread: part of a file, or of memory. */
#ifndef KMPGREP_INPUT_ARCHIVE_REGION_H
#define KMPGREP_INPUT_ARCHIVE_REGION_H

#include "input/input.h"

struct region {
    int descriptor;
    const uint8_t *memory; /* if not NULL, it stands in for the file */
    uint64_t start;
    uint64_t size; /* 0 for no region at all */
};

/* All of an input, or no region if it cannot seek. */
struct region region_of(const struct input *input);

/* As much of the `size` bytes at `offset` as `whole` has. */
struct region region_part(struct region whole, uint64_t offset, uint64_t size);

/* Reads exactly `length` bytes, and returns NULL or else the cause. */
const char *region_read(struct region region, uint64_t offset, uint8_t *into, size_t length);

enum { REGION_FRAME_MAX = 64 };

/* A source of `before`, the region, and then `after`. Those two are copied, and are no longer than
 * REGION_FRAME_MAX. NULL if memory is short. */
struct source *region_open(struct span before, struct region region, struct span after);

#endif
