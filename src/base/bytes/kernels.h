/* The loops of base/bytes.h, for whichever vector header was included before this one. */
#include "base/bytes.h"

/* Which of the 64 bytes at `text` equal `byte`. */
VECTOR_INLINE uint64_t equal_bits(const uint8_t *text, vector byte)
{
    uint64_t bits = 0;
    UNROLLED
    for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES)
        bits |= vector_zero_bits(vector_load(text + lane) ^ byte) << lane;
    return bits;
}

/* The same for the incomplete word that ends `text`. */
VECTOR_INLINE uint64_t last_equal_bits(struct span text, vector byte)
{
    const size_t rest = text.length % WORD_BITS;
    return equal_bits(text.bytes + text.length - rest, byte) & bits_below(rest);
}

VECTOR_KERNEL size_t count_byte(struct span text, uint8_t byte)
{
    const vector wanted = vector_splat(byte);
    const size_t head = min_size(-(uintptr_t)text.bytes % WORD_BITS, text.length);
    size_t count = bits_count(equal_bits(text.bytes, wanted) & bits_below(head));
    text = span_after(text, head); /* so that no load straddles two cache lines */
    count += bits_count(last_equal_bits(text, wanted));
    UNROLLED
    for (size_t word = 0; word < text.length / WORD_BITS; word++)
        count += bits_count(equal_bits(text.bytes + word * WORD_BITS, wanted));
    return count;
}

/* Subtracting a line's marks from `ends` borrows from its end, and so clears that bit. A line that
 * comes in marked counts as having a mark on its first byte. */
VECTOR_INLINE uint64_t carry_to_ends(uint64_t marks, uint64_t ends, uint64_t *carry)
{
    marks |= *carry;
    const uint64_t inside = marks & ~ends;
    *carry = ends < inside;
    return ends & ~((ends - inside) & ~marks);
}

enum { GROUP_WORDS = 8, VECTOR_WORDS = VECTOR_BYTES / sizeof(uint64_t) };

VECTOR_INLINE bool group_is_empty(const uint64_t *words)
{
    uint64_t any = 0;
    UNROLLED
    for (size_t word = 0; word < GROUP_WORDS; word++)
        any |= words[word];
    return any == 0;
}

VECTOR_KERNEL void mark_line_ends(struct span text, uint8_t terminator, uint64_t *marks,
                                  bool *carry)
{
    const vector wanted = vector_splat(terminator);
    const size_t words = text.length / WORD_BITS;
    uint64_t carried = *carry;
    size_t word = 0;
    for (; word + GROUP_WORDS <= words; word += GROUP_WORDS) {
        if (!carried && group_is_empty(marks + word))
            continue;
        UNROLLED
        for (size_t i = 0; i < GROUP_WORDS; i++) {
            const uint64_t ends = equal_bits(text.bytes + (word + i) * WORD_BITS, wanted);
            marks[word + i] = carry_to_ends(marks[word + i], ends, &carried);
        }
    }
    for (; word < words; word++)
        marks[word] =
            carry_to_ends(marks[word], equal_bits(text.bytes + word * WORD_BITS, wanted), &carried);
    if (text.length % WORD_BITS)
        marks[words] = carry_to_ends(marks[words], last_equal_bits(text, wanted), &carried);
    *carry = carried;
}

VECTOR_KERNEL void invert_line_ends(struct span text, uint8_t terminator, uint64_t *marks)
{
    const vector wanted = vector_splat(terminator);
    const size_t words = text.length / WORD_BITS;
    for (size_t word = 0; word < words; word++)
        marks[word] ^= equal_bits(text.bytes + word * WORD_BITS, wanted);
    if (text.length % WORD_BITS)
        marks[words] ^= last_equal_bits(text, wanted);
}

VECTOR_INLINE uint64_t any_equal_bits(const uint8_t *text, const vector wanted[3])
{
    return equal_bits(text, wanted[0]) | equal_bits(text, wanted[1]) | equal_bits(text, wanted[2]);
}

VECTOR_KERNEL void mark_bytes(struct span text, const uint8_t bytes[3], uint64_t *marks)
{
    const vector wanted[] = {vector_splat(bytes[0]), vector_splat(bytes[1]),
                             vector_splat(bytes[2])};
    const size_t words = text.length / WORD_BITS;
    const size_t rest = text.length % WORD_BITS;
    for (size_t word = 0; word < words; word++)
        marks[word] = any_equal_bits(text.bytes + word * WORD_BITS, wanted);
    if (rest > 0) {
        uint8_t last[WORD_BITS] = {0};
        memcpy(last, text.bytes + words * WORD_BITS, rest);
        marks[words] = any_equal_bits(last, wanted) & bits_below(rest);
    }
}

