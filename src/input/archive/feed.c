/* libarchive asks for bytes through callbacks, and knows nothing of why they stop coming. The feed
 * remembers why, so that a message can name the first cause and not its effect. */
#include "input/archive/feed.h"

#ifdef HAVE_ARCHIVE
#include <errno.h>
#include <stdio.h>

static la_ssize_t give_bytes(struct archive *handle, void *context, const void **bytes)
{
    (void)handle;
    struct feed *feed = context;
    feed->last = feed->bytes ? peek_take(feed->bytes) : (struct span){0};
    feed->position += feed->last.length;
    feed->is_dry = feed->last.length == 0;
    if (feed->is_dry && feed->bytes && feed->bytes->status == SOURCE_FAILED)
        feed->failure = feed->bytes->source.failure;

    /* A failure is passed off as the end. Told of one, libarchive drops the good bytes it holds. */
    *bytes = feed->last.bytes;
    return (la_ssize_t)feed->last.length;
}

static void move_to(struct feed *feed, uint64_t position)
{
    if (feed->failure)
        return;
    source_close(&feed->bytes->source);
    const struct region rest = region_part(feed->whole, position, UINT64_MAX);
    feed->bytes = peek_open(region_open((struct span){0}, rest, (struct span){0}));
    if (!feed->bytes)
        feed->failure = strerror(ENOMEM);
    feed->last = (struct span){0};
    feed->position = position;
}

/* Never past the end, so that libarchive notices an archive that is cut short. */
static la_int64_t skip_bytes(struct archive *handle, void *context, la_int64_t wanted)
{
    (void)handle;
    struct feed *feed = context;
    const uint64_t count = region_part(feed->whole, feed->position, (uint64_t)wanted).size;
    if (count > 0)
        move_to(feed, feed->position + count);
    return (la_int64_t)count;
}

static la_int64_t seek_to(struct archive *handle, void *context, la_int64_t offset, int whence)
{
    (void)handle;
    struct feed *feed = context;
    const uint64_t origin = whence == SEEK_END   ? feed->whole.size
                            : whence == SEEK_CUR ? feed->position
                                                 : 0;
    const uint64_t position = origin + (uint64_t)offset;
    if (position > feed->whole.size) {
        feed->is_dry = true;
        return ARCHIVE_FATAL;
    }
    move_to(feed, position);
    return (la_int64_t)position;
}

static int enable_format(const struct feed *feed)
{
    const struct libarchive *library = feed->library;
    switch (feed->kind) {
    case ARCHIVE_KIND_TAR: /* with the option, it reads on through archives that `cat` has joined */
        return library->archive_read_support_format_tar(feed->handle) ||
               library->archive_read_set_options(feed->handle,
                                                 "read_concatenated_archives,!mac-ext");
    case ARCHIVE_KIND_ZIP:
        return library->archive_read_support_format_zip_streamable(feed->handle);
    case ARCHIVE_KIND_7Z:
        return library->archive_read_support_format_7zip(feed->handle);
    case ARCHIVE_KIND_CPIO:
        return library->archive_read_support_format_cpio(feed->handle);
    case ARCHIVE_KIND_AR:
        return library->archive_read_support_format_ar(feed->handle);
    case ARCHIVE_KIND_NONE:
        break;
    }
    return library->archive_read_support_filter_compress(feed->handle) ||
           library->archive_read_support_format_raw(feed->handle);
}

bool feed_open(struct feed *feed, struct source *bytes, struct region whole, enum archive_kind kind,
               char failure[SOURCE_FAILURE_MAX])
{
    snprintf(failure, SOURCE_FAILURE_MAX, "%s", strerror(ENOMEM));
    *feed = (struct feed){.library = libarchive_load(failure),
                          .kind = kind,
                          .bytes = peek_open(bytes),
                          .whole = whole};
    if (feed->library && feed->bytes)
        feed->handle = feed->library->archive_read_new();
    if (!feed->handle)
        return false;

    if (whole.size > 0)
        feed->library->archive_read_set_seek_callback(feed->handle, seek_to);
    if (enable_format(feed) == ARCHIVE_OK &&
        feed->library->archive_read_open2(feed->handle, feed, NULL, give_bytes, skip_bytes, NULL) ==
            ARCHIVE_OK)
        return true;
    feed_explain(feed, failure);
    return false;
}

void feed_close(struct feed *feed)
{
    if (feed->handle)
        feed->library->archive_read_free(feed->handle);
    if (feed->bytes)
        source_close(&feed->bytes->source);
}

uint64_t feed_used(const struct feed *feed)
{
    return (uint64_t)feed->library->archive_filter_bytes(feed->handle, 0);
}

void feed_explain(const struct feed *feed, char failure[SOURCE_FAILURE_MAX])
{
    const char *format = feed->kind == ARCHIVE_KIND_NONE ? ".Z" : archive_kind_name(feed->kind);
    const char *said = feed->library->archive_error_string(feed->handle);
    if (feed->failure)
        snprintf(failure, SOURCE_FAILURE_MAX, "%s", feed->failure);
    else if (feed->is_dry && feed->kind != ARCHIVE_KIND_7Z && feed->kind != ARCHIVE_KIND_NONE)
        snprintf(failure, SOURCE_FAILURE_MAX, "the %s archive is cut short", format);
    else if (said)
        snprintf(failure, SOURCE_FAILURE_MAX, "cannot read %s data: %.*s", format,
                 (int)strcspn(said, "\n"), said);
    else
        snprintf(failure, SOURCE_FAILURE_MAX, "the %s data is damaged or cut short", format);
}

bool feed_drain(struct feed *feed, uint64_t offset)
{
    uint8_t bits = 0;
    const void *bytes = NULL;
    do {
        const uint64_t unseen =
            min_u64(saturating_subtract(feed->position, offset), feed->last.length);
        for (size_t i = feed->last.length - (size_t)unseen; i < feed->last.length; i++)
            bits |= feed->last.bytes[i];
    } while (give_bytes(NULL, feed, &bytes) > 0);
    return bits == 0;
}

#endif
