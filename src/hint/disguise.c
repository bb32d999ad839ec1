/* Text that looks on a screen just as the pattern does, and yet has other bytes. These causes are
 * common and mostly harmless, so each is named only where its cure finds the pattern, or where the
 * pattern may be in a part of the file that was not seen. */
#include "hint/clue.h"

#include "base/utf8.h"

#include <stdlib.h>

enum { ESCAPE = '\033' };

static enum certainty weigh(const struct inquiry *inquiry, bool finds_pattern)
{
    if (finds_pattern)
        return PROVEN;
    return inquiry->file->is_named && !inquiry->file->matched && clue_is_partial(inquiry) ? LIKELY
                                                                                          : NO_CLUE;
}

static size_t skip_range(struct span text, size_t at, uint8_t first, uint8_t last)
{
    while (at < text.length && text.bytes[at] >= first && text.bytes[at] <= last)
        at++;
    return at;
}

/* The length of the escape sequence that starts `text`, as ECMA-48 shapes them. */
static size_t escape_length(struct span text)
{
    const uint8_t kind = text.length > 1 ? text.bytes[1] : '\n';
    if (kind == ']') {
        const size_t end = skip_range(text, 2, ' ', UINT8_MAX);
        return end + (end < text.length && text.bytes[end] == '\a');
    }
    const size_t last = kind == '[' ? skip_range(text, 2, ' ', '?') : skip_range(text, 1, ' ', '/');
    return last + (last < text.length && text.bytes[last] >= '0' && text.bytes[last] <= '~');
}

static bool finds_pattern_without_escapes(const struct hint_settings *settings, struct span text)
{
    uint8_t *bytes = malloc(text.length);
    size_t length = 0;
    while (bytes && text.length > 0) {
        const size_t plain = span_length_before(text, ESCAPE);
        memcpy(bytes + length, text.bytes, plain);
        length += plain;
        text = span_after(text, plain);
        if (text.length > 0)
            text = span_after(text, escape_length(text));
    }
    const bool found = clue_finds_pattern(settings, (struct span){bytes, length}, NULL);
    free(bytes);
    return found;
}

enum certainty clue_escapes(const struct inquiry *inquiry, struct hint *hint)
{
    const struct span text = inquiry->text;
    if (inquiry->settings->strips_escapes || !clue_has_byte(text, ESCAPE) ||
        clue_has_byte(inquiry->settings->all_patterns, ESCAPE) ||
        !(clue_has(text, CLUE_BYTES("\033[")) || clue_has(text, CLUE_BYTES("\033]"))) ||
        !clue_is_text(text))
        return NO_CLUE;
    return clue_say(weigh(inquiry, finds_pattern_without_escapes(inquiry->settings, text)), hint,
                    "holds terminal escape sequences, which can split a match; try --strip-ansi");
}

/* A manual page makes a letter bold by printing it, a backspace, and the letter again. */
enum certainty clue_overstrikes(const struct inquiry *inquiry, struct hint *hint)
{
    const struct span text = inquiry->text;
    if (inquiry->file->ordinal >= CLUE_FILES_STUDIED || !clue_has_byte(text, '\b') ||
        !clue_is_text(text))
        return NO_CLUE;
    uint8_t *bytes = malloc(text.length);
    size_t length = 0;
    for (size_t i = 0; bytes && i < text.length; i++) {
        if (text.bytes[i] != '\b')
            bytes[length++] = text.bytes[i];
        else if (length > 0)
            length -= utf8_last((struct span){bytes, length}).length;
    }
    const bool found = clue_finds_pattern(inquiry->settings, (struct span){bytes, length}, NULL) &&
                       !clue_finds_pattern(inquiry->settings, text, NULL);
    free(bytes);
    return clue_say(found ? PROVEN : NO_CLUE, hint,
                    "has letters struck over with backspaces; pass the text through col -bx first");
}

/* Whether UTF-8 text has an accent, a kana's voicing mark or a Hangul vowel standing by itself. */
static bool has_loose_marks(struct span text)
{
    static const char *const starts[] = {"\xCC", "\xE3\x82\x99", "\xE3\x82\x9A", "\xE1\x85"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (clue_has(text, span_of_string(starts[i])))
            return true;
    }
    return false;
}

/* Whether one of the composed letters in `composed` is spelt in parts in `loose`. */
static bool shares_a_letter(const struct ucd *ucd, struct span composed, struct span loose)
{
    while (composed.length > 0) {
        const struct utf8_character character = utf8_first(composed);
        composed = span_after(composed, character.length);
        uint32_t parts[UCD_MOST_PARTS];
        const size_t count = character.length > 1 ? ucd_decompose(ucd, character.code, parts) : 0;
        uint8_t spelling[UCD_MOST_PARTS * UTF8_MAX];
        size_t length = 0;
        for (size_t i = 0; i < count; i++)
            length += utf8_encode(parts[i], spelling + length);
        if (count > 1 && clue_has(loose, (struct span){spelling, length}))
            return true;
    }
    return false;
}

static bool finds_more_without_accents(const struct hint_settings *settings, struct span text,
                                       const struct ucd *ucd)
{
    struct hint_settings lost = *settings;
    struct hint_settings one = *settings;
    one.pattern_count = 1;
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX); i++) {
        one.patterns[0] = settings->patterns[i];
        if (utf8_is_ascii(one.patterns[0]) || clue_finds_pattern(&one, text, NULL))
            lost.patterns[i].length = 0;
    }
    return clue_finds_pattern(&lost, text, ucd);
}

