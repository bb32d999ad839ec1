/* A clue proves itself by rewriting the sample as its cure would, and looking for the patterns in
 * that. A sample is small and so is the number of patterns tried, so memmem does the looking. */
#include "hint/clue.h"

#include "base/ascii.h"
#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* Each occurrence that fails its bounds costs the pattern's length, so their number is capped.
     */
    MOST_OCCURRENCES = 1000,
    /* Random bytes have ten times as many control characters. */
    TEXT_BYTES_PER_CONTROL = 100,
};

enum certainty clue_say(enum certainty certainty, struct hint *hint, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(hint->sentence, sizeof hint->sentence, format, arguments);
    va_end(arguments);
    return certainty;
}

/* The text as the matcher compares it. The caller frees its bytes; NULL if memory is short. */
static struct span folded(const struct hint_settings *settings, struct span text,
                          const struct ucd *ucd)
{
    /* Decomposing at most triples a text, and a change of case adds at most a half. */
    uint8_t *bytes = malloc(5 * text.length + 1);
    size_t length = 0;
    while (bytes && text.length > 0) {
        const struct utf8_character character = utf8_first(text);
        uint32_t parts[UCD_MOST_PARTS] = {character.code};
        const size_t count = ucd && character.valid ? ucd_decompose(ucd, character.code, parts) : 1;
        for (size_t i = 0; i < count; i++) {
            uint32_t code = parts[i];
            if (settings->ignore_case && (settings->charset->utf8 || code < 0x80))
                code = charset_lower(settings->charset, charset_upper(settings->charset, code));
            if (!character.valid)
                bytes[length++] = text.bytes[0];
            else if (!ucd || !ucd_is_accent(code))
                length += utf8_encode(code, bytes + length);
        }
        text = span_after(text, character.length);
    }
    return (struct span){bytes, length};
}

static bool is_within_bounds(const struct hint_settings *settings, struct span text, size_t start,
                             size_t end)
{
    const uint8_t before = start > 0 ? text.bytes[start - 1] : '\n';
    const uint8_t after = end < text.length ? text.bytes[end] : '\n';
    return (!settings->line_start || before == '\n') &&
           (!settings->line_end || after == '\n' || after == '\r') &&
           (!settings->whole_words || (!ascii_is_word(before) && !ascii_is_word(after)));
}

static bool has_match(const struct hint_settings *settings, struct span text, struct span pattern)
{
    size_t start = 0;
    for (size_t tries = 0; tries < MOST_OCCURRENCES && start < text.length; tries++, start++) {
        const uint8_t *found =
            memmem(text.bytes + start, text.length - start, pattern.bytes, pattern.length);
        if (!found)
            break;
        start = (size_t)(found - text.bytes);
        if (is_within_bounds(settings, text, start, start + pattern.length))
            return true;
    }
    return false;
}

bool clue_finds_pattern(const struct hint_settings *settings, struct span text,
                        const struct ucd *ucd)
{
    const bool folds = settings->ignore_case || ucd;
    const struct span subject = folds ? folded(settings, text, ucd) : text;
    bool found = false;
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX) && !found; i++) {
        const struct span given = settings->patterns[i];
        if (given.length > HINT_SAMPLE_MAX)
            continue;
        const struct span pattern = folds ? folded(settings, given, ucd) : given;
        found = pattern.length > 0 && has_match(settings, subject, pattern);
        if (folds)
            free((void *)pattern.bytes);
    }
    if (folds)
        free((void *)subject.bytes);
    return found;
}

bool clue_is_partial(const struct inquiry *inquiry)
{
    return !inquiry->file->is_whole || inquiry->settings->pattern_count > HINT_PATTERNS_MAX;
}

bool clue_is_text(struct span bytes)
{
    if (clue_has_byte(bytes, '\0'))
        return false;
    size_t controls = 0;
    for (size_t i = 0; i < bytes.length; i++)
        controls += clue_is_control(bytes.bytes[i]) && bytes.bytes[i] != '\a' &&
                    bytes.bytes[i] != '\b'; /* a recorded terminal is full of these two */
    return controls <= 1 + bytes.length / TEXT_BYTES_PER_CONTROL;
}
