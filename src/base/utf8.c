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

/* The top bit of each byte whose bits under `mask` are those of `value`. */
static uint64_t bytes_like(uint64_t word, uint8_t mask, uint8_t value)
{
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    const uint64_t differences = (word ^ value * ones) & mask * ones;
    return ~(((differences & 0x7F * ones) + 0x7F * ones) | differences) & 0x80 * ones;
}

/* How many of eight bytes are whole characters of the common kinds, which need only the right
 * number of continuation bytes; 0 if any byte calls for a closer look. */
static size_t plainly_valid_length(uint64_t word)
{
    const uint64_t high = word & UINT64_MAX / UINT8_MAX * 0x80;
    if (high == 0)
        return sizeof word;
    const uint64_t leads = high & word << 1;
    const uint64_t long_leads = leads & word << 2;
    const uint64_t special = (long_leads & word << 3) | bytes_like(word, 0xFE, 0xC0) |
                             bytes_like(word, 0xFF, 0xE0) | bytes_like(word, 0xFF, 0xED);
    if (special || (high ^ leads) != (leads << 8 | long_leads << 16))
        return 0;
    return sizeof word - (size_t)(leads >> 63) - 2 * (size_t)(long_leads >> 55 & 1);
}

size_t utf8_valid_length(struct span text)
{
    struct span rest = text;
    while (rest.length > 0) {
        size_t length =
            rest.length >= sizeof(uint64_t) ? plainly_valid_length(bits_load(rest.bytes)) : 0;
        if (length == 0) {
            const struct utf8_character character = utf8_first(rest);
            if (!character.valid)
                break;
            length = character.length;
        }
        rest = span_after(rest, length);
    }
    return text.length - rest.length;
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
