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

struct source *decode_open(struct descriptor_source *rest, struct span head,
                           const struct decode_settings *settings)
{
    if (!settings->decompress || format_classify(head, true) == DECODE_PLAIN)
        return transcoder_open(&rest->source, head, settings);

    struct source *bytes = decompressor_open(&rest->source, head);
    if (!bytes)
        return NULL;
    if (settings->use_thread)
        bytes = relay_open(bytes);
    struct source *text = transcoder_open(bytes, (struct span){0}, settings);
    if (!text)
        source_close(bytes);
    return text;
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
