/* The decompressors, on what each format's own tool writes: whole, in pieces, cut and damaged. */
#include "check.h"
#include "decoding.h"

#include <unistd.h>

#define LITERAL(text) ((struct span){(const uint8_t *)(text), sizeof(text) - 1})

enum { BLOCK = 256 * KIB };

static const struct decode_settings usual = {.decompress = true, .honour_marks = true};

struct tool {
    const char *format;
    const char *command;
    size_t magic_length;
};

static const struct tool tools[] = {
    {"gzip", "gzip -1 -c", 3},   {"zstd", "zstd -1 -qc", 4},    {"xz", "xz -0 -c", 6},
    {"bzip2", "bzip2 -1 -c", 3}, {"lz4", "lz4 -B4 -BD -qc", 4},
};

static bool is_built(const char *format)
{
    struct decode_library libraries[DECODE_LIBRARIES];
    decode_try_libraries(libraries);
    for (size_t i = 0; i < DECODE_LIBRARIES; i++) {
        if (strcmp(libraries[i].format, format) == 0)
            return libraries[i].library != NULL;
    }
    return false;
}

/* Appends a member to `file`. The tool gets a named file, so that gzip's header holds a name. */
static bool compress(const struct tool *tool, struct span text, struct bytes *file)
{
    char path[] = "/tmp/kmpgrep-test-XXXXXX";
    const int descriptor = mkstemp(path);
    if (descriptor < 0 || write(descriptor, text.bytes, text.length) != (ssize_t)text.length)
        abort();
    close(descriptor);

    char command[100];
    snprintf(command, sizeof command, "%s %s 2>/dev/null", tool->command, path);
    FILE *output = popen(command, "r");
    if (!output)
        abort();
    uint8_t buffer[64 * KIB];
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, output)) > 0;)
        bytes_append(file, buffer, length);
    const bool succeeded = pclose(output) == 0;
    unlink(path);
    return succeeded;
}

static struct bytes random_log(struct check *check, size_t length)
{
    struct bytes log = {malloc(length + 64), 0};
    while (log.length < length)
        log.length += (size_t)snprintf((char *)log.data + log.length, 64,
                                       "request %zu was served in %zu ms\n",
                                       check_below(check, 1000), check_below(check, 10));
    log.length = length;
    return log;
}

struct sample {
    const struct tool *tool;
    struct span text;
    struct bytes file;
};

static void for_each_format(struct check *check, size_t length,
                            void (*test)(struct check *, struct sample *))
{
    const struct bytes text = random_log(check, length);
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        struct sample sample = {&tools[i], bytes_span(text), {0}};
        if (is_built(tools[i].format) && compress(&tools[i], sample.text, &sample.file))
            test(check, &sample);
        free(sample.file.data);
    }
    if (check->assertions == 0)
        check_skip(check, "no format has both its library and its tool");
    free(text.data);
}

static void expect(struct check *check, const struct sample *sample, struct plan plan,
                   enum source_status status)
{
    struct decoded got = decode_all(bytes_span(sample->file), &plan);
    CHECK_THAT(check, got.status == status && same_bytes(bytes_span(got.text), sample->text),
               "%s in pieces of %zu, read by %zu: %zu of %zu bytes, status %d %s",
               sample->tool->format, plan.piece, plan.capacity, got.text.length,
               sample->text.length, got.status, got.failure);
    decoded_free(&got);
}

static void expect_at_any_size(struct check *check, const struct sample *sample, enum ending ending,
                               enum source_status status)
{
    static const size_t pieces[] = {1, 2, 3, 7, 100, BLOCK};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        const size_t small = sample->text.length > BLOCK ? 4000 : pieces[i];
        expect(check, sample, (struct plan){usual, pieces[i], small, ending, 0}, status);
        expect(check, sample, (struct plan){usual, pieces[i], BLOCK, ending, 0}, status);
    }
}

static void whole(struct check *check, struct sample *sample)
{
    expect_at_any_size(check, sample, ENDS, SOURCE_END);
    expect_at_any_size(check, sample, FAILS, SOURCE_FAILED);
    expect_at_any_size(check, sample, FALLS_SILENT, SOURCE_WOULD_WAIT);
}

static void gives_all_text_however_the_input_arrives_and_stops(struct check *check)
{
    for_each_format(check, 0, whole);
    for_each_format(check, 3000, whole);
}

