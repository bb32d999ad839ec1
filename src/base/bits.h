/* Bitmaps, in which bit i of word w stands for byte 64w + i of some text. */
#ifndef KMPGREP_BASE_BITS_H
#define KMPGREP_BASE_BITS_H

#include "base/common.h"

#include <stdbool.h>
#include <string.h>

enum { WORD_BITS = 64 };

static inline size_t bits_words(size_t bit_count)
{
    return (bit_count + WORD_BITS - 1) / WORD_BITS;
}

static inline void bits_set(uint64_t *bitmap, size_t index)
{
    bitmap[index / WORD_BITS] |= UINT64_C(1) << index % WORD_BITS;
}

static inline bool bits_test(const uint64_t *bitmap, size_t index)
{
    return bitmap[index / WORD_BITS] >> index % WORD_BITS & 1;
}

static inline void bits_clear_all(uint64_t *bitmap, size_t bit_count)
{
    memset(bitmap, 0, bits_words(bit_count) * sizeof *bitmap);
}

/* The lowest `count` bits, for a count below 64. */
static inline uint64_t bits_below(size_t count)
{
    return (UINT64_C(1) << count) - 1;
}

/* `word` is not zero. */
ALWAYS_INLINE uint32_t bits_lowest(uint64_t word)
{
    return (uint32_t)__builtin_ctzll(word);
}

ALWAYS_INLINE uint32_t bits_count(uint64_t word)
{
    return (uint32_t)__builtin_popcountll(word);
}

/* The first set bit from `start` on; `end` or more if there is none before `end`. */
ALWAYS_INLINE size_t bits_next(const uint64_t *bitmap, size_t start, size_t end)
{
    if (start >= end)
        return end;
    size_t word = start / WORD_BITS;
    uint64_t bits = bitmap[word] & ~bits_below(start % WORD_BITS);
    while (!bits) {
        while ((word + 4) * WORD_BITS < end &&
               !(bitmap[word + 1] | bitmap[word + 2] | bitmap[word + 3] | bitmap[word + 4]))
            word += 4;
        if (++word * WORD_BITS >= end)
            return end;
        bits = bitmap[word];
    }
    return word * WORD_BITS + bits_lowest(bits);
}

/* Sets the bits from `start` up to `end`, and clears the rest of the words that they reach. */
static inline void bits_set_from(uint64_t *bitmap, size_t start, size_t end)
{
    if (start >= end)
        return;
    const size_t first = start / WORD_BITS;
    const uint64_t before =
        start % WORD_BITS ? bitmap[first] | ~bits_below(start % WORD_BITS) : UINT64_MAX;
    memset(bitmap + first, 0xFF, (bits_words(end) - first) * sizeof *bitmap);
    bitmap[first] = before;
    if (end % WORD_BITS)
        bitmap[end / WORD_BITS] &= bits_below(end % WORD_BITS);
}

/* The least n for which 2 to the n is at least `value`. */
static inline unsigned bits_needed(uint64_t value)
{
    return value > 1 ? (unsigned)(WORD_BITS - __builtin_clzll(value - 1)) : 0;
}

ALWAYS_INLINE uint64_t bits_little_endian(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* Eight bytes, the first of them lowest. */
ALWAYS_INLINE uint64_t bits_load(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return bits_little_endian(word);
}

#endif
