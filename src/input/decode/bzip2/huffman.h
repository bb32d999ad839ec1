/* One of a bzip2 block's Huffman codes. It is canonical: the codewords of each length are
 * consecutive numbers, given to the symbols in order, and shorter codewords come first. */
#ifndef KMPGREP_INPUT_DECODE_BZIP2_HUFFMAN_H
#define KMPGREP_INPUT_DECODE_BZIP2_HUFFMAN_H

#include "base/common.h"

enum {
    HUFFMAN_MOST_SYMBOLS = 258,
    HUFFMAN_LONGEST = 20,
    HUFFMAN_TABLE_BITS = 10,
    HUFFMAN_NO_SYMBOL = HUFFMAN_MOST_SYMBOLS,
};

struct codeword {
    uint16_t symbol;
    uint16_t length;
};

struct huffman {
    /* By the next bits of input. The length is 0 where the codeword is longer than they are. */
    struct codeword table[1 << HUFFMAN_TABLE_BITS];
    struct {
        uint32_t first; /* codeword */
        uint16_t count;
        uint16_t place; /* of the first in `symbols` */
    } by_length[HUFFMAN_LONGEST + 1];
    uint16_t symbols[HUFFMAN_MOST_SYMBOLS]; /* in the order of their codewords */
};

/* Each length is from 1 to HUFFMAN_LONGEST. They need not make a sound code: some encoders leave
 * nonsense in one that they never use. */
void huffman_build(struct huffman *code, const uint8_t *lengths, size_t symbol_count);

/* The codeword at the top of `bits`; for HUFFMAN_NO_SYMBOL if there is none. */
ALWAYS_INLINE struct codeword huffman_decode(const struct huffman *code, uint64_t bits)
{
    const struct codeword usual = code->table[bits >> (64 - HUFFMAN_TABLE_BITS)];
    if (usual.length > 0)
        return usual;
    for (unsigned length = HUFFMAN_TABLE_BITS + 1; length <= HUFFMAN_LONGEST; length++) {
        const uint32_t rank = (uint32_t)(bits >> (64 - length)) - code->by_length[length].first;
        if (rank < code->by_length[length].count)
            return (struct codeword){code->symbols[code->by_length[length].place + rank],
                                     (uint16_t)length};
    }
    return (struct codeword){HUFFMAN_NO_SYMBOL, HUFFMAN_LONGEST};
}

#endif
