/* Decodes the same bytes in one piece and in many, and holds the two results against each other.
 * The first four bytes choose the encoding, a magic number to put first, and the sizes. */
#include "../unit/decoding.h"
#include "input/decode/sniff.h"

enum { CHOICES = 4, TEXT_LIMIT = 64 * KIB };

static void require(bool holds)
{
    if (!holds)
        abort();
}

static struct bytes with_magic(uint8_t choice, struct span rest)
{
    static const struct span magics[] = {
        SNIFF_BYTES(""),
        SNIFF_BYTES("\x1F\x8B\x08"),
        SNIFF_BYTES("\x28\xB5\x2F\xFD"),
        SNIFF_BYTES("\xFD\x37\x7A\x58\x5A"),
        SNIFF_BYTES("BZh11AY&SY"),
        SNIFF_BYTES("\xFF\xFE"),
        SNIFF_BYTES("\xFE\xFF"),
        SNIFF_BYTES("\x04\x22\x4D\x18"),
        SNIFF_BYTES("\x50\x2A\x4D\x18"),
        SNIFF_BYTES("\x02\x21\x4C\x18"),
        SNIFF_BYTES("LZIP\1\x0C"),
        SNIFF_BYTES("]\0\0\1\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0"),
    };
    const struct span magic = magics[choice % COUNT_OF(magics)];
    struct bytes file = {0};
    bytes_append(&file, magic.bytes, magic.length);
    bytes_append(&file, rest.bytes, rest.length);
    return file;
}

static void check_offsets_rise(const struct decoded *decoded)
{
    for (size_t i = 1; i < decoded->offsets.length / sizeof(uint64_t); i++)
        require(decoded_offset(decoded, i - 1) <= decoded_offset(decoded, i));
}

static bool is_compressed(struct span file, size_t piece)
{
    enum decode_verdict verdict = DECODE_UNDECIDED;
    for (size_t length = piece; verdict == DECODE_UNDECIDED; length += piece) {
        const struct span head = {file.bytes, min_size(length, file.length)};
        verdict = decode_classify_compression(head, length >= file.length + piece);
    }
    return verdict == DECODE_NEEDED;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const encodings[] = {
        NULL, NULL, "UTF-16BE", "UTF-32LE", "CP1252", "UTF-8", "GB18030", "EUC-JP", "ISO-2022-JP",
    };
    if (size < CHOICES)
        return 0;
    const char *encoding = encodings[data[0] % COUNT_OF(encodings)];
    struct bytes file = with_magic(data[1], span_after((struct span){data, size}, CHOICES));

    struct plan plan = {{.decompress = true, .honour_marks = true, .encoding = encoding},
                        MIB,
                        MIB,
                        ENDS,
                        TEXT_LIMIT};
    struct decoded whole = decode_all(bytes_span(file), &plan);
    plan.settings.threads = data[3] % 2 + 1U;
    plan.settings.job_size = 1;
    plan.piece = data[2] + 1U;
    plan.capacity = data[3] * 4U + 16;
    plan.settings.locate_offsets =
        !encoding || decode_check_encoding(encoding) == DECODE_ENCODING_SUPPORTED;
    struct decoded pieces = decode_all(bytes_span(file), &plan);
    check_offsets_rise(&pieces);

    /* A wrong header counts as damage only once bytes that are not text have arrived behind it. */
    const bool same_route =
        whole.plain == pieces.plain &&
        is_compressed(bytes_span(file), MIB) == is_compressed(bytes_span(file), plan.piece);
    if (same_route && whole.status == SOURCE_END && pieces.status != SOURCE_OK)
        require(pieces.status == SOURCE_END &&
                same_bytes(bytes_span(whole.text), bytes_span(pieces.text)));

    decoded_free(&whole);
    decoded_free(&pieces);
    free(file.data);
    return 0;
}
