#include "match/bounds.h"

#include "base/utf8.h"

static enum edge edge_at(const struct bounds *bounds, uint8_t byte)
{
    const struct match_settings *settings = bounds->settings;
    if (settings->bounds == MATCH_WHOLE_LINES)
        return byte == settings->terminator ? EDGE_YES : EDGE_NO;
    if (settings->charset.utf8 && byte >= 0x80 && !bounds->allow_all)
        return EDGE_DEPENDS;
    return settings->bounds == MATCH_WHOLE_WORDS && charset_is_word(&settings->charset, byte)
               ? EDGE_NO
               : EDGE_YES;
}

void bounds_compile(struct bounds *bounds, const struct match_settings *settings,
                    bool starts_characters)
{
    bounds->settings = settings;
    bounds->starts_characters = starts_characters;
    bounds->allow_all = settings->bounds == MATCH_ANYWHERE && !starts_characters;
    for (size_t byte = 0; byte < 256; byte++)
        bounds->before[byte] = bounds->after[byte] = (uint8_t)edge_at(bounds, (uint8_t)byte);
    if (settings->bounds == MATCH_WHOLE_LINES && settings->optional_cr)
        bounds->after['\r'] = EDGE_DEPENDS;
}

/* The character that holds the byte before `offset`. It may go on past `offset`. */
static struct utf8_character character_before(const struct window *text, uint64_t offset,
                                              bool *goes_on)
{
    size_t back = 1;
    while (back < UTF8_MAX && offset - back > text->start &&
           utf8_is_continuation(*window_at(text, offset - back)))
        back++;
    struct utf8_character character = utf8_first(window_span(text, offset - back, text->end));
    character.valid &= character.length >= back;
    *goes_on = character.length > back;
    return character;
}

static bool extends_word(const struct bounds *bounds, struct utf8_character character)
{
    return bounds->settings->bounds == MATCH_WHOLE_WORDS && character.valid &&
           charset_is_word(&bounds->settings->charset, character.code);
}

bool bounds_judge_start(const struct bounds *bounds, const struct window *text, uint64_t start)
{
    bool is_inside = false;
    return !extends_word(bounds, character_before(text, start, &is_inside)) &&
           !(is_inside && bounds->starts_characters);
}

bool bounds_judge_end(const struct bounds *bounds, const struct window *text, uint64_t end)
{
    const struct span after = window_span(text, end, text->end);
    if (bounds->settings->bounds == MATCH_WHOLE_LINES) /* at a CR */
        return after.length == 1 || after.bytes[1] == '\n';
    return !extends_word(bounds, utf8_first(after));
}

static bool allows_empty(const struct bounds *bounds, const struct window *text, uint64_t offset)
{
    return bounds_allow_start(bounds, text, offset) && bounds_allow_end(bounds, text, offset);
}

void bounds_mark_empty(const struct bounds *bounds, const struct window *text, uint64_t start,
                       uint64_t end, uint64_t *marks)
{
    const struct match_settings *settings = bounds->settings;
    for (uint64_t at = start; at < end; at++) {
        const bool fits = allows_empty(bounds, text, at);
        if (fits)
            bits_set(marks, (size_t)(at - start));
        if (fits || settings->bounds == MATCH_WHOLE_LINES)
            at += span_length_before(window_span(text, at, end), settings->terminator);
    }
    /* A last line with no terminator has one more place, and no byte of its own to mark there. */
    if (start < end && text->final && end == text->end &&
        *window_at(text, end - 1) != settings->terminator && allows_empty(bounds, text, end))
        bits_set(marks, (size_t)(end - 1 - start));
}
