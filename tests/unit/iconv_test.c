/* Every encoding that `iconv -l` names, against iconv's own conversion of a whole text at once. */
#include "check.h"
#include "decoding.h"

#include "base/utf8.h"

#include <ctype.h>
#include <iconv.h>

#define BAD "\xEF\xBF\xBD"

enum { NAME_MAX_BYTES = 64, MOST_NAMES = 4000, CHARACTERS = 300 };

static char names[MOST_NAMES][NAME_MAX_BYTES];
static size_t name_count;

static void list_names(void)
{
    FILE *list = popen("iconv -l 2>/dev/null", "r"); /* NOLINT(cert-env33-c) */
    while (list && name_count < MOST_NAMES &&
           fscanf(list, " %63[^, \n],", names[name_count]) == 1) {
        char *name = names[name_count];
        for (size_t end = strlen(name); end > 0 && name[end - 1] == '/'; end--)
            name[end - 1] = '\0';
        /* The program may belong to another C library than this test does. */
        iconv_t converter = iconv_open("UTF-8", name);
        if ((intptr_t)converter != -1) {
            iconv_close(converter);
            name_count++;
        }
    }
    if (list)
        pclose(list);
}

/* Converts all of `text` in one call. Returns whether it was all valid; or, if `skips`, leaves out
 * each code point that `to` lacks. */
static bool convert_whole(const char *to, const char *from, struct span text, bool skips,
                          struct bytes *result)
{
    iconv_t converter = iconv_open(to, from);
    size_t room = 16 * text.length + 64;
    *result = (struct bytes){malloc(room), 0};
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)text.bytes;
    char *out = (char *)result->data;
    size_t left = text.length;
    while (iconv(converter, &in, &left, &out, &room) == (size_t)-1 && skips && left > 0) {
        const size_t length = utf8_first((struct span){(uint8_t *)in, left}).length;
        in += length;
        left -= length;
    }
    iconv(converter, NULL, NULL, &out, &room);
    iconv_close(converter);
    result->length = (size_t)(out - (char *)result->data);
    return left == 0;
}

/* Letters of many scripts, among them those that some encoding composes, splits or reorders. */
static struct bytes random_utf8(struct check *check)
{
    static const uint32_t ranges[][2] = {
        {' ', '~'},       {0xA0, 0x17F},    {0x391, 0x45F},   {0x5B0, 0x5EA},   {0x621, 0x652},
        {0xB82, 0xBCD},   {0xE01, 0xE4E},   {0x1EA0, 0x1EF9}, {0x2800, 0x28FF}, {0x3041, 0x30FE},
        {0x4E00, 0x4FFF}, {0xAC00, 0xAD00}, {0xFB2A, 0xFB4E}, {0xFF61, 0xFF9F}, {0x20000, 0x200FF},
    };
    static const char *const words[] = {
        "\n",
        "か\xE3\x82\x9A",
        "Ê\xCC\x84",
        "ê\xCC\x8C",
        "ê\xCC\xA3",
        "கொ",
        "ஸ்ரீ",
        "க்ஷ்",
        "ש\xD6\xBC\xD7\x81",
        "a run of ASCII that is longer than a block or two, and ends in e\xCC\x81"};
    struct bytes text = {0};
    for (size_t i = 0; i < CHARACTERS; i++) {
        const uint32_t *range = ranges[check_below(check, COUNT_OF(ranges))];
        const char *word = words[check_below(check, COUNT_OF(words))];
        uint8_t bytes[UTF8_MAX];
        bytes_append(&text, bytes,
                     utf8_encode((uint32_t)check_between(check, range[0], range[1]), bytes));
        if (check_below(check, 4) == 0)
            bytes_append(&text, word, strlen(word));
    }
    return text;
}

static struct decoded decode_as(const char *name, struct span file, size_t piece, size_t capacity,
                                bool offsets)
{
    const struct plan plan = {
        .settings = {.encoding = name, .locate_offsets = offsets},
        .piece = piece,
        .capacity = capacity,
    };
    return decode_all(file, &plan);
}

