/* A summary of a set of occurrences, of fixed size however many there are, and the same in whatever
 * order they come. A range of positions is cut into slices, and each slice sums a 64-bit hash of
 * the position and pattern of every occurrence that starts in it. */
#ifndef KMPGREP_COMPARE_DIGEST_H
#define KMPGREP_COMPARE_DIGEST_H

#include "base/common.h"

enum { DIGEST_SLICES = 1024 };

struct digest_range {
    size_t start;
    size_t length;
};

struct digest {
    struct digest_range range;
    unsigned slice_bits;
    uint64_t sums[DIGEST_SLICES];
};

void digest_init(struct digest *digest, struct digest_range range);

/* Ignores an occurrence outside the range. */
void digest_add(struct digest *digest, size_t position, uint32_t pattern);

/* The first slice in which two digests of one range differ; of length 0 if there is none. */
struct digest_range digest_first_difference(const struct digest *a, const struct digest *b);

#endif
