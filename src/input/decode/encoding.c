#include "input/decode/encoding.h"

#include "input/decode/sniff.h"

#include <errno.h>

struct outcome {
    int error; /* 0, EILSEQ for a bad character, EINVAL for an unfinished one, or E2BIG */
    size_t consumed;
    size_t produced;
};

/* With no input, writes what the converter holds back and returns it to its first state. */
static struct outcome run_iconv(iconv_t converter, struct span input, uint8_t *text, size_t room)
{
    char *from = (char *)input.bytes;
    char *to = (char *)text;
    size_t input_left = input.length;
    size_t room_left = room;
    const size_t result = iconv(converter, from ? &from : NULL, &input_left, &to, &room_left);
    return (struct outcome){result == (size_t)-1 ? errno : 0, input.length - input_left,
                            room - room_left};
}

/* What `sample` gives when it is all of the input. */
static struct outcome try_sample(iconv_t converter, struct span sample,
                                 uint8_t text[CONVERSION_MARGIN])
{
    struct outcome outcome = run_iconv(converter, sample, text, CONVERSION_MARGIN);
    outcome.produced += run_iconv(converter, (struct span){0}, text + outcome.produced,
                                  CONVERSION_MARGIN - outcome.produced)
                            .produced;
    return outcome;
}

static bool find_wide_form(struct encoding *encoding)
{
    static const struct unicode_mark letter_a[] = {
        {SNIFF_BYTES("A\0"), {2, false}},
        {SNIFF_BYTES("\0A"), {2, true}},
        {SNIFF_BYTES("A\0\0\0"), {4, false}},
        {SNIFF_BYTES("\0\0\0A"), {4, true}},
    };
    for (size_t i = 0; i < COUNT_OF(letter_a); i++) {
        uint8_t text[CONVERSION_MARGIN];
        const struct outcome outcome = try_sample(encoding->converter, letter_a[i].bytes, text);
        if (outcome.error == 0 && outcome.produced == 1 && text[0] == 'A') {
            encoding->form = letter_a[i].form;
            return true;
        }
    }
    return false;
}

static bool has_shift_sequence(iconv_t converter)
{
    static const char *const shifts[] = {"\033(B", "\033$)A", "\033$)C", "~{", "+AG", "&AG"};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        uint8_t text[CONVERSION_MARGIN];
        const struct outcome outcome = try_sample(converter, span_of_string(shifts[i]), text);
        if (outcome.error == 0 && outcome.produced == 0)
            return true;
    }
    return false;
}

/* Fills the table of bytes, and tells from it what kind of encoding this is. */
static enum encoding_kind study_bytes(struct encoding *encoding)
{
    enum encoding_kind kind = ENCODING_SINGLE_BYTE;
    for (size_t value = 0; value < COUNT_OF(encoding->bytes); value++) {
        const uint8_t byte = (uint8_t)value;
        struct encoding_byte *meaning = &encoding->bytes[value];
        uint8_t text[CONVERSION_MARGIN];
        const struct outcome outcome =
            try_sample(encoding->converter, (struct span){&byte, 1}, text);

        if (outcome.error == EILSEQ) {
            meaning->length = (uint8_t)utf8_encode(REPLACEMENT_CHARACTER, meaning->text);
        } else if (outcome.error) {
            kind = ENCODING_MULTIBYTE;
        } else if (outcome.produced == 0 || outcome.produced > sizeof meaning->text) {
            return ENCODING_SHIFTING;
        } else {
            memcpy(meaning->text, text, outcome.produced);
            meaning->length = (uint8_t)outcome.produced;
        }
    }
    return kind;
}

bool encoding_open(struct encoding *encoding, const char *name)
{
    /* iconv would take the empty name for the locale's encoding. */
    if (name[0] == '\0') {
        errno = EINVAL;
        return false;
    }
    *encoding = (struct encoding){.converter = iconv_open("UTF-8", name)};
    if ((intptr_t)encoding->converter == -1)
        return false;
    if (find_wide_form(encoding))
        encoding->kind = ENCODING_WIDE_UNICODE;
    else if (has_shift_sequence(encoding->converter))
        encoding->kind = ENCODING_SHIFTING;
    else
        encoding->kind = study_bytes(encoding);
    return true;
}

void encoding_close(struct encoding *encoding)
{
    iconv_close(encoding->converter);
}

bool encoding_has_yen(const char *name)
{
    struct encoding encoding;
    if (!encoding_open(&encoding, name))
        return false;
    uint8_t text[CONVERSION_MARGIN];
    const struct outcome outcome =
        try_sample(encoding.converter, span_of_string("\\\x82\xA0"), text);
    encoding_close(&encoding);
    return outcome.produced == strlen("¥あ") && memcmp(text, "¥あ", outcome.produced) == 0;
}

/* Converts by the table, up to the first byte that is not a character by itself. */
static void convert_lone_bytes(const struct encoding *encoding, struct conversion *conversion)
{
    struct conversion local = *conversion;
    while (local.input.length > 0 && conversion_has_room(&local)) {
        const struct encoding_byte *meaning = &encoding->bytes[local.input.bytes[0]];
        if (meaning->length == 0)
            break;
        memcpy(local.text + local.length, meaning->text, sizeof meaning->text);
        conversion_advance(&local, meaning->length, 1);
    }
    *conversion = local;
}

/* iconv does not say where characters start, so offer it one more byte until it gives one. */
static int convert_one(iconv_t converter, struct conversion *conversion)
{
    for (size_t width = 2; width <= conversion->input.length; width++) {
        const struct outcome outcome =
            run_iconv(converter, (struct span){conversion->input.bytes, width},
                      conversion->text + conversion->length, CONVERSION_MARGIN);
        if (outcome.produced > 0) {
            conversion_advance(conversion, outcome.produced, outcome.consumed);
            return 0;
        }
        if (outcome.error != EINVAL)
            return EILSEQ;
    }
    return EINVAL;
}

/* Keeps room for the replacement of a bad character. */
static int convert_many(iconv_t converter, struct conversion *conversion)
{
    const struct outcome outcome =
        run_iconv(converter, conversion->input, conversion->text + conversion->length,
                  conversion->capacity - conversion->length - UTF8_MAX);
    conversion->input = span_after(conversion->input, outcome.consumed);
    conversion->length += outcome.produced;
    return outcome.error;
}

void encoding_convert(struct encoding *encoding, struct conversion *conversion)
{
    for (;;) {
        if (encoding->kind != ENCODING_SHIFTING)
            convert_lone_bytes(encoding, conversion);
        if (conversion->input.length == 0 || !conversion_has_room(conversion))
            return;
        const int error = conversion->widths ? convert_one(encoding->converter, conversion)
                                             : convert_many(encoding->converter, conversion);
        if (error == E2BIG || (error == EINVAL && !conversion->final))
            return;
        if (error)
            conversion_put(conversion, REPLACEMENT_CHARACTER,
                           min_size(conversion->input.length, 1));
    }
}
