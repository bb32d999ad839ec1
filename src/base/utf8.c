/* Text is checked in blocks, by tests on each byte and the three before it that a compiler turns
 * into vector code. Only the ends, and an invalid block, are decoded a character at a time. */
#include "base/utf8.h"

/* The length that a first byte announces; 0 if no character starts with it. */
static uint8_t announced_length(uint8_t lead)
{
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    return (uint8_t)(2 + (lead >= 0xE0) + (lead >= 0xF0));
}

struct utf8_character utf8_decode(struct span text)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = text.bytes[0];
    const uint8_t length = announced_length(lead);
    const struct utf8_character lone = {lead, 1, length == 1};
    if (length <= 1 || length > text.length)
        return lone;

    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(text.bytes[i]))
            return lone;
        code = code << 6 | (text.bytes[i] & 0x3FU);
    }
    if (code < least_code[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return lone;
    return (struct utf8_character){code, length, true};
}

/* Where the last character would start, going by continuation bytes alone. */
static size_t last_lead(struct span text)
{
    size_t lead = text.length - 1;
    while (lead > 0 && text.length - lead < UTF8_MAX && utf8_is_continuation(text.bytes[lead]))
        lead--;
    return lead;
}

struct utf8_character utf8_last(struct span text)
{
    const struct span tail = span_after(text, last_lead(text));
    const struct utf8_character last = utf8_first(tail);
    if (last.length == tail.length)
        return last;
    return (struct utf8_character){text.bytes[text.length - 1], 1, false};
}

struct utf8_block utf8_block_of(uint8_t lead, uint8_t second)
{
    const struct utf8_character first =
        utf8_first((struct span){(const uint8_t[]){lead, second, 0x80, 0x80}, UTF8_MAX});
    return (struct utf8_block){first, first.length > 1 ? UINT32_C(1) << 6 * (first.length - 2) : 0};
}

size_t utf8_encode(uint32_t code, uint8_t bytes[UTF8_MAX])
{
    if (code < 0x80) {
        bytes[0] = (uint8_t)code;
        return 1;
    }
    const size_t length = 2U + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    bytes[0] = (uint8_t)(0xFF00U >> length | code);
    return length;
}

bool utf8_is_ascii(struct span text)
{
    enum { LANES = 16, STRIDE = 256 };
    size_t at = 0;
    for (; at + STRIDE <= text.length; at += STRIDE) {
        uint8_t seen[LANES] = {0}; /* fixed lengths, so that compilers make vector code of it */
#pragma GCC unroll 16
        for (size_t row = 0; row < STRIDE; row += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                seen[lane] |= text.bytes[at + row + lane];
        if ((bits_load(seen) | bits_load(seen + sizeof(uint64_t))) & UTF8_HIGH_BITS)
            return false;
    }
    uint8_t seen = 0;
    for (; at < text.length; at++)
        seen |= text.bytes[at];
    return seen < 0x80;
}

enum { BLOCK = 32, LOOK_BACK = UTF8_MAX - 1 };

/* A block is checked together with the bytes just before it. */
static bool block_is_ascii(const uint8_t *block)
{
    uint64_t seen = bits_load(block - LOOK_BACK);
    for (size_t i = 0; i < BLOCK; i += sizeof seen)
        seen |= bits_load(block + i);
    return (seen & UTF8_HIGH_BITS) == 0;
}

/* A fixed length and no branches, so that compilers make vector code of it. */
static bool block_is_valid(const uint8_t *block)
{
    uint8_t faults = 0;
    for (const uint8_t *at = block; at < block + BLOCK; at++) {
        const uint8_t byte = at[0];
        const uint8_t before = at[-1];
        const uint8_t is_owed = (before >= 0xC0) | (at[-2] >= 0xE0) | (at[-3] >= 0xF0);
        const uint8_t is_overlong = ((byte & 0xFE) == 0xC0) | ((before == 0xE0) & (byte < 0xA0)) |
                                    ((before == 0xF0) & (byte < 0x90));
        const uint8_t is_surrogate = (before == 0xED) & (byte >= 0xA0);
        const uint8_t is_too_high = (byte > 0xF4) | ((before == 0xF4) & (byte >= 0x90));
        faults |= (is_owed ^ utf8_is_continuation(byte)) | is_overlong | is_surrogate | is_too_high;
    }
    return !faults;
}

/* Goes on from `length` by whole characters, until it reaches `goal` or an invalid one. */
static size_t extend_by_characters(struct span text, size_t length, size_t goal)
{
    while (length < goal) {
        const struct utf8_character character = utf8_first(span_after(text, length));
        if (!character.valid)
            break;
        length += character.length;
    }
    return length;
}

/* The last block overlaps the one before. */
static size_t extend_by_blocks(struct span text, size_t length)
{
    while (length < text.length) {
        const size_t start = min_size(length, text.length - BLOCK);
        if (!block_is_ascii(text.bytes + start) && !block_is_valid(text.bytes + start))
            break;
        length = start + BLOCK;
    }
    return utf8_whole_length((struct span){text.bytes, length});
}

size_t utf8_valid_length(struct span text)
{
    size_t length = extend_by_characters(text, 0, min_size(text.length, LOOK_BACK));
    if (length >= LOOK_BACK && text.length >= LOOK_BACK + BLOCK)
        length = extend_by_blocks(text, length);
    return extend_by_characters(text, length, text.length);
}

/* The length of a code past U+10FFFF, in its shortest form; 0 if `text` starts with none. */
static size_t obsolete_length(struct span text)
{
    const uint8_t lead = text.bytes[0];
    const size_t length = 4U + (lead >= 0xF8) + (lead >= 0xFC);
    if (lead < 0xF4 || lead > 0xFD || text.length < length)
        return 0;
    for (size_t i = 1; i < length; i++)
        if (!utf8_is_continuation(text.bytes[i]))
            return 0;
    const bool overlong =
        (lead == 0xF8 && text.bytes[1] < 0x88) || (lead == 0xFC && text.bytes[1] < 0x84);
    return overlong ? 0 : length;
}

size_t utf8_lenient_length(struct span text)
{
    size_t length = 0;
    for (size_t obsolete = 1; obsolete > 0; length += obsolete) {
        length += utf8_valid_length(span_after(text, length));
        obsolete = length < text.length ? obsolete_length(span_after(text, length)) : 0;
    }
    return length;
}

size_t utf8_whole_length(struct span text)
{
    if (text.length == 0)
        return 0;
    const size_t lead = last_lead(text);
    return announced_length(text.bytes[lead]) > text.length - lead ? lead : text.length;
}
