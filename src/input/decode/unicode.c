#include "input/decode/unicode.h"

#include "input/decode/sniff.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED_CODE = 0x10000,
};

const struct unicode_mark *unicode_find_mark(struct span head, bool final, size_t unit_size)
{
    /* UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
    static const struct unicode_mark marks[] = {
        {SNIFF_BYTES("\xEF\xBB\xBF"), {1, false}}, {SNIFF_BYTES("\xFF\xFE\0\0"), {4, false}},
        {SNIFF_BYTES("\0\0\xFE\xFF"), {4, true}},  {SNIFF_BYTES("\xFF\xFE"), {2, false}},
        {SNIFF_BYTES("\xFE\xFF"), {2, true}},
    };
    for (const struct unicode_mark *mark = marks; mark < marks + COUNT_OF(marks); mark++) {
        if (sniff_agrees(head, mark->bytes) && (!final || head.length >= mark->bytes.length) &&
            (unit_size == 0 || unit_size == mark->form.unit_size))
            return mark;
    }
    return NULL;
}

static bool is_among(uint32_t unit, uint32_t surrogates)
{
    return unit >> SURROGATE_BITS == surrogates >> SURROGATE_BITS;
}

/* Copies ASCII a word of input at a time, for as long as it lasts. */
ALWAYS_INLINE void copy_ascii(struct unicode_form form, struct conversion *conversion)
{
    const size_t low_byte = form.big_endian ? form.unit_size - 1U : 0;
    const size_t units = sizeof(uint64_t) / form.unit_size;
    uint8_t ascii_bits[sizeof(uint64_t)] = {0};
    for (size_t i = 0; i < units; i++)
        ascii_bits[i * form.unit_size + low_byte] = 0x7F;
    uint64_t mask = 0;
    memcpy(&mask, ascii_bits, sizeof mask);

    const size_t limit = min_size(conversion->input.length / form.unit_size,
                                  conversion->capacity - conversion->length - CONVERSION_MARGIN);
    const uint8_t *input = conversion->input.bytes;
    uint8_t *text = conversion->text + conversion->length;
    size_t count = 0;
    for (; count + units <= limit; count += units, input += sizeof mask) {
        uint64_t word = 0;
        memcpy(&word, input, sizeof word);
        if (word & ~mask)
            break;
#pragma GCC unroll 4
        for (size_t i = 0; i < units; i++)
            text[count + i] = input[i * form.unit_size + low_byte];
    }
    conversion_advance_run(conversion, count, form.unit_size);
}

/* False if the input ends inside the character. */
ALWAYS_INLINE bool convert_character(struct unicode_form form, struct conversion *conversion)
{
    const struct span input = conversion->input;
    size_t width = form.unit_size;
    if (input.length < width)
        return false;
    uint32_t code = unicode_unit(form, input.bytes);
    if (width == 2 && is_among(code, HIGH_SURROGATES)) {
        if (input.length < 2 * width)
            return false;
        const uint32_t low = unicode_unit(form, input.bytes + width);
        if (is_among(low, LOW_SURROGATES)) {
            code = FIRST_PAIRED_CODE + ((code - HIGH_SURROGATES) << SURROGATE_BITS) +
                   (low - LOW_SURROGATES);
            width *= 2;
        }
    }
    if (code > UNICODE_LAST_CODE || is_among(code, HIGH_SURROGATES) ||
        is_among(code, LOW_SURROGATES))
        code = REPLACEMENT_CHARACTER;
    conversion_put(conversion, code, width);
    return true;
}

ALWAYS_INLINE void convert(struct unicode_form form, struct conversion *conversion)
{
    while (conversion_has_room(conversion)) {
        copy_ascii(form, conversion);
        if (!convert_character(form, conversion)) {
            if (conversion->final && conversion->input.length > 0)
                conversion_put(conversion, REPLACEMENT_CHARACTER, conversion->input.length);
            return;
        }
    }
}

void unicode_convert(struct unicode_form form, struct conversion *conversion)
{
    /* Constant forms give each its own loop, and a local copy stays in registers. */
    struct conversion local = *conversion;
    if (form.unit_size == 2 && form.big_endian)
        convert((struct unicode_form){2, true}, &local);
    else if (form.unit_size == 2)
        convert((struct unicode_form){2, false}, &local);
    else if (form.big_endian)
        convert((struct unicode_form){4, true}, &local);
    else
        convert((struct unicode_form){4, false}, &local);
    *conversion = local;
}
