/* UTF-16 and UTF-32 that the search took for bytes, and files that are UTF-16 only in part, as when
 * PowerShell and another program append to one log. No --encoding reads all of such a file. */
#include "hint/clue.h"

#include "base/utf8.h"

#include <stdlib.h>

enum {
    /* Many Chinese and Japanese characters are two ASCII bytes in UTF-16, but seldom 16 in a row.
     */
    CONVINCING_NARROW_BYTES = 32,
    CONVINCING_WIDE_UNITS = 4,
};

static const struct form {
    size_t unit_size;
    bool big_endian;
    const char *name;
    const char *encoding;
} forms[] = {
    {2, false, "UTF-16", "utf-16le"},
    {2, true, "UTF-16", "utf-16be"},
    {4, false, "UTF-32", "utf-32le"},
    {4, true, "UTF-32", "utf-32be"},
};

static uint32_t unit_at(const struct form *form, const uint8_t *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form->unit_size; i++)
        unit = unit << 8 | bytes[form->big_endian ? i : form->unit_size - 1 - i];
    return unit;
}

/* Whether the bytes are text in UTF-8, perhaps in records that NULs end. */
static bool is_utf8_records(struct span bytes)
{
    for (size_t i = 0; i < bytes.length; i++) {
        if (bytes.bytes[i] != '\0' && clue_is_control(bytes.bytes[i]))
            return false;
    }
    return utf8_is_valid((struct span){bytes.bytes, utf8_whole_length(bytes)});
}

/* Read in the right form, text has no control characters and no stray surrogates. Either it has
 * a CRLF, or it is mostly ASCII, or it at least has spaces or line ends and makes no sense as
 * UTF-8. */
static bool looks_like(const struct form *form, struct span head)
{
    const size_t units = head.length / form->unit_size;
    size_t ascii = 0;
    size_t blanks = 0;
    bool has_crlf = false;
    uint32_t before = 0;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unit_at(form, head.bytes + i * form->unit_size);
        const bool ends_pair = unit >= 0xDC00 && unit < 0xE000;
        if (clue_is_control(unit) || unit > 0x10FFFF || unit == 0xFFFF ||
            ends_pair != (before >= 0xD800 && before < 0xDC00))
            return false;
        has_crlf |= before == '\r' && unit == '\n';
        before = unit;
        ascii += unit < 0x80;
        blanks += unit == ' ' || unit == '\n';
    }
    return has_crlf || (units > 1 && 2 * ascii > units) || (blanks > 0 && !is_utf8_records(head));
}

static const struct form *guess_form(struct span head)
{
    for (size_t i = 0; i < COUNT_OF(forms) && clue_has_byte(head, '\0'); i++) {
        if (looks_like(&forms[i], head))
            return &forms[i];
    }
    return NULL;
}

bool hint_looks_wide(struct span head)
{
    return guess_form(head) != NULL;
}

/* Whether the newline at `end` ends a line of 8-bit text. A short line convinces only with a CR, or
 * as the file's first or last. */
static bool ends_narrow_line(struct span text, size_t end, bool starts_file)
{
    if (end + 1 < text.length && text.bytes[end + 1] == '\0')
        return false;
    size_t start = end;
    while (start > 0 && end - start < CONVINCING_NARROW_BYTES &&
           !clue_is_control(text.bytes[start - 1]))
        start--;
    const bool is_long = end - start == CONVINCING_NARROW_BYTES;
    const bool is_at_edge = end + 1 == text.length ||
                            (starts_file && start == 0 && span_length_before(text, '\n') == end);
    while (start < end && utf8_is_continuation(text.bytes[start]))
        start++;
    const struct span line = {text.bytes + start, end - start};
    if (line.length < 3 || !utf8_is_valid(line))
        return false;
    const bool has_blank = clue_has_byte(line, ' ') || clue_has_byte(line, '\n');
    return (is_long && has_blank) || is_at_edge || text.bytes[end - 1] == '\r';
}

static bool has_narrow_line(struct span text, bool starts_file)
{
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == '\n' && ends_narrow_line(text, i, starts_file))
            return true;
    }
    return false;
}

/* Programs and images hold UTF-16 strings too, but they also hold three NULs in a row. */
static bool has_wide_text(struct span text)
{
    if (clue_has(text, CLUE_BYTES("\0\0\0")))
        return false;
    size_t units = 0;
    for (size_t i = 0; i + 1 < text.length && units < CONVINCING_WIDE_UNITS; i++) {
        const uint8_t byte = text.bytes[i];
        units = byte < 0x7F && !clue_is_control(byte) && text.bytes[i + 1] == '\0' ? units + 1 : 0;
        i += units > 0;
    }
    return units == CONVINCING_WIDE_UNITS || clue_has(text, CLUE_BYTES("\r\0\n\0"));
}

