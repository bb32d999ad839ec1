/* Holds the vector loops over lines and bitmaps, and the printing of numbers, against plain ones.
 */
#include "base/bytes.h"
#include "base/output_buffer.h"
#include "base/utf8.h"
#include "check.h"

enum { MOST_BYTES = 1500, WORDS = MOST_BYTES / WORD_BITS + 1 };

struct sample {
    uint8_t bytes[MOST_BYTES + BYTES_PADDING];
    size_t length;
    uint64_t marks[WORDS];
};

static struct sample draw_sample(struct check *check)
{
    struct sample sample = {.length = check_below(check, MOST_BYTES)};
    const size_t line_length = (size_t)1 << check_below(check, 11);
    const size_t mark_distance = (size_t)1 << check_below(check, 12);
    for (size_t i = 0; i < sizeof sample.bytes; i++)
        sample.bytes[i] = check_below(check, line_length) ? (uint8_t)check_random(check) : '\n';
    for (size_t i = 0; i < sample.length; i++)
        if (check_below(check, mark_distance) == 0)
            bits_set(sample.marks, i);
    return sample;
}

static void check_line_ends(struct check *check, const struct byte_kernels *kernels)
{
    const struct sample sample = draw_sample(check);
    const struct span text = {sample.bytes, sample.length};
    uint64_t selected[WORDS] = {0};
    uint64_t others[WORDS] = {0};
    size_t lines = 0;
    bool carry = check_below(check, 2);
    bool marked = carry;
    for (size_t i = 0; i < text.length; i++) {
        marked |= bits_test(sample.marks, i);
        if (text.bytes[i] == '\n') {
            bits_set(marked ? selected : others, i);
            marked = false;
            lines++;
        }
    }

    struct sample got = sample;
    CHECK_EQUAL(check, kernels->count_byte(text, '\n'), lines);
    kernels->mark_line_ends(text, '\n', got.marks, &carry);
    CHECK(check, memcmp(got.marks, selected, sizeof selected) == 0);
    CHECK_EQUAL(check, carry, marked);
    kernels->invert_line_ends(text, '\n', got.marks);
    CHECK(check, memcmp(got.marks, others, sizeof others) == 0);
}

static void check_listing(struct check *check, const struct byte_kernels *kernels)
{
    const struct sample sample = draw_sample(check);
    uint32_t indices[MOST_BYTES + 1];
    const size_t count = kernels->list_bits(sample.marks, WORDS, indices);
    size_t seen = 0;
    for (size_t i = 0; i < sample.length; i++)
        if (bits_test(sample.marks, i) && seen++ < count)
            CHECK_EQUAL(check, indices[seen - 1], i);
    CHECK_EQUAL(check, count, seen);
    CHECK_EQUAL(check, kernels->count_bits(sample.marks, WORDS), seen);
}

static void check_nonzero_bytes(struct check *check, const struct byte_kernels *kernels)
{
    struct sample sample = draw_sample(check);
    for (size_t i = 0; i < sample.length; i++)
        if (bits_test(sample.marks, i) == (sample.length % 2 == 0))
            sample.bytes[i] = 0;

    uint32_t indices[MOST_BYTES];
    const size_t count =
        kernels->list_nonzero_bytes((struct span){sample.bytes, sample.length}, indices);
    size_t seen = 0;
    for (size_t i = 0; i < sample.length; i++)
        if (sample.bytes[i] != 0 && seen++ < count)
            CHECK_EQUAL(check, indices[seen - 1], i);
    CHECK_EQUAL(check, count, seen);
}

static void check_interrupted(struct check *check, const struct byte_kernels *kernels)
{
    static const uint8_t alphabet[] = {'a', 'a', 'b', 'A', '\33', ' ', 0, 0x81};
    uint8_t text[MOST_BYTES + 2 * BYTES_PADDING], wanted[BYTES_MOST_INTERRUPTED];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = alphabet[check_below(check, sizeof alphabet)];
    for (size_t i = 0; i < sizeof wanted; i++)
        wanted[i] = alphabet[check_below(check, sizeof alphabet)];
    const size_t length = check_below(check, MOST_BYTES);
    const size_t count = check_between(check, 1, sizeof wanted);
    const uint8_t free_bit = check_below(check, 2) ? 0x20 : 0;

    uint64_t marks[WORDS];
    kernels->mark_interrupted((struct span){text, length}, (struct span){wanted, count}, free_bit,
                              marks);
    for (size_t at = 0; at < length; at++) {
        size_t agreed = 0;
        while (agreed < count && (text[at + agreed] | free_bit) == (wanted[agreed] | free_bit) &&
               (agreed == 0 || text[at + agreed] >= ' '))
            agreed++;
        CHECK_EQUAL(check, bits_test(marks, at),
                    agreed == count || (agreed > 0 && text[at + agreed] < ' '));
    }
}

