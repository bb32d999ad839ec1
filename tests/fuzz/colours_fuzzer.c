/* The input is a value of GREP_COLORS. Nothing but digits and semicolons may get from it into an
 * escape sequence. */
#include "cli/colours.h"

#include <assert.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    assert(text);
    struct palette palette = {"", "", "", "", "", "", "", "", false, false};
    colours_parse(&palette, text);

    const char *const colours[] = {
        palette.selected_match, palette.context_match, palette.selected_line, palette.context_line,
        palette.file_name,      palette.line_number,   palette.byte_offset,   palette.separator};
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        for (const char *at = colours[i]; *at; at++)
            assert(*at == ';' || (*at >= '0' && *at <= '9'));
    }
    free(text);
    return 0;
}
