#include "input/decode/bzip2/huffman.h"

#include <string.h>

/* A short codeword fills every entry whose bits start with it. */
static void enter(struct huffman *code, uint32_t bits, struct codeword codeword)
{
    const unsigned spare_bits = HUFFMAN_TABLE_BITS - codeword.length;
    const size_t end = min_size((size_t)(bits + 1) << spare_bits, COUNT_OF(code->table));
    for (size_t i = (size_t)bits << spare_bits; i < end; i++)
        code->table[i] = codeword;
}

void huffman_build(struct huffman *code, const uint8_t *lengths, size_t symbol_count)
{
    memset(code, 0, sizeof *code);
    uint32_t next = 0;
    uint16_t place = 0;
    for (unsigned length = 1; length <= HUFFMAN_LONGEST; length++, next *= 2) {
        code->by_length[length].first = next;
        code->by_length[length].place = place;
        for (size_t symbol = 0; symbol < symbol_count; symbol++) {
            if (lengths[symbol] != length)
                continue;
            if (length <= HUFFMAN_TABLE_BITS)
                enter(code, next, (struct codeword){(uint16_t)symbol, (uint16_t)length});
            code->symbols[place++] = (uint16_t)symbol;
            code->by_length[length].count++;
            next++;
        }
    }
}