static void every_instruction_set_agrees_with_plain_loops(struct check *check)
{
    for (enum isa isa = ISA_NONE; isa < ISA_COUNT; isa++) {
        for (size_t round = 0; isa_is_available(isa) && round < 500; round++) {
            check_line_ends(check, byte_kernels_for(isa));
            check_listing(check, byte_kernels_for(isa));
            check_nonzero_bytes(check, byte_kernels_for(isa));
            check_interrupted(check, byte_kernels_for(isa));
        }
    }
}

static void check_number(struct check *check, uint64_t number, unsigned width)
{
    char wanted[32];
    uint8_t got[OUTPUT_BUFFER_MIN_SIZE];
    struct output_buffer output = {.start = got, .next = got, .end = got + sizeof got};
    const int length = snprintf(wanted, sizeof wanted, "%*" PRIu64, (int)width, number);
    output_number(&output, number, width);
    CHECK_THAT(check, output.next - got == length && memcmp(got, wanted, (size_t)length) == 0, "%s",
               wanted);
}

static void numbers_are_printed_as_printf_does(struct check *check)
{
    check_number(check, UINT64_MAX, 0);
    for (uint64_t power = 1, digits = 1; digits <= 20; power *= 10, digits++) {
        check_number(check, power - 1, 0);
        check_number(check, power, 0);
    }
    for (size_t round = 0; round < 100000; round++)
        check_number(check, check_random(check) >> check_below(check, 64),
                     (unsigned)check_below(check, 22));
}

/* The sequences are those at the edges of table 3-7 in the Unicode Standard. */
static void utf8_is_what_unicode_says(struct check *check)
{
    static const char *const valid[] = {"\x7f",         "\xc2\x80",         "\xdf\xbf",
                                        "\xe0\xa0\x80", "\xed\x9f\xbf",     "\xee\x80\x80",
                                        "\xef\xbf\xbf", "\xf0\x90\x80\x80", "\xf4\x8f\xbf\xbf"};
    static const char *const invalid[] = {"\x80",         "\xc1\xbf",     "\xc2",
                                          "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf",
                                          "\xe1\x80",     "\xff"};
    static const char *const obsolete[] = {"\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80",
                                           "\xfd\xbf\xbf\xbf\xbf\xbf"};
    for (size_t i = 0; i < COUNT_OF(valid); i++)
        CHECK(check, utf8_is_valid(span_of_string(valid[i])));
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        CHECK_EQUAL(check, utf8_lenient_length(span_of_string(invalid[i])), 0);
    for (size_t i = 0; i < COUNT_OF(obsolete); i++) {
        CHECK_EQUAL(check, utf8_valid_length(span_of_string(obsolete[i])), 0);
        CHECK_EQUAL(check, utf8_lenient_length(span_of_string(obsolete[i])), strlen(obsolete[i]));
    }
}

static size_t length_of_valid_characters(struct span text)
{
    struct span rest = text;
    while (rest.length > 0 && utf8_decode(rest).valid)
        rest = span_after(rest, utf8_decode(rest).length);
    return text.length - rest.length;
}

/* Every pair of bytes, before as many continuation bytes as any character could want. */
static void long_text_is_judged_as_its_characters_are(struct check *check)
{
    for (uint32_t choice = 0; choice < 3 << 16; choice++) {
        uint8_t bytes[80];
        const size_t place = choice % 67;
        memset(bytes, 'a', sizeof bytes);
        bytes[place] = (uint8_t)choice;
        bytes[place + 1] = (uint8_t)(choice >> 8);
        memset(bytes + place + 2, 0x80, choice >> 16);
        const struct span text = {bytes, sizeof bytes};
        CHECK_EQUAL(check, utf8_valid_length(text), length_of_valid_characters(text));
    }
}

static void text_is_valid_as_far_as_its_characters_are(struct check *check)
{
    static const uint32_t limits[] = {0x80, 0x800, 0x800, 0x10000, 0x10000, 0x110000};
    for (size_t round = 0; round < 50000; round++) {
        uint8_t bytes[40 * UTF8_MAX] = {0};
        size_t length = 0;
        const size_t kinds = check_below(check, COUNT_OF(limits)) + 1;
        for (size_t count = check_below(check, 40); count > 0; count--)
            length += utf8_encode((uint32_t)check_below(check, limits[check_below(check, kinds)]),
                                  bytes + length);
        bytes[check_below(check, length + 1)] = (uint8_t)check_random(check);

        const struct span text = {bytes, length};
        CHECK_EQUAL(check, utf8_valid_length(text), length_of_valid_characters(text));
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, every_instruction_set_agrees_with_plain_loops);
    CHECK_RUN(&check, numbers_are_printed_as_printf_does);
    CHECK_RUN(&check, utf8_is_what_unicode_says);
    CHECK_RUN(&check, long_text_is_judged_as_its_characters_are);
    CHECK_RUN(&check, text_is_valid_as_far_as_its_characters_are);
    return check_end(&check);
}
