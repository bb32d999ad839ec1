/* A text uses a few thousand different characters at most. So iconv is asked about each only once,
 * when it first turns up, and the answer goes in a table under the character's first byte or two.
 * From then on it costs one look-up, and runs of ASCII are simply copied. */
#include "input/decode/encoding.h"

#include "input/decode/encoding_name.h"
#include "input/decode/shifting.h"
#include "input/decode/sniff.h"

#include <stdlib.h>

enum { BLOCK = 32, ASCII_COUNT = 0x80, PAIR_COUNT = 1 << 16 };

static bool find_unicode_form(struct encoding *encoding)
{
    static const struct unicode_mark samples[] = {
        {SNIFF_BYTES("Aé"), {1, false}},
        {SNIFF_BYTES("A\0\xE9\0"), {2, false}},
        {SNIFF_BYTES("\0A\0\xE9"), {2, true}},
        {SNIFF_BYTES("A\0\0\0\xE9\0\0\0"), {4, false}},
        {SNIFF_BYTES("\0\0\0A\0\0\0\xE9"), {4, true}},
    };
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        if (converter_gives(encoding->converter, samples[i].bytes, "Aé")) {
            encoding->form = samples[i].form;
            return true;
        }
    }
    return false;
}

static void compare_with_ascii(struct encoding *encoding)
{
    size_t count = 0;
    memset(encoding->exceptions, ASCII_COUNT, sizeof encoding->exceptions);
    for (unsigned code = 0; code < ASCII_COUNT; code++) {
        const uint8_t byte = (uint8_t)code;
        const struct converter_answer answer =
            converter_ask(encoding->converter, (struct span){&byte, 1});
        if (!answer.error && answer.length == 1 && answer.text[0] == byte)
            continue;
        if (count == COUNT_OF(encoding->exceptions))
            return;
        encoding->exceptions[count++] = byte;
    }
    encoding->extends_ascii = true;
}

bool encoding_open(struct encoding *encoding, const char *name)
{
    enum { EBCDIC_NEWLINE = 0x25 };
    *encoding = (struct encoding){.converter = encoding_name_open(name)};
    if (!encoding->converter)
        return false;
    if (find_unicode_form(encoding)) {
        encoding->kind = ENCODING_UNICODE;
    } else if (shifting_is_used_by(encoding->converter)) {
        encoding->kind = ENCODING_SHIFTING;
        encoding->newline = converter_gives(encoding->converter, span_of_string("\n"), "\n")
                                ? '\n'
                                : EBCDIC_NEWLINE;
    } else {
        encoding->kind = ENCODING_STATELESS;
        character_reader_init(&encoding->reader, encoding->converter);
        compare_with_ascii(encoding);
    }
    return true;
}

void encoding_close(struct encoding *encoding)
{
    character_reader_close(&encoding->reader);
    iconv_close(encoding->converter);
    free(encoding->by_pair);
}

bool encoding_has_yen(const char *name)
{
    iconv_t converter = encoding_name_open(name);
    const bool has_yen =
        converter && converter_gives(converter, span_of_string("\\\x82\xA0"), "¥あ");
    if (converter)
        iconv_close(converter);
    return has_yen;
}

static size_t pair_index(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

/* Without memory for the table of pairs, the answers are the same and only come more slowly. */
static void remember(struct encoding *encoding, const uint8_t *bytes,
                     const struct character *character)
{
    struct known_character known = {.length = (uint8_t)character->meaning.length,
                                    .width = (uint8_t)character->width};
    if (character->meaning.length > sizeof known.text)
        return;
    memcpy(known.text, character->meaning.text, sizeof known.text);
    if (character->examined == 2 && !encoding->by_pair)
        encoding->by_pair = calloc(PAIR_COUNT, sizeof known);
    if (character->examined == 1)
        encoding->by_byte[bytes[0]] = known;
    else if (character->examined == 2 && encoding->by_pair)
        encoding->by_pair[pair_index(bytes)] = known;
}

/* The byte after the block counts too, since it might be an accent for the block's last letter.
 * A fixed length and no branches, so that compilers make vector code of it. */
ALWAYS_INLINE bool block_is_ascii(const uint8_t *block, const uint8_t exceptions[2])
{
    uint8_t seen = 0;
    for (size_t i = 0; i < BLOCK; i++)
        seen |= block[i] | (block[i] == exceptions[0] || block[i] == exceptions[1] ? 0xFF : 0);
    return (seen | block[BLOCK]) < ASCII_COUNT;
}

/* Converts the characters that start in the next `count` bytes, which one more byte follows. There
 * is room for them all. False if it stops at one that the tables do not have. */
ALWAYS_INLINE bool look_up(const struct encoding *encoding, size_t count,
                           struct conversion *conversion)
{
    const struct known_character *by_pair = encoding->by_pair;
    for (const uint8_t *end = conversion->input.bytes + count; conversion->input.bytes < end;) {
        const struct known_character *known = &encoding->by_byte[conversion->input.bytes[0]];
        uint8_t *text = conversion->text + conversion->length;
        if (known->width == 1) {
            memcpy(text, known, sizeof *known);
            conversion_advance(conversion, known->length, 1);
            continue;
        }
        if (!by_pair)
            return false;
        /* With each width spelt out, the next look-up need not wait for this one's answer. */
        known = &by_pair[pair_index(conversion->input.bytes)];
        memcpy(text, known, sizeof *known);
        if (known->width == 2)
            conversion_advance(conversion, known->length, 2);
        else if (known->width == 1)
            conversion_advance(conversion, known->length, 1);
        else
            return false;
    }
    return true;
}

/* Goes on to the first character that is not in the tables, or nearly to the end. */
ALWAYS_INLINE void convert_known(const struct encoding *encoding, struct conversion *conversion)
{
    while (conversion->input.length > 1 && conversion_has_room(conversion)) {
        const size_t room = conversion->capacity - conversion->length;
        const size_t count = min_size(min_size(conversion->input.length - 1, BLOCK),
                                      room / sizeof(struct known_character));
        if (count == BLOCK && encoding->extends_ascii &&
            block_is_ascii(conversion->input.bytes, encoding->exceptions)) {
            memcpy(conversion->text + conversion->length, conversion->input.bytes, BLOCK);
            conversion_advance_run(conversion, BLOCK, 1);
        } else if (!look_up(encoding, count, conversion)) {
            return;
        }
    }
}

static void convert_stateless(struct encoding *encoding, struct conversion *conversion)
{
    for (;;) {
        struct conversion local = *conversion; /* which can stay in registers */
        convert_known(encoding, &local);
        *conversion = local;
        if (local.input.length == 0 || !conversion_has_room(conversion))
            return;

        const struct character character = character_read(&encoding->reader, local.input);
        if (character.examined <= local.input.length)
            remember(encoding, local.input.bytes, &character);
        else if (!local.final)
            return;
        memcpy(local.text + local.length, character.meaning.text, character.meaning.length);
        conversion_advance(conversion, character.meaning.length, character.width);
    }
}

void encoding_convert(struct encoding *encoding, struct conversion *conversion)
{
    if (encoding->kind == ENCODING_UNICODE)
        unicode_convert(encoding->form, conversion);
    else if (encoding->kind == ENCODING_SHIFTING)
        shifting_convert(encoding->converter, encoding->newline, conversion);
    else
        convert_stateless(encoding, conversion);
}