enum certainty clue_accents(const struct inquiry *inquiry, struct hint *hint)
{
    enum { PATTERN_BYTES_TRIED = 256 };
    const struct hint_settings *settings = inquiry->settings;
    const struct span text = inquiry->text;
    const struct span patterns = {settings->all_patterns.bytes,
                                  min_size(settings->all_patterns.length, PATTERN_BYTES_TRIED)};
    if (!inquiry->pattern_is_non_ascii || settings->ignores_accents || utf8_is_ascii(text))
        return NO_CLUE;
    const bool pattern_is_loose = has_loose_marks(patterns);
    if ((!pattern_is_loose && !has_loose_marks(text)) || hint_looks_foreign(text) ||
        !clue_is_text(text))
        return NO_CLUE;

    char failure[LIBRARY_FAILURE_MAX];
    struct ucd *ucd = ucd_open(failure); /* without which there is no cure either */
    if (!ucd)
        return NO_CLUE;
    enum certainty certainty = weigh(inquiry, finds_more_without_accents(settings, text, ucd));
    if (certainty == LIKELY && !shares_a_letter(ucd, patterns, text) &&
        !shares_a_letter(ucd, text, patterns))
        certainty = NO_CLUE;
    free(ucd);
    return clue_say(certainty, hint,
                    "the %s has combining marks where the %s has composed letters; "
                    "try --ignore-accents",
                    pattern_is_loose ? "pattern" : "text", pattern_is_loose ? "text" : "pattern");
}

static bool finds_pattern_without_yen(const struct hint_settings *settings, struct span text)
{
    enum { YEN_SIGN = 0xA5, OVERLINE = 0x203E };
    uint8_t *bytes = malloc(text.length + 1);
    size_t length = 0;
    while (bytes && text.length > 0) {
        const struct utf8_character character = utf8_first(text);
        if (character.code == YEN_SIGN || character.code == OVERLINE) {
            bytes[length++] = character.code == YEN_SIGN ? '\\' : '~';
        } else {
            memcpy(bytes + length, text.bytes, character.length);
            length += character.length;
        }
        text = span_after(text, character.length);
    }
    const bool found = clue_finds_pattern(settings, (struct span){bytes, length}, NULL);
    free(bytes);
    return found;
}

enum certainty clue_yen(const struct inquiry *inquiry, struct hint *hint)
{
    const struct hint_settings *settings = inquiry->settings;
    if (!settings->encoding_has_yen || inquiry->file->mark.length > 0 ||
        !(clue_has_byte(settings->all_patterns, '\\') ||
          clue_has_byte(settings->all_patterns, '~')))
        return NO_CLUE;
    return clue_say(weigh(inquiry, finds_pattern_without_yen(settings, inquiry->text)), hint,
                    "this encoding reads the bytes of \\ and ~ as a yen sign and an overline; try "
                    "--encoding=cp932");
}

/* Whether a pattern is, or starts, the file's mark followed by its text. */
static bool starts_the_file(const struct hint_file *file, struct span pattern)
{
    if (file->mark.length == 0 || pattern.length < 2)
        return false;
    if (!clue_starts_with(pattern, file->mark))
        return clue_starts_with(file->mark, pattern);
    const struct span rest = span_after(pattern, file->mark.length);
    return rest.length == 0 || (!file->is_transcoded && clue_starts_with(file->head, rest));
}

enum certainty clue_mark(const struct inquiry *inquiry, struct hint *hint)
{
    const struct span mark = CLUE_BYTES(UTF8_BYTE_ORDER_MARK);
    const struct hint_settings *settings = inquiry->settings;
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX); i++) {
        const struct span pattern = settings->patterns[i];
        if (starts_the_file(inquiry->file, pattern))
            return clue_say(PROVEN, hint,
                            "the pattern starts with a byte-order mark, which is dropped from the "
                            "text; try -U");
        if (pattern.length > mark.length && clue_starts_with(pattern, mark) &&
            clue_has(inquiry->text, span_after(pattern, mark.length)))
            return clue_say(PROVEN, hint,
                            "the pattern starts with an invisible byte-order mark, which -U would "
                            "not find here either; type it again without");
    }
    return NO_CLUE;
}

/* A progress bar has CRs too, but also an LF now and then. */
enum certainty clue_carriage_returns(const struct inquiry *inquiry, struct hint *hint)
{
    const struct hint_settings *settings = inquiry->settings;
    const struct hint_file *file = inquiry->file;
    const struct span head = file->head;
    if (!settings->has_lines || head.length == 0 || clue_has_byte(head, '\n') ||
        clue_has_byte(file->tail, '\n') || !clue_has_byte(head, '\r') || !clue_is_text(head))
        return NO_CLUE;
    /* One CR at the very end parts nothing, and only anchored patterns can miss a line. */
    const bool is_anchored = settings->line_start || settings->line_end;
    if (span_length_before(head, '\r') + !is_anchored >= head.length ||
        (!file->is_named && !is_anchored))
        return NO_CLUE;
    return clue_say(LIKELY, hint,
                    "lines end in CR alone, so they are searched as one; convert them with "
                    "tr '\\r' '\\n'");
}
