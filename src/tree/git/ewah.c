/* An EWAH bitmap is a count of bits, a count of 64-bit words, and those words. They come in groups.
 * A group's first word says, from its lowest bit up: a bit to repeat (1 bit), for how many words
 * (32 bits), and how many words follow that stand for themselves (31 bits). */
#include "tree/git/ewah.h"

#include <errno.h>
#include <stdlib.h>

enum { HEADER_SIZE = 8, WORD_SIZE = 8 };

static uint64_t word_at(struct span data, size_t index)
{
    const uint8_t *bytes = data.bytes + HEADER_SIZE + index * WORD_SIZE;
    return (uint64_t)big_endian_32(bytes) << 32 | big_endian_32(bytes + 4);
}

int ewah_expand(struct span data, size_t bit_count, uint64_t **bitmap)
{
    const size_t room = bits_words(bit_count);
    uint64_t *words = *bitmap = calloc(room + 1, sizeof *words);
    if (!words)
        return ENOMEM;
    if (data.length < HEADER_SIZE)
        return EILSEQ;
    const size_t count = big_endian_32(data.bytes + 4);
    if (count > (data.length - HEADER_SIZE) / WORD_SIZE)
        return EILSEQ;

    size_t filled = 0;
    for (size_t at = 0; at < count && filled < room;) {
        const uint64_t group = word_at(data, at++);
        for (uint32_t repeats = (uint32_t)(group >> 1); repeats > 0 && filled < room; repeats--)
            words[filled++] = group & 1 ? UINT64_MAX : 0;
        if (group >> 33 > count - at)
            return EILSEQ;
        for (uint64_t plain = group >> 33; plain > 0 && filled < room; plain--)
            words[filled++] = word_at(data, at++);
    }
    return 0;
}
