/* Finds the runs of runs.h. A part of kernels.h, for instruction sets with a table look-up.
 *
 * One pass makes a bitmap of the bytes that are in the alphabet. A few more, over the bitmap alone,
 * leave the bits that start a run. The last turns those into a list. */
#include "match/skip/runs.h"

enum { VECTOR_WORDS = VECTOR_BYTES / sizeof(uint64_t) };
typedef uint64_t word_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t eight_indices __attribute__((vector_size(8 * sizeof(uint16_t))));

/* Keeps each bit only if the one `distance` further on is set too. */
VECTOR_INLINE void keep_followed(uint64_t *bitmap, size_t words, size_t distance)
{
    for (size_t word = 0; word < words; word += VECTOR_WORDS) {
        word_vector these = (word_vector)vector_load((const uint8_t *)(bitmap + word));
        const word_vector next = (word_vector)vector_load((const uint8_t *)(bitmap + word + 1));
        these &= these >> distance | next << (WORD_BITS - distance);
        vector_store((uint8_t *)(bitmap + word), (vector)these);
    }
}

/* The bits come in bursts, whose lengths no CPU can predict. So each byte of the bitmap writes
 * eight indices whatever it holds, and the next overwrites those that were too many. The memory
 * would be idle meanwhile, so this also fetches the text that comes next. */
VECTOR_INLINE size_t list_bursts(const struct runs *runs, const uint64_t *bitmap, size_t words,
                                 const uint8_t *text, uint16_t *indices)
{
    eight_indices first = {0};
    uint16_t *next = indices;
    for (size_t word = 0; word < words; word++) {
        __builtin_prefetch((const void *)((uintptr_t)text + (words + word) * WORD_BITS));
        uint64_t bits = bitmap[word];
        UNROLLED
        for (size_t byte = 0; byte < sizeof bits; byte++, bits >>= 8, first += 8) {
            eight_indices listed;
            memcpy(&listed, runs->set_bits[bits & UINT8_MAX], sizeof listed);
            listed += first;
            memcpy(next, &listed, sizeof listed);
            next += bits_count(bits & UINT8_MAX);
        }
    }
    return (size_t)(next - indices);
}

VECTOR_KERNEL size_t list_runs(const struct runs *runs, const uint8_t *text, size_t positions,
                               uint16_t *starts)
{
    uint64_t bitmap[RUNS_MOST_POSITIONS / WORD_BITS + 1 + VECTOR_WORDS] = {0};
    const size_t bytes = positions + runs->length - 1;
    filter_nibbles(&runs->alphabet, text, bytes, bitmap);

    /* Two runs of four, four bytes apart, are a run of eight. */
    for (size_t known = 1; known < runs->length; known *= 2)
        keep_followed(bitmap, bits_words(bytes), min_size(known, runs->length - known));
    return list_bursts(runs, bitmap, bits_words(positions), text, starts);
}
