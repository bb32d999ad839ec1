/* Word processors, spreadsheets and web pages swap in no-break spaces, curly quotes and dashes, and
 * a pattern that a script read from a Windows file ends in CR. No flag overlooks these. So both
 * sides are made plain, and if the pattern then turns up, the hint quotes the text's own spelling.
 */
#include "hint/clue.h"

#include "base/utf8.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_SPELLING = 48 };

static const struct lookalike {
    uint32_t code;
    char plain; /* NUL for one that is not seen at all */
    const char *name;
} lookalikes[] = {
    {'\r', '\0', "a CR"},
    {0x00A0, ' ', "a no-break space"},
    {0x202F, ' ', "a no-break space"},
    {0x00AD, '\0', "a soft hyphen"},
    {0x200B, '\0', "a zero-width space"},
    {0x2010, '-', "a dash"},
    {0x2011, '-', "a dash"},
    {0x2013, '-', "a dash"},
    {0x2212, '-', "a minus sign"},
    {0x2018, '\'', "a curly quote"},
    {0x2019, '\'', "a curly quote"},
    {0x201C, '"', "a curly quote"},
    {0x201D, '"', "a curly quote"},
};

static const struct lookalike *find_lookalike(struct utf8_character character)
{
    if (!character.valid || (character.code < 0xA0 && character.code != '\r'))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++) {
        if (lookalikes[i].code == character.code)
            return &lookalikes[i];
    }
    return NULL;
}

static const struct lookalike *first_lookalike(struct span text)
{
    for (; text.length > 0; text = span_after(text, utf8_first(text).length)) {
        if (find_lookalike(utf8_first(text)))
            return find_lookalike(utf8_first(text));
    }
    return NULL;
}

/* Writes the plain form of `*text` until it is `most` bytes long, and steps over what that took. */
static size_t make_plain(struct span *text, size_t most, uint8_t *plain)
{
    size_t length = 0;
    while (text->length > 0 && length < most) {
        const struct utf8_character character = utf8_first(*text);
        const struct lookalike *lookalike = find_lookalike(character);
        if (!lookalike) {
            memcpy(plain + length, text->bytes, character.length);
            length += character.length;
        } else if (lookalike->plain) {
            plain[length++] = (uint8_t)lookalike->plain;
        }
        *text = span_after(*text, character.length);
    }
    return length;
}

/* The first part of `text` that looks like the pattern; empty if none does. `plain` is scratch. */
static struct span find_spelling(struct span text, struct span pattern, uint8_t *plain)
{
    uint8_t wanted[LONGEST_SPELLING];
    const size_t wanted_length = make_plain(&pattern, SIZE_MAX, wanted);
    struct span rest = text;
    const size_t length = make_plain(&rest, SIZE_MAX, plain);
    const uint8_t *found = wanted_length > 1 ? memmem(plain, length, wanted, wanted_length) : NULL;
    if (!found)
        return (struct span){text.bytes, 0};
    make_plain(&text, (size_t)(found - plain), plain);
    rest = text;
    make_plain(&rest, wanted_length, plain);
    return (struct span){text.bytes, text.length - rest.length};
}

/* As the inside of a shell's $'...'. */
static void quote(struct span spelling, char quoted[4 * LONGEST_SPELLING + 1])
{
    while (spelling.length > 0) {
        const struct utf8_character character = utf8_first(spelling);
        const uint32_t code = character.code;
        const bool is_shown = character.valid && !find_lookalike(character) && code >= ' ' &&
                              code != '\'' && code != '\\' && (code < 0x7F || code >= 0xA0);
        for (size_t i = 0; i < character.length; i++)
            quoted +=
                snprintf(quoted, sizeof "\\xFF", is_shown ? "%c" : "\\x%02X", spelling.bytes[i]);
        spelling = span_after(spelling, character.length);
    }
}

static bool is_plain_sign(uint8_t byte)
{
    return byte == ' ' || byte == '-' || byte == '\'' || byte == '"';
}

/* A test that costs far less than making the text plain: the pattern has signs that could differ,
 * and each of the words between them is in the text. */
static bool could_be_disguised(struct span text, struct span pattern)
{
    if (pattern.length == 0 || pattern.length > LONGEST_SPELLING)
        return false;
    bool has_sign = false;
    for (size_t i = 0; i < pattern.length; i++)
        has_sign |= is_plain_sign(pattern.bytes[i]);
    if (!first_lookalike(pattern) &&
        !(has_sign && (clue_has_byte(text, 0xC2) || clue_has_byte(text, 0xE2))))
        return false;

    struct span word = {pattern.bytes, 0};
    for (struct span rest = pattern; rest.length > 0;) {
        const struct utf8_character character = utf8_first(rest);
        const bool is_sign = is_plain_sign(rest.bytes[0]) || find_lookalike(character);
        rest = span_after(rest, character.length);
        word.length += is_sign ? 0 : character.length;
        if ((is_sign || rest.length == 0) && !clue_has(text, word))
            return false;
        if (is_sign)
            word = (struct span){rest.bytes, 0};
    }
    return !clue_has(text, pattern);
}

static enum certainty try_pattern(const struct inquiry *inquiry, struct span pattern,
                                  struct hint *hint)
{
    uint8_t *plain = malloc(inquiry->text.length + 1);
    if (!plain)
        return NO_CLUE;
    const struct span spelling = find_spelling(inquiry->text, pattern, plain);
    free(plain);
    struct hint_settings cure = *inquiry->settings;
    cure.patterns[0] = spelling;
    cure.pattern_count = 1;
    if (spelling.length > LONGEST_SPELLING || !clue_finds_pattern(&cure, inquiry->text, NULL))
        return NO_CLUE;

    const struct lookalike *in_text = first_lookalike(spelling);
    const struct lookalike *culprit = in_text ? in_text : first_lookalike(pattern);
    if (!culprit)
        return NO_CLUE;
    char quoted[4 * LONGEST_SPELLING + 1];
    quote(spelling, quoted);
    return clue_say(PROVEN, hint, "the %s has %s where the %s has not; try -e $'%s'",
                    in_text ? "text" : "pattern", culprit->name, in_text ? "pattern" : "text",
                    quoted);
}

enum certainty clue_lookalikes(const struct inquiry *inquiry, struct hint *hint)
{
    const struct hint_settings *settings = inquiry->settings;
    if (inquiry->file->ordinal >= CLUE_FILES_STUDIED)
        return NO_CLUE;
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX); i++) {
        if (could_be_disguised(inquiry->text, settings->patterns[i]) &&
            clue_is_text(inquiry->text) && try_pattern(inquiry, settings->patterns[i], hint))
            return PROVEN;
    }
    return NO_CLUE;
}
