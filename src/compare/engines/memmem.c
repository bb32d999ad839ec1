/* The C library's memmem, called again one byte after each match. It prepares on every call. */
#include "compare/engines/support/bare.h"

static void search(const void *tables, struct span text, struct engine_sink *sink)
{
    const struct span *pattern = tables;
    for (size_t from = 0; from < text.length;) {
        const uint8_t *found =
            memmem(text.bytes + from, text.length - from, pattern->bytes, pattern->length);
        if (!found)
            return;
        const size_t start = (size_t)(found - text.bytes);
        engine_report(sink, start);
        from = start + 1;
    }
}

const struct engine engine_memmem = {
    .name = "memmem",
    .prepare = bare_prepare,
    .search = search,
};
