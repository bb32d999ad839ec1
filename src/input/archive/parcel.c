/* Unwrapping is a loop: peek at the first bytes, and if they are compressed, stack a decompressor
 * on the source and peek again. */
#include "input/archive/parcel.h"

#include "base/debug.h"
#include "input/archive/peek.h"
#include "input/archive/unpacker.h"
#include "input/archive/zip.h"
#include "input/decode/decode.h"

#include <errno.h>

enum archive_kind parcel_recognise(struct span head, struct region whole)
{
    return archive_may_be_launcher(head) && zip_ends(whole) ? ARCHIVE_KIND_ZIP
                                                            : archive_recognise(head);
}

bool parcel_is_plain(struct region whole)
{
    uint8_t bytes[ARCHIVE_HEAD];
    const struct span head = {bytes, (size_t)min_u64(whole.size, sizeof bytes)};
    return !region_read(whole, 0, bytes, head.length) &&
           parcel_recognise(head, whole) == ARCHIVE_KIND_NONE && !decode_is_still_compressed(head);
}

/* Whole lines of text, as `tail -f` gives before it falls silent, must not be kept waiting. */
static bool looks_like_lines(struct span head)
{
    return head.length > 0 && head.bytes[head.length - 1] == '\n' &&
           !memchr(head.bytes, '\0', head.length) &&
           decode_classify_compression(head, false) == DECODE_PLAIN &&
           memcmp(head.bytes, "!<arch>\n", min_size(head.length, 8)) != 0;
}

static struct span read_head(struct peek *peek)
{
    while (peek->ahead.length < ARCHIVE_HEAD) {
        const bool has_enough = looks_like_lines(peek->ahead) ||
                                decode_classify_compression(peek->ahead, false) == DECODE_NEEDED;
        if (!peek_further(peek, has_enough ? SOURCE_NO_WAIT : SOURCE_WAIT))
            break;
    }
    return peek->ahead;
}

bool parcel_unwrap(struct parcel *parcel, char failure[SOURCE_FAILURE_MAX])
{
    for (;;) {
        struct peek *peek = peek_open(parcel->bytes);
        if (!peek) {
            snprintf(failure, SOURCE_FAILURE_MAX, "%s", strerror(ENOMEM));
            return false;
        }
        const struct span head = read_head(peek);
        parcel->bytes = &peek->source;
        parcel->kind = parcel_recognise(head, parcel->whole);
        parcel->is_damaged = peek->status == SOURCE_FAILED;
        if (parcel->kind == ARCHIVE_KIND_NONE && !decode_is_still_compressed(head))
            return true;

        if (++parcel->layers > PARCEL_MOST_LAYERS) {
            snprintf(failure, SOURCE_FAILURE_MAX,
                     "archives and compressions are nested more than %d deep", PARCEL_MOST_LAYERS);
            source_close(parcel->bytes);
            return false;
        }
        if (parcel->kind != ARCHIVE_KIND_NONE)
            return true;

        parcel->whole = (struct region){0};
        if (decode_classify_compression(head, true) == DECODE_NEEDED) {
            parcel->bytes =
                decode_open_compression(parcel->bytes, (struct span){0}, parcel->threads);
        } else {
            DEBUG_NOTE(parcel->name, ".Z, decompressed by libarchive");
            parcel->bytes = unpacker_open_only_member(parcel->bytes, ARCHIVE_KIND_NONE, failure);
            if (!parcel->bytes)
                return false;
        }
    }
}