static void members(struct check *check, struct sample *sample)
{
    const struct span skippable = LITERAL("\x5A\x2A\x4D\x18\x03\0\0\0abc");
    const size_t half = sample->text.length / 2;
    sample->file.length = 0;
    bytes_append(&sample->file, skippable.bytes, skippable.length);
    compress(sample->tool, (struct span){sample->text.bytes, half}, &sample->file);
    compress(sample->tool, LITERAL(""), &sample->file);
    bytes_append(&sample->file, "\0\0\0\0", 4);
    bytes_append(&sample->file, skippable.bytes, skippable.length);
    compress(sample->tool, span_after(sample->text, half), &sample->file);
    bytes_append(&sample->file, "\0\0\0", 3);
    expect_at_any_size(check, sample, ENDS, SOURCE_END);

    bytes_append(&sample->file, "garbage", 7);
    expect_at_any_size(check, sample, ENDS, SOURCE_FAILED);
}

static void joins_members_over_padding_and_skippable_frames(struct check *check)
{
    for_each_format(check, 2000, members);
}

static void truncations(struct check *check, struct sample *sample)
{
    const struct plan plan = {usual, BLOCK, BLOCK, ENDS, 0};
    for (size_t length = sample->tool->magic_length; length < sample->file.length; length++) {
        const struct span cut = {sample->file.data, length};
        struct decoded got = decode_all(cut, &plan);
        /* The start of a bzip2 file is printable, and so is rightly taken for text. */
        if (!got.plain || strcmp(sample->tool->format, "bzip2") != 0 || length > 14)
            CHECK_THAT(check,
                       got.status == SOURCE_FAILED && strstr(got.failure, "unexpected end") &&
                           starts_with(sample->text, bytes_span(got.text)),
                       "%s cut at %zu: status %d %s", sample->tool->format, length, got.status,
                       got.failure);
        decoded_free(&got);
    }
}

static void a_file_cut_anywhere_gives_a_true_prefix_and_fails(struct check *check)
{
    for_each_format(check, 1000, truncations);
}

static void flips(struct check *check, struct sample *sample)
{
    for (size_t at = sample->tool->magic_length; at < sample->file.length; at++) {
        const uint8_t masks[] = {0xFF, (uint8_t)(1U << check_below(check, 8))};
        for (size_t i = 0; i < COUNT_OF(masks); i++) {
            const struct plan plan = {usual, i == 0 ? BLOCK : 64, BLOCK, ENDS, 0};
            sample->file.data[at] ^= masks[i];
            struct decoded got = decode_all(bytes_span(sample->file), &plan);
            sample->file.data[at] ^= masks[i];
            CHECK_THAT(check,
                       got.status == SOURCE_FAILED ||
                           same_bytes(bytes_span(got.text), sample->text),
                       "%s with byte %zu ^ %#x: wrong text and no error", sample->tool->format, at,
                       masks[i]);
            decoded_free(&got);
        }
    }
}

static void a_flipped_byte_fails_or_changes_nothing(struct check *check)
{
    for_each_format(check, 1000, flips);
}

static void last_checksum(struct check *check, struct sample *sample)
{
    sample->file.data[sample->file.length - 3] ^= 0x10;
    expect(check, sample, (struct plan){usual, MIB, BLOCK, ENDS, 0}, SOURCE_FAILED);
    expect(check, sample, (struct plan){usual, 1000, 1000, ENDS, 0}, SOURCE_FAILED);
}

static void a_wrong_checksum_at_the_end_loses_no_text(struct check *check)
{
    for_each_format(check, 300000, last_checksum);
}

/* Each has "good\n" in a block of its own, then a block header that is invalid. */
static void a_bad_block_loses_none_before_it(struct check *check)
{
    const struct span files[] = {
        LITERAL("\x1F\x8B\x08\0\0\0\0\0\0\3"
                "\0\5\0\xFA\xFFgood\n"
                "\7\0\0\0\0\0\0\0\0"),
        LITERAL("\x28\xB5\x2F\xFD\0\0"
                "\x28\0\0good\n"
                "\7\0\0"),
        {0},
        {0},
        LITERAL("\x04\x22\x4D\x18\x60\x40\x82"
                "\5\0\0\x80good\n"
                "\xFF\xFF\xFF\x7F"),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const struct sample sample = {
            &tools[i], LITERAL("good\n"), {(uint8_t *)files[i].bytes, files[i].length}};
        if (files[i].bytes && is_built(tools[i].format))
            expect_at_any_size(check, &sample, ENDS, SOURCE_FAILED);
    }
    if (check->assertions == 0)
        check_skip(check, "built without these formats");
}

