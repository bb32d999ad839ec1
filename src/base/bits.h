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
