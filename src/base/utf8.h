/* UTF-8 as Unicode defines it: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef KMPGREP_BASE_UTF8_H
#define KMPGREP_BASE_UTF8_H

#include "base/span.h"

enum { UTF8_MAX = 4 };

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

/* The first and the last character of `text`, which is not empty. */
struct utf8_character utf8_first(struct span text);
struct utf8_character utf8_last(struct span text);

size_t utf8_encode(uint32_t code, uint8_t bytes[UTF8_MAX]);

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