/* With an extra field, a name, a comment and a checksum of the header (RFC 1952). */
static void a_full_gzip_header_may_arrive_in_pieces(struct check *check)
{
    const struct span file = LITERAL("\x1F\x8B\x08\x1E\0\0\0\0\0\3"
                                     "\6\0xy\2\0zzname\0remark\0\x3B\x58"
                                     "\1\5\0\xFA\xFFgood\n"
                                     "\xB5\x70\xBA\x2C\x05\x00\x00\x00");
    const struct sample sample = {
        &tools[0], LITERAL("good\n"), {(uint8_t *)file.bytes, file.length}};
    if (is_built("gzip"))
        expect_at_any_size(check, &sample, ENDS, SOURCE_END);
    else
        check_skip(check, "built without gzip");
}

static void threaded(struct check *check, struct sample *sample)
{
    struct plan plan = {usual, BLOCK, BLOCK, ENDS, 0};
    plan.settings.threads = 2;
    expect(check, sample, plan, SOURCE_END);

    plan.piece = check_between(check, 100, 5000);
    plan.capacity = check_between(check, 50000, MIB);
    plan.ending = FAILS;
    expect(check, sample, plan, SOURCE_FAILED);

    /* Closing must return while the thread is ahead, and when the input has fallen silent. */
    plan = (struct plan){plan.settings, BLOCK, BLOCK, FALLS_SILENT, 0};
    for (plan.limit = MIB; plan.limit < sample->text.length; plan.limit *= 3) {
        struct decoded got = decode_all(bytes_span(sample->file), &plan);
        CHECK(check, got.text.length >= MIB && starts_with(sample->text, bytes_span(got.text)));
        decoded_free(&got);
    }
}

static void a_thread_changes_nothing_and_closes_at_once(struct check *check)
{
    for_each_format(check, (size_t)4 * MIB, threaded);
}

static void text_that_starts_like_a_magic_number_is_text(struct check *check)
{
    const struct span at_once[] = {
        LITERAL("BZh\n"),
        LITERAL("BZh9 is how it starts"),
        LITERAL("BZh caf\xE9\n"),
        LITERAL("\x1F\x8B k\n"),
        LITERAL("\x1F\x8B\x08 k\n"),
        LITERAL("BZh91AY&SY is pi\n"),
        LITERAL("(a)"),
        LITERAL("P*M\n"),
        LITERAL("\xFD"
                "7zXZ k\n"),
        LITERAL("k"),
        LITERAL("\n"),
        LITERAL("\x04\"M\x18 k\n"),
    };
    for (size_t i = 0; i < COUNT_OF(at_once); i++)
        CHECK_THAT(check, decode_classify(at_once[i], false, &usual) == DECODE_PLAIN, "%zu", i);

    const struct span at_the_end[] = {
        LITERAL(""),     LITERAL("B"),        LITERAL("BZh9"),           LITERAL("BZh91AY&SY\n"),
        LITERAL("\x1F"), LITERAL("\xEF\xBB"), LITERAL("(\xB5/\xFD k\n"), LITERAL("\0\0"),
    };
    for (size_t i = 0; i < COUNT_OF(at_the_end); i++) {
        CHECK_EQUAL(check, decode_classify(at_the_end[i], false, &usual), DECODE_UNDECIDED);
        CHECK_EQUAL(check, decode_classify(at_the_end[i], true, &usual), DECODE_PLAIN);
    }
}

static void an_invalid_block_that_arrives_bytewise_is_damage(struct check *check)
{
    const struct span file = LITERAL("\x1F\x8B\x08\x00\x00\x00\xD2\x8A\x8A\x8A\x8A\x00\xFF\x8E"
                                     "\x01\x00\x00\x00\x00\x00\xD2\x8A\x8A\x8A\x8A\x00\xFF");
    for (size_t piece = 1; piece <= file.length; piece++) {
        struct decoded got = decode_all(file, &(struct plan){usual, piece, 16, ENDS, MIB});
        CHECK_EQUAL(check, got.status, SOURCE_FAILED);
        decoded_free(&got);
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, gives_all_text_however_the_input_arrives_and_stops);
    CHECK_RUN(&check, joins_members_over_padding_and_skippable_frames);
    CHECK_RUN(&check, a_file_cut_anywhere_gives_a_true_prefix_and_fails);
    CHECK_RUN(&check, a_flipped_byte_fails_or_changes_nothing);
    CHECK_RUN(&check, a_wrong_checksum_at_the_end_loses_no_text);
    CHECK_RUN(&check, a_bad_block_loses_none_before_it);
    CHECK_RUN(&check, an_invalid_block_that_arrives_bytewise_is_damage);
    CHECK_RUN(&check, a_full_gzip_header_may_arrive_in_pieces);
    CHECK_RUN(&check, a_thread_changes_nothing_and_closes_at_once);
    CHECK_RUN(&check, text_that_starts_like_a_magic_number_is_text);
    return check_end(&check);
}
