#include "base/diag.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void diag_quote_next(const char **name, char quoted[DIAG_QUOTED_MAX])
{
    static const char named[] = "\a\b\t\n\v\f\r";
    const uint8_t *bytes = (const uint8_t *)*name;
    const char *known = strchr(named, bytes[0]);
    const bool c1_control = bytes[0] == 0xC2 && bytes[1] >= 0x80 && bytes[1] < 0xA0;

    if (known)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%c", "abtnvfr0"[known - named]);
    else if (c1_control)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%03o\\%03o", bytes[0], bytes[1]);
    else if (bytes[0] < ' ' || bytes[0] == 0x7F)
        snprintf(quoted, DIAG_QUOTED_MAX, "\\%03o", bytes[0]);
    else
        snprintf(quoted, DIAG_QUOTED_MAX, "%c", bytes[0]);
    *name += c1_control ? 2 : 1;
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
