/* libarchive gives a member in blocks, each with its offset. A sparse member has holes between
 * them, which read as zeros. */
#include "input/archive/content.h"

#ifdef HAVE_ARCHIVE

void content_begin(struct content *content, uint64_t least_size)
{
    *content = (struct content){
        .source.methods = content->source.methods, .feed = content->feed, .least_size = least_size};
}

static void fetch_block(struct content *self)
{
    const struct feed *feed = self->feed;
    const void *bytes = NULL;
    size_t length = 0;
    la_int64_t start = 0;
    const int status =
        feed->library->archive_read_data_block(feed->handle, &bytes, &length, &start);

    /* A wrong checksum comes together with the last block, which is still worth searching. */
    if (status != ARCHIVE_EOF && status != ARCHIVE_FATAL && bytes && start >= 0) {
        self->block = (struct span){bytes, length};
        self->block_start = (uint64_t)start;
    }

    /* A .Z file has no mark at its end, so libarchive takes a failed read for that. */
    if (status == ARCHIVE_EOF && !(feed->kind == ARCHIVE_KIND_NONE && feed->failure)) {
        self->status = SOURCE_END;
        self->block_start = self->least_size;
    } else if (status != ARCHIVE_OK) {
        self->status = SOURCE_FAILED;
        self->is_fatal = status == ARCHIVE_FATAL;
        feed_explain(feed, self->source.failure);
    }
}

struct source_result content_read(struct source *source, uint8_t *into, size_t capacity,
                                  enum source_patience patience)
{
    (void)patience;
    struct content *self = (struct content *)source;
    while (self->block.length == 0 && self->status == SOURCE_OK)
        fetch_block(self);

    const uint64_t hole = saturating_subtract(self->block_start, self->position);
    const size_t length = (size_t)min_u64(hole > 0 ? hole : self->block.length, capacity);
    if (length == 0)
        return (struct source_result){self->status, 0};
    if (hole > 0) {
        memset(into, 0, length);
    } else {
        memcpy(into, self->block.bytes, length);
        self->block = span_after(self->block, length);
    }
    self->position += length;
    return (struct source_result){SOURCE_OK, length};
}

#endif
