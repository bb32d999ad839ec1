/* Text in an encoding older than UTF-8. Bytes alone do not tell which, but the pattern's script
 * leaves only a few, and the right one is that in which the pattern turns up. */
#include "hint/clue.h"

#include "base/utf8.h"

#include <iconv.h>
#include <stdlib.h>

enum { MOST_CANDIDATES = 8 };

/* The first row that holds the patterns' highest letter counts. The commonest encoding is first. */
static const struct script {
    uint32_t first;
    uint32_t last;
    const char *encodings[MOST_CANDIDATES];
} scripts[] = {
    {0x0100, 0x024F, {"cp1250", "iso-8859-2", "cp1254", "cp1257", "cp1252", "cp852", "cp1258"}},
    {0x0370, 0x03FF, {"cp1253", "iso-8859-7"}},
    {0x0400, 0x04FF, {"cp1251", "koi8-r", "koi8-u", "cp866", "iso-8859-5"}},
    {0x0590, 0x05FF, {"cp1255"}},
    {0x0600, 0x06FF, {"cp1256", "iso-8859-6"}},
    {0x0E00, 0x0E7F, {"cp874"}},
    {0x1E00, 0x1EFF, {"cp1258"}},
    {0x3040, 0x30FF, {"cp932", "euc-jp"}},
    {0xAC00, 0xD7AF, {"cp949"}},
    {0x3000, 0xFFEF, {"gb18030", "cp932", "big5", "euc-jp", "cp949"}},
    {0, UINT32_MAX, {"cp1252", "cp850", "macintosh", "cp1250", "iso-8859-15"}},
};

static const struct script *script_of(struct span patterns)
{
    uint32_t highest = 0;
    for (patterns.length = min_size(patterns.length, KIB); patterns.length > 0;) {
        const struct utf8_character character = utf8_first(patterns);
        const bool is_punctuation = character.code >= 0x2000 && character.code < 0x3000;
        if (!is_punctuation && character.code > highest)
            highest = character.code;
        patterns = span_after(patterns, character.length);
    }
    const struct script *script = scripts;
    while (highest < script->first || highest > script->last)
        script++;
    return script;
}

enum utf8_verdict { ALL_UTF8, MOSTLY_UTF8, NOT_UTF8 };

/* Other encodings form a UTF-8 character by chance now and then, but fail to far more often. */
static enum utf8_verdict judge_as_utf8(struct span text)
{
    text.length = utf8_whole_length(text);
    if (utf8_is_valid(text))
        return ALL_UTF8;
    size_t good = 0;
    size_t bad = 0;
    while (text.length > 0) {
        const struct utf8_character character = utf8_first(text);
        good += character.length > 1;
        bad += !character.valid;
        text = span_after(text, character.length);
    }
    return bad > good ? NOT_UTF8 : MOSTLY_UTF8;
}

bool hint_looks_foreign(struct span head)
{
    return hint_looks_wide(head) || (!clue_has_byte(head, '\0') && judge_as_utf8(head) != ALL_UTF8);
}

/* The text read in that encoding, less the bytes that `*faults` counts. The caller frees its
 * bytes; NULL if the encoding is not known or memory is short. */
static struct span read_as(const char *encoding, struct span text, size_t *faults)
{
#if defined(__linux__) && !defined(__GLIBC__)
    if (strcmp(encoding, "cp949") == 0)
        return (struct span){0}; /* musl 1.2.3 steps back out of its buffer at some bad pairs */
#endif
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return (struct span){0};
    size_t room = UTF8_MAX * text.length;
    char *const decoded = malloc(room);
    char *to = decoded;
    char *from = (char *)text.bytes;
    size_t left = decoded ? text.length : 0;
    for (; left > 0 && iconv(converter, &from, &left, &to, &room) == (size_t)-1; ++*faults) {
        from++;
        left--;
    }
    iconv_close(converter);
    return (struct span){(const uint8_t *)decoded, (size_t)(to - decoded)};
}

/* LIKELY if the text is well formed in that encoding, but for where the sample was cut. */
static enum certainty try_encoding(const struct hint_settings *settings, struct span text,
                                   const char *encoding)
{
    enum { FAULTS_AT_CUTS = 3, TEXT_BYTES_PER_FAULT = 1000 };
    size_t faults = 0;
    const struct span decoded = read_as(encoding, text, &faults);
    enum certainty certainty = NO_CLUE;
    if (decoded.bytes && faults <= FAULTS_AT_CUTS + text.length / TEXT_BYTES_PER_FAULT)
        certainty = clue_finds_pattern(settings, decoded, NULL) ? PROVEN : LIKELY;
    free((void *)decoded.bytes);
    return certainty;
}

