#include "base/json.h"

#include <stdio.h>
#include <string.h>

size_t json_escape_byte(uint8_t byte, char escaped[JSON_ESCAPED_MAX])
{
    static const char named[] = "\n\t\"\\\r\b\f";
    const char *known = byte ? strchr(named, byte) : NULL;
    if (!known && json_needs_escape(byte))
        return (size_t)snprintf(escaped, JSON_ESCAPED_MAX, "\\u%04x", byte);

    size_t length = 0;
    if (known) {
        escaped[length++] = '\\';
        byte = (uint8_t) "nt\"\\rbf"[known - named];
    }
    escaped[length++] = (char)byte;
    escaped[length] = '\0';
    return length;
}
