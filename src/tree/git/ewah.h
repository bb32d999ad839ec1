/* git's compressed bitmaps. */
#ifndef KMPGREP_TREE_GIT_EWAH_H
#define KMPGREP_TREE_GIT_EWAH_H

#include "base/span.h"

/* Expands the first `bit_count` bits of the bitmap that `data` starts with. Returns 0, EILSEQ or
 * ENOMEM. The caller frees `*bitmap` in any case. */
int ewah_expand(struct span data, size_t bit_count, uint64_t **bitmap);

static inline uint32_t big_endian_32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

#endif
