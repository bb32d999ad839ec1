/* Guesses whether an input's encoding is why nothing was found in it. */
#include "input/decode/decode.h"

#include "input/decode/sniff.h"
#include "input/decode/unicode.h"

/* Whether the bytes are text in UTF-8, perhaps in records that NULs end. */
static bool is_utf8_records(struct span head)
{
    for (size_t i = 0; i < head.length; i++) {
        if (head.bytes[i] != '\0' && sniff_is_control(head.bytes[i]))
            return false;
    }
    return sniff_is_utf8(head);
}

/* Read in the right form, text has no control characters. Either it is mostly ASCII, or it at
 * least has spaces or line ends and makes no sense as UTF-8. */
static bool looks_like(struct unicode_form form, struct span head)
{
    const size_t units = head.length / form.unit_size;
    size_t ascii = 0;
    size_t blanks = 0;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unicode_unit(form, head.bytes + i * form.unit_size);
        if (sniff_is_control(unit) || unit > UNICODE_LAST_CODE)
            return false;
        ascii += unit < 0x80;
        blanks += unit == ' ' || unit == '\n';
    }
    return (units > 1 && 2 * ascii > units) || (blanks > 0 && !is_utf8_records(head));
}

const char *decode_hint(struct span head, bool pattern_is_non_ascii_utf8)
{
    static const struct {
        struct unicode_form form;
        const char *hint;
    } guesses[] = {
        {{2, false}, "looks like UTF-16 without a byte-order mark; try --encoding=utf-16le"},
        {{2, true}, "looks like UTF-16 without a byte-order mark; try --encoding=utf-16be"},
        {{4, false}, "looks like UTF-32 without a byte-order mark; try --encoding=utf-32le"},
        {{4, true}, "looks like UTF-32 without a byte-order mark; try --encoding=utf-32be"},
    };
    if (head.length == 0)
        return NULL;
    if (!memchr(head.bytes, '\0', head.length)) {
        if (pattern_is_non_ascii_utf8 && !sniff_is_utf8(head))
            return "the pattern is UTF-8 and this text is not; name its encoding, as in "
                   "--encoding=cp1252";
        return NULL;
    }
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        if (looks_like(guesses[i].form, head))
            return guesses[i].hint;
    }
    return NULL;
}