/* The text is `wanted`, and the offsets rise within the file, however the bytes arrive. */
static void check_at_each_size(struct check *check, const char *name, struct span file,
                               struct span wanted)
{
    const size_t sizes[][2] = {{MIB, 64 * KIB}, {1, 300}, {check_between(check, 2, 99), 7}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const bool offsets = i == 2 && decode_check_encoding(name) == DECODE_ENCODING_SUPPORTED;
        struct decoded got = decode_as(name, file, sizes[i][0], sizes[i][1], offsets);
        CHECK_THAT(check, got.status == SOURCE_END && same_bytes(bytes_span(got.text), wanted),
                   "%s, in pieces of %zu %s", name, sizes[i][0], got.failure);
        for (size_t at = 1; offsets && at < got.text.length; at++) {
            const uint64_t offset = decoded_offset(&got, at);
            if (offset < decoded_offset(&got, at - 1) || offset >= file.length)
                CHECK_THAT(check, false, "%s: the offset of byte %zu", name, at);
        }
        decoded_free(&got);
    }
}

static void valid_text_is_read_as_iconv_reads_it(struct check *check)
{
    if (name_count == 0)
        check_skip(check, "iconv -l names nothing");
    for (size_t i = 0; i < name_count; i++) {
        struct bytes text = random_utf8(check);
        struct bytes file;
        struct bytes wanted = {0};
        if (convert_whole(names[i], "UTF-8", bytes_span(text), true, &file) && file.length > 0 &&
            convert_whole("UTF-8", names[i], bytes_span(file), false, &wanted))
            check_at_each_size(check, names[i], bytes_span(file), bytes_span(wanted));
        free(text.data);
        free(file.data);
        free(wanted.data);
    }
}

/* An encoder writes each letter one way only. Files have the other ways too. */
static void letters_compose_in_any_order_as_iconv_composes_them(struct check *check)
{
    static const char *const composing[] = {"CP1255", "CP1258", "TCVN", "TSCII"};
    for (size_t i = 0; i < COUNT_OF(composing); i++) {
        uint8_t valid[UINT8_MAX + 1];
        size_t count = 0;
        for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
            struct bytes alone;
            valid[count] = (uint8_t)byte;
            count += convert_whole("UTF-8", composing[i], (struct span){valid + count, 1}, false,
                                   &alone);
            free(alone.data);
        }
        if (count == 0) {
            check_skip(check, "iconv lacks some of them");
            continue;
        }
        for (size_t round = 0; round < 20; round++) {
            uint8_t file[1000];
            for (size_t at = 0; at < sizeof file; at++)
                file[at] = valid[count - 1 - check_below(check, round % 2 ? count : count / 2)];
            struct bytes wanted;
            if (convert_whole("UTF-8", composing[i], (struct span){file, sizeof file}, false,
                              &wanted))
                check_at_each_size(check, composing[i], (struct span){file, sizeof file},
                                   bytes_span(wanted));
            free(wanted.data);
        }
    }
}

static void noise_gives_the_same_valid_utf8_at_any_size(struct check *check)
{
    if (name_count == 0)
        check_skip(check, "iconv -l names nothing");
    for (size_t i = 0; i < name_count; i++) {
        static const char shifts[] = "\033$B\033(B\033$)A\016\017\n+-";
        uint8_t file[200];
        for (size_t at = 0; at < sizeof file; at++)
            file[at] = (uint8_t)check_random(check);
        for (size_t at = 0; at + 4 < sizeof file; at += check_between(check, 4, 30))
            memcpy(file + at, shifts + check_below(check, sizeof shifts - 4), 4);
        const struct span noise = {file, sizeof file};
        struct decoded whole = decode_as(names[i], noise, MIB, 64 * KIB, false);
        CHECK_THAT(check, utf8_is_valid(bytes_span(whole.text)), "%s", names[i]);
        check_at_each_size(check, names[i], noise, bytes_span(whole.text));
        decoded_free(&whole);
    }
}

static bool is_listed(const char *name)
{
    for (size_t i = 0; i < name_count; i++) {
        if (strcmp(names[i], name) == 0)
            return true;
    }
    return false;
}