/* In any script, UTF-16 has a NUL in each space. 8-bit text with a stray NUL or two, such as an
 * Info manual, can pass for Chinese in UTF-16 but has far fewer. */
static bool has_many_nuls(struct span text)
{
    enum { BYTES_PER_NUL = 32, LEAST_NULS = 3 };
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '\0';
    return count >= LEAST_NULS + text.length / BYTES_PER_NUL;
}

/* Turns the text of a UTF-16 file back into the file's bytes, near enough to show 8-bit text. */
static struct span widened(const struct hint_file *file, struct span text)
{
    const bool big_endian = file->mark.bytes[0] == 0xFE;
    uint8_t *bytes = malloc(2 * text.length + 1);
    size_t length = 0;
    for (struct span rest = text; bytes && rest.length > 0;) {
        const struct utf8_character character = utf8_first(rest);
        rest = span_after(rest, character.length);
        if (character.code == 0xFFFD && rest.length == 0) {
            bytes[length++] = '\n'; /* an odd last byte, which the decoder could only replace */
        } else {
            bytes[length++] = (uint8_t)(big_endian ? character.code >> 8 : character.code);
            bytes[length++] = (uint8_t)(big_endian ? character.code : character.code >> 8);
        }
    }
    return (struct span){bytes, length};
}

/* Without its NULs and marks, ASCII is the same in every form. */
static bool finds_pattern_when_narrowed(const struct hint_settings *settings, struct span text)
{
    uint8_t *bytes = malloc(text.length + 1);
    size_t length = 0;
    for (size_t i = 0; bytes && i < text.length; i++) {
        if (text.bytes[i] != '\0' && text.bytes[i] < 0xFE)
            bytes[length++] = text.bytes[i];
    }
    const bool found = clue_finds_pattern(settings, (struct span){bytes, length}, NULL);
    free(bytes);
    return found;
}

/* A file that is named is worth a word even if the pattern is not seen; one in a tree is not. */
static enum certainty weigh(const struct inquiry *inquiry, struct span text)
{
    if (finds_pattern_when_narrowed(inquiry->settings, text))
        return PROVEN;
    return inquiry->file->is_named || inquiry->pattern_is_non_ascii || clue_is_partial(inquiry)
               ? LIKELY
               : NO_CLUE;
}

static enum certainty say_mixed(const struct inquiry *inquiry, enum certainty certainty,
                                struct hint *hint)
{
    return clue_say(certainty, hint, "mixes UTF-16 with 8-bit text, and only one was searched; %s",
                    inquiry->pattern_is_non_ascii
                        ? "convert each part by itself with iconv"
                        : "pass the text through tr -d '\\000\\376\\377' first");
}

static enum certainty find_narrow_text_after_mark(const struct inquiry *inquiry, struct hint *hint)
{
    const struct hint_file *file = inquiry->file;
    if (file->mark.length != 2)
        return NO_CLUE;
    if (file->is_tail_undecoded && has_narrow_line(file->tail, false))
        return say_mixed(inquiry, weigh(inquiry, file->tail), hint);
    const struct span bytes = widened(file, inquiry->text);
    const enum certainty certainty =
        has_narrow_line(bytes, false) ? weigh(inquiry, bytes) : NO_CLUE;
    free((void *)bytes.bytes);
    return say_mixed(inquiry, certainty, hint);
}

enum certainty clue_wide_text(const struct inquiry *inquiry, struct hint *hint)
{
    const struct span text = inquiry->text;
    if (inquiry->file->is_transcoded)
        return find_narrow_text_after_mark(inquiry, hint);
    if (!clue_has_byte(text, '\0'))
        return NO_CLUE;

    const struct form *form = guess_form(inquiry->file->head);
    const bool has_wide = has_wide_text(text);
    if ((form || has_wide) && has_narrow_line(text, true)) {
        const bool is_mixed = has_wide || has_many_nuls(text);
        return say_mixed(inquiry, is_mixed ? weigh(inquiry, text) : NO_CLUE, hint);
    }
    if (!form)
        return NO_CLUE;
    return clue_say(weigh(inquiry, text), hint,
                    "looks like %s without a byte-order mark; try --encoding=%s", form->name,
                    form->encoding);
}
