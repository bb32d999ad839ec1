/* The stack is: descriptor, then decompressor and relay if it is compressed, then transcoder. */
#include "input/decode/decode.h"

#include "input/decode/decompressor.h"
#include "input/decode/encoding.h"
#include "input/decode/format.h"
#include "input/decode/relay.h"
#include "input/decode/transcoder.h"

enum decode_verdict decode_classify(struct span head, bool final,
                                    const struct decode_settings *settings)
{
    const enum decode_verdict compression =
        settings->decompress ? format_classify(head, final) : DECODE_PLAIN;
    if (compression != DECODE_PLAIN)
        return compression;
    if (settings->encoding)
        return DECODE_NEEDED;

    const struct unicode_mark *mark =
        settings->honour_marks ? unicode_find_mark(head, final, 0) : NULL;
    if (!mark)
        return DECODE_PLAIN;
    if (mark->bytes.length > head.length)
        return DECODE_UNDECIDED;
    return mark->form.unit_size == 1 ? DECODE_PLAIN : DECODE_NEEDED;
}

size_t decode_plain_mark_length(struct span head, const struct decode_settings *settings)
{
    const struct unicode_mark *mark =
        settings->honour_marks ? unicode_find_mark(head, true, 1) : NULL;
    return mark ? mark->bytes.length : 0;
}

enum decode_verdict decode_classify_compression(struct span head, bool final)
{
    return format_classify(head, final);
}

bool decode_is_still_compressed(struct span head)
{
    /* After compress's magic come the widest code, of 9 to 16 bits, and a flag in the top bit. */
    const bool is_dot_z = head.length > 3 && head.bytes[0] == 0x1F && head.bytes[1] == 0x9D &&
                          (head.bytes[2] & 0x7F) >= 9 && (head.bytes[2] & 0x7F) <= 16;
    return is_dot_z || format_classify(head, true) == DECODE_NEEDED;
}

/* Returns `upper`, which was to draw on `lower`. If it could not be made, closes `lower`. */
static struct source *stacked(struct source *upper, struct source *lower)
{
    if (!upper)
        source_close(lower);
    return upper;
}

static struct source *stack_decompressor(struct source *rest, struct span head,
                                         const struct decode_settings *settings)
{
    struct source *bytes = stacked(decompressor_open(rest, head, settings), rest);
    return bytes && settings->threads > 1 ? relay_open(bytes, decompressor_has_jobs) : bytes;
}

struct source *decode_open_compression(struct source *rest, struct span head, size_t threads)
{
    return stack_decompressor(rest, head, &(struct decode_settings){.threads = threads});
}

struct source *(decode_open)(struct source *rest, struct span head,
                             const struct decode_settings *settings)
{
    if (settings->decompress && format_classify(head, true) == DECODE_NEEDED) {
        struct decode_settings moved = *settings;
        moved.threads = settings->use_thread ? 2 : settings->threads;
        rest = stack_decompressor(rest, head, &moved);
        head = (struct span){0};
    }
    return rest ? stacked(transcoder_open(rest, head, settings), rest) : NULL;
}

bool decode_is_transcoding(const struct source *decoded)
{
    return transcoder_is_converting(decoded);
}

enum decode_encoding_support decode_check_encoding(const char *name)
{
    struct encoding encoding;
    if (!encoding_open(&encoding, name))
        return DECODE_ENCODING_UNKNOWN;
    const bool shifts = encoding.kind == ENCODING_SHIFTING;
    encoding_close(&encoding);
    return shifts ? DECODE_ENCODING_WITHOUT_OFFSETS : DECODE_ENCODING_SUPPORTED;
}
