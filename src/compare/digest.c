#include "compare/digest.h"

void digest_init(struct digest *digest, struct digest_range range)
{
    *digest = (struct digest){.range = range};
    while (((uint64_t)DIGEST_SLICES << digest->slice_bits) < range.length)
        digest->slice_bits++;
}

/* A bijection that leaves only 0 at 0, so one occurrence lost, added or moved always shows. */
static uint64_t scramble(uint64_t value)
{
    for (int round = 0; round < 2; round++)
        value = (value ^ value >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return value ^ value >> 32;
}

void digest_add(struct digest *digest, size_t position, uint32_t pattern)
{
    const size_t distance = position - digest->range.start;
    if (distance < digest->range.length)
        digest->sums[distance >> digest->slice_bits] +=
            scramble(((uint64_t)pattern + 1) << 32 | position);
}

struct digest_range digest_first_difference(const struct digest *a, const struct digest *b)
{
    for (size_t slice = 0; slice < DIGEST_SLICES; slice++)
        if (a->sums[slice] != b->sums[slice])
            return (struct digest_range){a->range.start + (slice << a->slice_bits),
                                         (size_t)1 << a->slice_bits};
    return (struct digest_range){0};
}
