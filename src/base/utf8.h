/* UTF-8 as Unicode defines it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef KMPGREP_BASE_UTF8_H
#define KMPGREP_BASE_UTF8_H

#include "base/span.h"

enum { UTF8_MAX = 4 };

#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* In eight bytes, the bits that ASCII never sets. */
#define UTF8_HIGH_BITS UINT64_C(0x8080808080808080)

/* A byte that starts no valid character is a character of its own: invalid, of length 1. */
struct utf8_character {
    uint32_t code;
    uint8_t length;
    bool valid;
};

static inline bool utf8_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

/* The general case of utf8_first. */
struct utf8_character utf8_decode(struct span text);

/* The first and the last character of `text`, which is not empty. */
ALWAYS_INLINE struct utf8_character utf8_first(struct span text)
{
    const uint8_t lead = text.bytes[0];
    if (lead < 0x80)
        return (struct utf8_character){lead, 1, true};
    if (lead >= 0xC2 && lead < 0xE0 && text.length > 1 && utf8_is_continuation(text.bytes[1]))
        return (struct utf8_character){(lead & 0x1FU) << 6 | (text.bytes[1] & 0x3FU), 2, true};
    return utf8_decode(text);
}

struct utf8_character utf8_last(struct span text);

/* A block is the characters that share their first two bytes. Their codes are consecutive. */
struct utf8_block {
    struct utf8_character first;
    uint32_t count; /* 0 if no character starts so */
};

struct utf8_block utf8_block_of(uint8_t lead, uint8_t second);

size_t utf8_encode(uint32_t code, uint8_t bytes[UTF8_MAX]);

bool utf8_is_ascii(struct span text);

/* The length of the longest start of `text` that is valid. */
size_t utf8_valid_length(struct span text);

/* The same, but allowing the codes of up to 31 bits that glibc, and so GNU grep, still accepts. */
size_t utf8_lenient_length(struct span text);

static inline bool utf8_is_valid(struct span text)
{
    return utf8_valid_length(text) == text.length;
}

/* The length of `text` without a last character that more bytes could still complete. */
size_t utf8_whole_length(struct span text);

#endif
