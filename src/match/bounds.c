/* An occurrence is judged by what stands on each side of it. Nearly always one byte tells, through
 * a table. The rest takes a closer look: a character of several bytes, a CR that may come before an
 * LF, or the last byte of a byte-order mark. */
#include "match/bounds.h"

#include "base/utf8.h"

static const uint8_t byte_order_mark[] = UTF8_BYTE_ORDER_MARK;
enum { BOM_LENGTH = sizeof byte_order_mark - 1 };

static enum bound rule_for(const struct match_settings *settings, bool is_at_line_edge)
{
    if (is_at_line_edge || settings->bounds == MATCH_WHOLE_LINES)
        return BOUND_LINE;
    return settings->bounds == MATCH_WHOLE_WORDS ? BOUND_WORD : BOUND_NONE;
}

static enum edge edge_at(const struct match_settings *settings, enum bound rule, uint8_t byte)
{
    if (rule == BOUND_NONE)
        return EDGE_YES;
    if (rule == BOUND_LINE)
        return byte == settings->terminator ? EDGE_YES : EDGE_NO;
    if (settings->charset.utf8 && byte >= 0x80)
        return EDGE_DEPENDS;
    return charset_is_word(&settings->charset, byte) ? EDGE_NO : EDGE_YES;
}

void bounds_compile(struct bounds *bounds, const struct match_settings *settings,
                    bool starts_characters)
{
    const enum bound start_rule = rule_for(settings, settings->line_start);
    const enum bound end_rule = rule_for(settings, settings->line_end);
    *bounds = (struct bounds){
        .settings = settings,
        .start_rule = start_rule,
        .end_rule = end_rule,
        .starts_characters = starts_characters,
        .allow_all = start_rule == BOUND_NONE && end_rule == BOUND_NONE && !starts_characters,
    };
    for (size_t byte = 0; byte < 256; byte++) {
        bounds->before[byte] = (uint8_t)edge_at(settings, start_rule, (uint8_t)byte);
        bounds->after[byte] = (uint8_t)edge_at(settings, end_rule, (uint8_t)byte);
        if (settings->multiline && bounds->after[byte] == EDGE_NO)
            bounds->after[byte] = EDGE_DEPENDS; /* the occurrence may end with a terminator */
    }
    if (start_rule == BOUND_NONE && starts_characters)
        memset(bounds->before + 0x80, EDGE_DEPENDS, 0x80);
    if (start_rule == BOUND_LINE && settings->optional_bom)
        bounds->before[byte_order_mark[BOM_LENGTH - 1]] = EDGE_DEPENDS;
    if (end_rule == BOUND_LINE && settings->optional_cr)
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

static bool extends_word(const struct match_settings *settings, struct utf8_character character)
{
    return character.valid &&
           (charset_is_word(&settings->charset, character.code) ||
            (settings->marks_join_words && charset_is_mark(&settings->charset, character.code)));
}

static bool is_line_start(const struct bounds *bounds, const struct window *text, uint64_t offset)
{
    return offset == text->start || *window_at(text, offset - 1) == bounds->settings->terminator;
}

static bool follows_leading_bom(const struct bounds *bounds, const struct window *text,
                                uint64_t offset)
{
    return offset - text->start >= BOM_LENGTH &&
           memcmp(window_at(text, offset - BOM_LENGTH), byte_order_mark, BOM_LENGTH) == 0 &&
           is_line_start(bounds, text, offset - BOM_LENGTH);
}

bool bounds_judge_start(const struct bounds *bounds, const struct window *text, uint64_t start)
{
    if (bounds->start_rule == BOUND_LINE)
        return follows_leading_bom(bounds, text, start);
    bool is_inside = false;
    const struct utf8_character before = character_before(text, start, &is_inside);
    return !(bounds->start_rule == BOUND_WORD && extends_word(bounds->settings, before)) &&
           !(is_inside && bounds->starts_characters);
}

/* Whether a match may end where `after` starts, going by that text alone. */
static bool may_precede(const struct bounds *bounds, struct span after)
{
    const struct match_settings *settings = bounds->settings;
    if (after.length == 0)
        return true;
    const enum edge edge = edge_at(settings, bounds->end_rule, after.bytes[0]);
    if (edge == EDGE_DEPENDS)
        return !extends_word(settings, utf8_first(after));
    return edge == EDGE_YES || (settings->optional_cr && after.bytes[0] == '\r' &&
                                (after.length == 1 || after.bytes[1] == '\n'));
}

bool bounds_judge_end(const struct bounds *bounds, const struct window *text, uint64_t end)
{
    /* An occurrence that takes in its line's terminator is not held to the next line. */
    return (bounds->settings->multiline && is_line_start(bounds, text, end)) ||
           may_precede(bounds, window_span(text, end, text->end));
}

static bool allows_empty(const struct bounds *bounds, const struct window *text, uint64_t offset)
{
    return bounds_allow_start(bounds, text, offset) &&
           may_precede(bounds, window_span(text, offset, text->end));
}

void bounds_mark_empty(const struct bounds *bounds, const struct window *text, uint64_t start,
                       uint64_t end, uint64_t *marks)
{
    const uint8_t terminator = bounds->settings->terminator;
    for (uint64_t at = start; at < end; at++) {
        const bool fits = allows_empty(bounds, text, at);
        if (fits)
            bits_set(marks, (size_t)(at - start));
        /* Only a byte-order mark, none of which is ASCII, can come before a line's start. */
        if (fits || (bounds->start_rule == BOUND_LINE && *window_at(text, at) < 0x80))
            at += span_length_before(window_span(text, at, end), terminator);
    }
    /* A last line with no terminator has one more place, and no byte of its own to mark there. */
    if (start < end && text->final && end == text->end && *window_at(text, end - 1) != terminator &&
        allows_empty(bounds, text, end))
        bits_set(marks, (size_t)(end - 1 - start));
}
