#include "cli/colours.h"

#include "base/diag.h"
#include "base/memory.h"

#include <stdlib.h>
#include <unistd.h>

static const struct palette grep_palette = {
    .selected_match = "01;31",
    .context_match = "01;31",
    .selected_line = "",
    .context_line = "",
    .file_name = "35",
    .line_number = "32",
    .byte_offset = "32",
    .separator = "36",
};

/* grep's green and cyan fade on a white screen. This green (#008700) and this grey (#767676) have a
 * contrast of over 4 to 1 with both black and white. */
static void suit_any_background(struct palette *palette)
{
    palette->line_number = palette->byte_offset = "38;5;28";
    palette->separator = "38;5;243";
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

bool colours_are_wanted(const struct request *request)
{
    const bool as_grep = request->given[OPTION_FIXED_STRINGS];
    const enum option_when usual =
        as_grep && !request->given[OPTION_PROJECT] ? WHEN_NEVER : WHEN_AUTO;
    const enum option_when when = request->given[OPTION_COLOR] ? request->colour : usual;
    if (request->given[OPTION_JSON] || when == WHEN_NEVER)
        return false;
    if (when == WHEN_ALWAYS)
        return true;

    const char *terminal = getenv("TERM");
    return terminal && strcmp(terminal, "dumb") != 0 && (as_grep || !*variable("NO_COLOR")) &&
           isatty(STDOUT_FILENO);
}

/* Nothing but these characters may reach the terminal inside an escape sequence. */
static bool is_sgr(const char *text)
{
    return text[strspn(text, "0123456789;")] == '\0';
}

static void apply_capability(struct palette *palette, const char *name, const char *value)
{
    const struct {
        const char *name;
        const char **colour;
    } capabilities[] = {
        {"mt", &palette->selected_match}, {"ms", &palette->selected_match},
        {"mc", &palette->context_match},  {"sl", &palette->selected_line},
        {"cx", &palette->context_line},   {"fn", &palette->file_name},
        {"ln", &palette->line_number},    {"bn", &palette->byte_offset},
        {"se", &palette->separator},
    };
    for (size_t i = 0; i < COUNT_OF(capabilities); i++) {
        if (value && strcmp(name, capabilities[i].name) == 0)
            *capabilities[i].colour = value;
    }
    if (strcmp(name, "mt") == 0)
        palette->context_match = palette->selected_match;
    palette->swap_when_inverted |= strcmp(name, "rv") == 0;
    palette->no_erase |= strcmp(name, "ne") == 0;
}

/* Ends `text` at the first `mark`, and returns what followed it; NULL if there is none. */
static char *cut_at(char *text, char mark)
{
    char *found = strchr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + 1;
}

void colours_parse(struct palette *palette, char *text)
{
    while (text) {
        char *name = text;
        text = cut_at(name, ':');
        const char *value = cut_at(name, '=');
        if (value && (!*name || !is_sgr(value)))
            return;
        apply_capability(palette, name, value);
    }
}

char *colours_load(struct output_style *style, bool as_grep)
{
    struct palette *palette = &style->palette;
    *palette = grep_palette;
    if (!style->colour)
        return NULL;
    if (!as_grep)
        suit_any_background(palette);

    const char *old_style = variable("GREP_COLOR");
    const bool has_old_style = *old_style && is_sgr(old_style);
    if (has_old_style)
        palette->selected_match = palette->context_match = old_style;

    char *text = strdup(variable("GREP_COLORS"));
    if (!text)
        memory_exhausted();
    colours_parse(palette, text);

    if (as_grep && has_old_style &&
        (palette->selected_match == old_style || palette->context_match == old_style))
        diag_report(NULL, "warning: GREP_COLOR='%s' is deprecated; use GREP_COLORS='mt=%s'",
                    old_style, old_style);
    return text;
}
