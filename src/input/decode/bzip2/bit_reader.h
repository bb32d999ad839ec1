/* Reads bits, the highest of each byte first. Beyond the end they are zeros, so a caller may read
 * on and ask afterwards whether it has overrun. */
#ifndef KMPGREP_INPUT_DECODE_BZIP2_BIT_READER_H
#define KMPGREP_INPUT_DECODE_BZIP2_BIT_READER_H

#include "base/common.h"
#include "base/span.h"

#include <stdbool.h>

struct bit_reader {
    struct span input;
    size_t position; /* in bits */
};

/* The next 57 bits or more, from the top down. */
ALWAYS_INLINE uint64_t bit_reader_peek(const struct bit_reader *bits)
{
    const size_t at = bits->position / 8;
    uint64_t word = 0;
    if (at + sizeof word <= bits->input.length) {
        word = __builtin_bswap64(bits_load(bits->input.bytes + at));
    } else {
        for (size_t i = at; i < at + sizeof word; i++)
            word = word << 8 | (i < bits->input.length ? bits->input.bytes[i] : 0);
    }
    return word << bits->position % 8;
}

/* From 1 to 57 bits. */
static inline uint64_t bit_reader_take(struct bit_reader *bits, unsigned count)
{
    const uint64_t value = bit_reader_peek(bits) >> (64 - count);
    bits->position += count;
    return value;
}

static inline bool bit_reader_has_overrun(const struct bit_reader *bits)
{
    return (bits->position + 7) / 8 > bits->input.length;
}

#endif
