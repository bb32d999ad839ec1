#include "tree/troubles.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *troubles_check(struct troubles *troubles, void *allocated)
{
    troubles->is_out_of_memory |= !allocated;
    return allocated;
}

char *troubles_format(struct troubles *troubles, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = troubles_check(troubles, length >= 0 ? malloc((size_t)length + 1) : NULL);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

static bool has(const struct troubles *troubles, const char *path)
{
    for (size_t i = 0; i < troubles->count; i++) {
        if (strcmp(troubles->warnings[i], path) == 0)
            return true;
    }
    return false;
}

void troubles_warn(struct troubles *troubles, const char *path, const char *format, ...)
{
    if (troubles->count == MOST_WARNINGS || has(troubles, path))
        return;
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    char *warning = troubles_format(troubles, "%s%cwarning: %s", path, '\0', message);
    if (warning)
        troubles->warnings[troubles->count++] = warning;
}

char *troubles_take(struct troubles *troubles)
{
    if (troubles->count == 0)
        return NULL;
    char *first = troubles->warnings[0];
    memmove(troubles->warnings, troubles->warnings + 1, --troubles->count * sizeof first);
    return first;
}

void troubles_free(struct troubles *troubles)
{
    while (troubles->count > 0)
        free(troubles_take(troubles));
}