/* Sets `*best` to the first encoding that does best. An ASCII pattern would prove nothing. */
static enum certainty try_script(const struct inquiry *inquiry, const struct script *script,
                                 const char **best)
{
    struct hint_settings settings = *inquiry->settings;
    for (size_t i = 0; i < HINT_PATTERNS_MAX; i++) {
        if (utf8_is_ascii(settings.patterns[i]))
            settings.patterns[i].length = 0;
    }
    enum certainty most = NO_CLUE;
    for (size_t i = 0; i < MOST_CANDIDATES && script->encodings[i] && most != PROVEN; i++) {
        const enum certainty certainty =
            try_encoding(&settings, inquiry->text, script->encodings[i]);
        if (certainty > most) {
            most = certainty;
            *best = script->encodings[i];
        }
    }
    return most;
}

enum certainty clue_foreign_text(const struct inquiry *inquiry, struct hint *hint)
{
    const struct hint_file *file = inquiry->file;
    if (!inquiry->pattern_is_non_ascii || file->is_transcoded || file->mark.length > 0)
        return NO_CLUE; /* a mark would overrule --encoding */
    const enum utf8_verdict verdict = judge_as_utf8(inquiry->text);
    if (verdict == ALL_UTF8 || (verdict == MOSTLY_UTF8 && file->matched) ||
        !clue_is_text(inquiry->text))
        return NO_CLUE;

    const struct script *script = script_of(inquiry->settings->all_patterns);
    const char *encoding = script->encodings[0];
    if (file->ordinal < CLUE_FILES_STUDIED && try_script(inquiry, script, &encoding) == PROVEN)
        return clue_say(PROVEN, hint, "the pattern is UTF-8 and %s is not; try --encoding=%s",
                        verdict == NOT_UTF8 ? "this text" : "some of this text", encoding);
    return clue_say(verdict == NOT_UTF8 ? LIKELY : NO_CLUE, hint,
                    "the pattern is UTF-8 and this text is not; name its encoding, as in "
                    "--encoding=%s",
                    encoding);
}

/* Western encodings read the first byte of a UTF-8 character as the letter with that code. */
static bool has_garbled_lead(struct span text, struct span pattern)
{
    while (pattern.length > 0 && pattern.bytes[0] < 0x80)
        pattern = span_after(pattern, 1);
    uint8_t letter[UTF8_MAX];
    return pattern.length > 0 &&
           clue_has(text, (struct span){letter, utf8_encode(pattern.bytes[0], letter)});
}

static bool finds_garbled(const struct inquiry *inquiry, struct span pattern, const char *encoding)
{
    size_t faults = 0;
    struct hint_settings garbled = *inquiry->settings;
    garbled.patterns[0] = read_as(encoding, pattern, &faults);
    garbled.pattern_count = 1;
    const bool found = faults == 0 && clue_finds_pattern(&garbled, inquiry->text, NULL);
    free((void *)garbled.patterns[0].bytes);
    return found;
}

/* UTF-8 that some program took for an older encoding, and converted to UTF-8 once more. */
enum certainty clue_encoded_twice(const struct inquiry *inquiry, struct hint *hint)
{
    static const char *const encodings[] = {"cp1252", "latin1"};
    const struct hint_settings *settings = inquiry->settings;
    if (!inquiry->pattern_is_non_ascii || inquiry->file->is_transcoded ||
        inquiry->file->ordinal >= CLUE_FILES_STUDIED)
        return NO_CLUE;
    for (size_t i = 0; i < min_size(settings->pattern_count, HINT_PATTERNS_MAX); i++) {
        const struct span pattern = settings->patterns[i];
        if (pattern.length > KIB || !has_garbled_lead(inquiry->text, pattern))
            continue;
        for (size_t j = 0; j < COUNT_OF(encodings); j++) {
            if (finds_garbled(inquiry, pattern, encodings[j]))
                return clue_say(PROVEN, hint,
                                "was converted to UTF-8 twice; pass the text through "
                                "iconv -c -f utf-8 -t %s first",
                                encodings[j]);
        }
    }
    return NO_CLUE;
}
