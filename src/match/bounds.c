#include "match/bounds.h"

#include "base/utf8.h"

static enum edge edge_at(const struct match_settings *settings, uint8_t byte)
{
    if (settings->bounds == MATCH_ANYWHERE)
        return EDGE_YES;
    if (settings->bounds == MATCH_WHOLE_LINES)
        return byte == settings->terminator ? EDGE_YES : EDGE_NO;
    if (settings->charset.utf8 && byte >= 0x80)
        return EDGE_DEPENDS;
    return charset_is_word(&settings->charset, byte) ? EDGE_NO : EDGE_YES;
}

void bounds_compile(struct bounds *bounds, const struct match_settings *settings)
{
    bounds->settings = settings;
    for (size_t byte = 0; byte < 256; byte++)
        bounds->before[byte] = bounds->after[byte] =
            (uint8_t)edge_at(settings, (uint8_t)byte);
    if (settings->bounds == MATCH_WHOLE_LINES && settings->optional_cr)
        bounds->after['\r'] = EDGE_DEPENDS;
}

static bool is_word(const struct bounds *bounds, struct utf8_character character)
{
    return character.valid && charset_is_word(&bounds->settings->charset, character.code);
}

bool bounds_may_follow(const struct bounds *bounds, struct span before)
{
    return !is_word(bounds, utf8_last(before));
}

bool bounds_may_precede(const struct bounds *bounds, struct span after)
{
    if (bounds->settings->bounds == MATCH_WHOLE_LINES) /* at a CR */
        return after.length == 1 || after.bytes[1] == '\n';
    return !is_word(bounds, utf8_first(after));
}

static bool is_inside_character(const struct window *text, uint64_t offset)
{
    for (uint64_t back = 1; back < UTF8_MAX && back <= offset - text->start; back++)
        if (utf8_first(window_span(text, offset - back, text->end)).length > back)
            return true;
    return false;
}

static bool allows_empty(const struct bounds *bounds, const struct window *text, uint64_t offset)
{
    return bounds_allow_start(bounds, text, offset) && bounds_allow_end(bounds, text, offset) &&
           !(bounds->settings->charset.utf8 && is_inside_character(text, offset));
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
