/* How a byte of valid UTF-8 is written inside a JSON string. */
#ifndef KMPGREP_BASE_JSON_H
#define KMPGREP_BASE_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { JSON_ESCAPED_MAX = 7 };

static inline bool json_needs_escape(uint8_t byte)
{
    return byte < ' ' || byte == '"' || byte == '\\';
}

/* Writes the byte or its escape as a string, and returns that string's length. */
size_t json_escape_byte(uint8_t byte, char escaped[JSON_ESCAPED_MAX]);

#endif
