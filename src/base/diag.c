#include "base/diag.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* The length of the control character that `text` starts with, or 0. Those from U+0080 to U+009F
 * count too, since terminals obey them. */
static size_t control_length(struct span text)
{
    const uint8_t *bytes = text.bytes;
    if (bytes[0] < ' ' || bytes[0] == 0x7F)
        return 1;
    return bytes[0] == 0xC2 && text.length > 1 && bytes[1] >= 0x80 && bytes[1] < 0xA0 ? 2 : 0;
}

size_t diag_harmless_length(struct span text)
{
    size_t length = 0;
    while (length < text.length && control_length(span_after(text, length)) == 0)
        length++;
    return length;
}

size_t diag_quote_first(struct span text, char quoted[DIAG_QUOTED_MAX])
{
    static const char named[] = "\a\b\t\n\v\f\r";
    const uint8_t *bytes = text.bytes;
    const char *known = strchr(named, bytes[0]);
    const size_t length = control_length(text);

    if (known)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%c", "abtnvfr0"[known - named]);
    else if (length == 2)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%03o\\%03o", bytes[0], bytes[1]);
    else if (length == 1)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%03o", bytes[0]);
    else
        snprintf(quoted, DIAG_QUOTED_MAX, "%c", bytes[0]);
    return max_size(length, 1);
}

void diag_quote_next(const char **name, char quoted[DIAG_QUOTED_MAX])
{
    *name += diag_quote_first((struct span){(const uint8_t *)*name, **name ? 2 : 1}, quoted);
}

const char *diag_quote(const char *text, char *room, size_t size)
{
    room[0] = '\0';
    for (char *end = room; *text && end + DIAG_QUOTED_MAX <= room + size; end += strlen(end))
        diag_quote_next(&text, end);
    return room;
}

/* stderr is unbuffered, so a name is gathered into few writes rather than one a character. */
static void put_name(const char *name)
{
    char pending[512];
    size_t length = 0;
    while (*name) {
        diag_quote_next(&name, pending + length);
        length += strlen(pending + length);
        if (!*name || length + DIAG_QUOTED_MAX > sizeof pending) {
            fputs(pending, stderr);
            length = 0;
        }
    }
    fputs(": ", stderr);
}

PRINTF_LIKE(2, 0) static void report(const char *name, const char *format, va_list arguments)
{
    flockfile(stderr);
    fputs("kmpgrep: ", stderr);
    if (name)
        put_name(name);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
}

void diag_report(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(name, format, arguments);
    va_end(arguments);
}

void diag_die(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(name, format, arguments);
    va_end(arguments);
    exit(EXIT_TROUBLE);
}