static void a_bad_sequence_costs_only_itself(struct check *check)
{
    static const char *const cases[][3] = {
        /* What the Windows superset has, by Microsoft's tables. */
        {"SHIFT_JIS", "\x87\x8A\x8E\x52\xFB\xFC", "㈱山髙"},
        {"EUC-JP", "\xAD\xA1\xC6\xFC\xFC\xE2\xAD\xEA", "①日髙㈱"},
        {"GB2312", "\xE9\x46\xD7\xD6\x80", "镕字€"},
        {"EUC-KR", "\x8C\x63\xB0\xA1\xC1\x64", "똠가햏"},
        {"BIG5", "\xF9\xD6\xA6\x72", "碁字"},
        /* A pair that nobody has, before a good one. */
        {"SHIFT_JIS", "\x85\x9F\x8E\x52\xEB\xA0\x8E\x52", BAD "山" BAD "山"},
        {"EUC-JP", "\xA9\xA1\xC6\xFC\x8F\xA1\xA1\xC6\xFC", BAD "日" BAD "日"},
        {"EUC-KR", "\xAD\xA1\xB0\xA1", BAD "가"},
        {"BIG5", "\xFA\xA1\xA6\x72\x81\xA4\xA6\x72", BAD "字" BAD "字"},
        {"EUC-TW", "\x8E\xB0\xA1\xA1\xC4\xA1", BAD "一"},
        {"ISO-2022-JP", "\033$B/!I=\033(Bk", BAD "表k"},
        /* A lead before ASCII, or before a byte that cannot follow it. */
        {"CP949", "a\xA2\xE8\nk\xB0\nk", "a" BAD "\nk" BAD "\nk"},
        {"SHIFT_JIS", "\x85k\x95\n", BAD "k" BAD "\n"},
        {"EUC-JP", "\xA4\x8E\xB1\x8F\xB0k", BAD "ｱ" BAD "k"},
        {"GB18030", "\x81\x30\nk", BAD "0\nk"},
        {"ISO_6937", "\xC2\xC2\x65", BAD "é"},
        {"UTF-7", "+AGEA\nk", "a" BAD "\nk"},
        {"UTF-8", "\xF8\x88\x80\x80\x80k\xED\xA0\x80", BAD BAD BAD BAD BAD "k" BAD BAD BAD},
    };
#ifndef __GLIBC__
    check_skip(check, "these are the gaps in glibc's tables");
    return;
#endif
    if (!is_listed("CP932"))
        check_skip(check, "iconv lacks the East Asian encodings");
    for (size_t i = 0; i < COUNT_OF(cases) && is_listed("CP932"); i++)
        check_at_each_size(check, cases[i][0], span_of_string(cases[i][1]),
                           span_of_string(cases[i][2]));
}

/* glibc loses its place when a buffer fills between the two halves of such a character. */
static void two_for_one_survives_the_edge_of_every_buffer(struct check *check)
{
    static const char *const encodings[] = {"EUC-JISX0213", "SHIFT_JISX0213", "ISO-2022-JP-3",
                                            "IBM1390"};
    static const char kana[] = "か\xE3\x82\x9A";
    struct bytes run = {0};
    bytes_append(&run, "a", 1);
    for (size_t i = 0; i < 1200; i++)
        bytes_append(&run, kana, strlen(kana));
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        /* A run at a time, since glibc's encoders have the same fault. */
        struct bytes encoded;
        struct bytes file = {0};
        struct bytes text = {0};
        if (convert_whole(encodings[i], "UTF-8", bytes_span(run), false, &encoded)) {
            for (size_t copy = 0; copy < 15; copy++) {
                bytes_append(&file, encoded.data, encoded.length);
                bytes_append(&text, run.data, run.length);
            }
            check_at_each_size(check, encodings[i], bytes_span(file), bytes_span(text));
        } else {
            check_skip(check, "iconv lacks some of them");
        }
        free(encoded.data);
        free(file.data);
        free(text.data);
    }
    free(run.data);
}

static void a_name_may_have_any_case_and_separators(struct check *check)
{
    if (name_count == 0)
        check_skip(check, "iconv -l names nothing");
    for (size_t i = 0; i < name_count; i++) {
        char spelling[2 * NAME_MAX_BYTES];
        size_t length = 0;
        for (const char *at = names[i]; *at; at++) {
            if (*at != '-' && *at != '_')
                spelling[length++] = (char)tolower((unsigned char)*at);
            if (check_below(check, 8) == 0)
                spelling[length++] = "-_"[check_below(check, 2)];
        }
        spelling[length] = '\0';
        CHECK_THAT(check, decode_check_encoding(spelling) == decode_check_encoding(names[i]),
                   "%s as %s", names[i], spelling);
    }
}

int main(void)
{
    struct check check = check_begin();
    list_names();
    CHECK_RUN(&check, valid_text_is_read_as_iconv_reads_it);
    CHECK_RUN(&check, letters_compose_in_any_order_as_iconv_composes_them);
    CHECK_RUN(&check, noise_gives_the_same_valid_utf8_at_any_size);
    CHECK_RUN(&check, a_bad_sequence_costs_only_itself);
    CHECK_RUN(&check, two_for_one_survives_the_edge_of_every_buffer);
    CHECK_RUN(&check, a_name_may_have_any_case_and_separators);
    return check_end(&check);
}
