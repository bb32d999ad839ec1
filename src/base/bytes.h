/* Vector loops that know nothing of patterns: counting and selecting lines, and reading bitmaps. */
#ifndef KMPGREP_BASE_BYTES_H
#define KMPGREP_BASE_BYTES_H

#include "base/isa.h"
#include "base/span.h"

/* A text given to these loops must be followed by this many readable bytes, of any value. */
enum { BYTES_PADDING = 64 };

enum { BYTES_MOST_INTERRUPTED = 4 };

struct byte_kernels {
    size_t (*count_byte)(struct span text, uint8_t byte);

    /* Moves each bit of `marks` forward onto the terminator of its line. `*carry` says that the
     * unfinished line is marked, on the way in and on the way out. */
    void (*mark_line_ends)(struct span text, uint8_t terminator, uint64_t *marks, bool *carry);

    /* Keeps, of the terminators in `text`, those that `marks` does not have. */
    void (*invert_line_ends)(struct span text, uint8_t terminator, uint64_t *marks);

    /* Sets a bit for each byte that is one of the three. Needs no padding. */
    void (*mark_bytes)(struct span text, const uint8_t bytes[3], uint64_t *marks);

    /* Sets a bit where `bytes` occur, or their start and then a control character. They are at most
     * BYTES_MOST_INTERRUPTED, and the text needs that much more padding. `ignores_case` overlooks
     * the bit that tells ASCII's cases apart, in every byte. */
    void (*mark_interrupted)(struct span text, struct span bytes, bool ignores_case,
                             uint64_t *marks);

    size_t (*count_bits)(const uint64_t *bitmap, size_t words);

    /* Writes the index of each set bit, in order, and returns their number. `indices` needs room
     * for one more than every bit. */
    size_t (*list_bits)(const uint64_t *bitmap, size_t words, uint32_t *indices);

    /* The same for the bytes that are not zero. `indices` needs room for every byte. */
    size_t (*list_nonzero_bytes)(struct span text, uint32_t *indices);
};

const struct byte_kernels *byte_kernels_for(enum isa isa);

/* The length of `text` up to and including its last `byte`; 0 if it has none. Needs no padding. */
size_t bytes_through_last(struct span text, uint8_t byte);

#endif