/* Works back from the last byte. `rest` is zero where the text from that byte on will do. */
VECTOR_INLINE void mark_interrupted_by_bits(struct span text, struct span bytes,
                                            uint8_t compared_bits, uint64_t *marks)
{
    /* A control character has none of the high bits. Past the last byte, anything counts as one.
     * They are tested by way of the differences, or compilers would load each vector twice. */
    vector wanted[BYTES_MOST_INTERRUPTED];
    vector high_bits[BYTES_MOST_INTERRUPTED];
    vector wanted_high[BYTES_MOST_INTERRUPTED];
    for (size_t i = 0; i < BYTES_MOST_INTERRUPTED; i++) {
        wanted[i] = vector_splat(i < bytes.length ? bytes.bytes[i] : 0);
        high_bits[i] = vector_splat(i < bytes.length ? 0xE0 : 0);
        wanted_high[i] = vector_splat(i < bytes.length ? bytes.bytes[i] & 0xE0 : 0);
    }
    const vector compared = vector_splat(compared_bits);
    for (size_t word = 0; word < bits_words(text.length); word++) {
        uint64_t bits = 0;
        vector_prefetch(text.bytes + word * WORD_BITS);
        UNROLLED
        for (size_t lane = 0; lane < WORD_BITS; lane += VECTOR_BYTES) {
            const uint8_t *here = text.bytes + word * WORD_BITS + lane;
            vector rest = vector_splat(0);
            UNROLLED
            for (size_t i = BYTES_MOST_INTERRUPTED - 1; i > 0; i--) {
                const vector differences = vector_load(here + i) ^ wanted[i];
                rest = vector_zero_in_either((differences & high_bits[i]) ^ wanted_high[i],
                                             (differences & compared) | rest);
            }
            bits |= vector_zero_bits(((vector_load(here) ^ wanted[0]) & compared) | rest) << lane;
        }
        marks[word] = bits;
    }
}

VECTOR_KERNEL void mark_interrupted(struct span text, struct span bytes, bool ignores_case,
                                    uint64_t *marks)
{
    if (ignores_case)
        mark_interrupted_by_bits(text, bytes, (uint8_t)~0x20, marks);
    else
        mark_interrupted_by_bits(text, bytes, UINT8_MAX, marks);
}

VECTOR_KERNEL size_t count_bits(const uint64_t *bitmap, size_t words)
{
    size_t count = 0;
    UNROLLED
    for (size_t word = 0; word < words; word++)
        count += bits_count(bitmap[word]);
    return count;
}

/* Which of up to 64 words are not zero. */
VECTOR_INLINE uint64_t words_in_use(const uint64_t *words, size_t count)
{
    uint64_t used = 0;
    size_t word = 0;
    UNROLLED
    for (; word + VECTOR_WORDS <= count; word += VECTOR_WORDS)
        used |= vector_nonzero_words(vector_load((const uint8_t *)(words + word))) << word;
    for (; word < count; word++)
        used |= (uint64_t)(words[word] != 0) << word;
    return used;
}

/* Whether a word is empty, and whether it has a second bit, are branches that no CPU can predict.
 * So the words in use are found first, and each then writes two indices whatever it holds. */
VECTOR_KERNEL size_t list_bits(const uint64_t *bitmap, size_t words, uint32_t *indices)
{
    const uint64_t top_bit = UINT64_C(1) << (WORD_BITS - 1);
    size_t count = 0;
    for (size_t first = 0; first < words; first += WORD_BITS) {
        /* The constant has the shifts worked out when compiling. */
        uint64_t used = words - first >= WORD_BITS ? words_in_use(bitmap + first, WORD_BITS)
                                                   : words_in_use(bitmap + first, words - first);
        for (; used; used &= used - 1) {
            const uint32_t word = (uint32_t)first + bits_lowest(used);
            uint64_t bits = bitmap[word];
            uint32_t *next = indices + count;
            count += bits_count(bits);
            do {
                *next++ = word * WORD_BITS + bits_lowest(bits);
                bits &= bits - 1;
                *next++ = word * WORD_BITS + bits_lowest(bits | top_bit);
                bits &= bits - 1;
            } while (bits);
        }
    }
    return count;
}

VECTOR_KERNEL size_t list_nonzero_bytes(struct span text, uint32_t *indices)
{
    size_t count = 0;
    for (size_t first = 0; first < text.length; first += WORD_BITS) {
        uint64_t bits = ~equal_bits(text.bytes + first, vector_splat(0));
        if (text.length - first < WORD_BITS)
            bits &= bits_below(text.length - first);
        for (; bits; bits &= bits - 1)
            indices[count++] = (uint32_t)first + bits_lowest(bits);
    }
    return count;
}

#define BYTE_KERNELS                                                                               \
    {                                                                                              \
        count_byte, mark_line_ends, invert_line_ends, mark_bytes, mark_interrupted, count_bits,    \
            list_bits, list_nonzero_bytes                                                          \
    }
