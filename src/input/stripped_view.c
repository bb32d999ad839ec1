/* A view is two sources: a part of the file, without the text of the lines that cannot match, and
 * above it the source that strips. */
#include "input/stripped_view.h"

#include "base/bits.h"
#include "input/decode/escapes.h"
#include "input/decode/gap_map.h"

#include <errno.h>
#include <stdlib.h>

enum { LEAST_READ = 4 * KIB };

struct file_part {
    struct source source;
    const struct input *file;
    struct view_range range;
    uint8_t terminator;
    uint64_t offset; /* in the file, of the next read */
    uint64_t removed;
    struct gap_map gaps;
};

struct view {
    struct input input; /* first, so that the view can be freed through it */
    struct file_part part;
};

/* One read's bytes, as they are moved down over those that are dropped. */
struct compaction {
    uint8_t *bytes;
    size_t length;
    size_t kept;
    size_t done;
};

static void keep_until(struct compaction *read, size_t end)
{
    memmove(read->bytes + read->kept, read->bytes + read->done, end - read->done);
    read->kept += end - read->done;
    read->done = end;
}

/* Leaves only the terminators of the whole lines before `limit`, or only the last of them. If
 * memory is short, changes nothing. */
static void drop_lines_before(struct file_part *part, struct compaction *read, size_t limit)
{
    struct span lines = {read->bytes + read->done, limit - read->done};
    lines.length = bytes_through_last(lines, part->terminator);
    if (lines.length == 0)
        return;
    const size_t count = part->range.keeps_line_count
                             ? part->range.filter.kernels->count_byte(lines, part->terminator)
                             : 1;
    const uint64_t removed = part->removed + lines.length - count;
    const uint64_t last_terminator = part->offset + read->done + lines.length - 1 - removed;
    if (!gap_map_add(&part->gaps, (struct gap){last_terminator, removed}))
        return;
    memset(read->bytes + read->kept, part->terminator, count);
    read->kept += count;
    read->done += lines.length;
    part->removed = removed;
}

/* Where the line ends that `offset` is in, past its terminator. */
static size_t line_end(const struct file_part *part, struct span bytes, size_t offset)
{
    const size_t length = span_length_before(span_after(bytes, offset), part->terminator);
    return min_size(offset + length + 1, bytes.length);
}

/* `marks` are for the `size` bytes from `start` on. */
static void keep_marked_lines(struct file_part *part, struct compaction *read,
                              const uint64_t *marks, size_t start, size_t size)
{
    while (read->done < start + size) {
        const size_t at = bits_next(marks, max_size(read->done, start) - start, size);
        if (at == size)
            return;
        drop_lines_before(part, read, start + at);
        keep_until(read, line_end(part, (struct span){read->bytes, read->length}, start + at));
    }
}

/* Returns the length that is left. The first and last lines may be incomplete, and so are kept. */
static size_t filter_lines(struct file_part *part, uint8_t *bytes, size_t length)
{
    const struct span all = {bytes, length};
    const size_t end = (size_t)saturating_subtract(length, (uint64_t)2 * BYTES_PADDING);
    const uint64_t from = saturating_subtract(part->range.filters_from, part->offset);
    struct line_filter filter = part->range.filter;
    if (from >= end || !line_filter_narrow(&filter, (struct span){bytes, end}))
        return length;

    const size_t first = line_end(part, all, line_end(part, all, (size_t)from));
    struct compaction read = {bytes, length, first, first};

    /* Vectors load fastest from the start of a cache line, so later steps start at one. */
    for (size_t step = first, size = 0; step < end; step += size) {
        uint64_t marks[LINE_FILTER_STEP / WORD_BITS];
        size =
            min_size(end - step, LINE_FILTER_STEP - (uintptr_t)(bytes + step) % SOURCE_ALIGNMENT);
        line_filter_mark(&filter, (struct span){bytes + step, size}, marks);
        keep_marked_lines(part, &read, marks, step, size);
    }
    drop_lines_before(part, &read, max_size(end, read.done));
    keep_until(&read, length);
    return read.kept;
}

/* Past the likely end, each read is as long as all of them so far. */
static struct source_result read_part(struct source *source, uint8_t *into, size_t capacity,
                                      enum source_blocking blocking)
{
    (void)blocking;
    struct file_part *part = (struct file_part *)source;
    const uint64_t end = part->range.likely_end;
    const uint64_t distance = part->offset < end ? end - part->offset : part->offset - end;
    const size_t room = (size_t)min_u64(capacity, saturating_add(distance, LEAST_READ));
    ssize_t length = 0;
    while ((length = input_read_at(part->file, part->offset, into, room)) < 0)
        if (errno != EINTR)
            return source_fail(source, "%s", strerror(errno));
    const size_t kept = filter_lines(part, into, (size_t)length);
    part->offset += (uint64_t)length;
    return (struct source_result){length > 0 ? SOURCE_OK : SOURCE_END, kept};
}

static uint64_t locate(struct source *source, uint64_t offset)
{
    return offset + gap_map_removed_before(&((struct file_part *)source)->gaps, offset + 1);
}

static void forget(struct source *source, uint64_t offset)
{
    gap_map_forget(&((struct file_part *)source)->gaps, offset);
}

static void close_part(struct source *source)
{
    gap_map_free(&((struct file_part *)source)->gaps);
}

struct input *stripped_view_open(const struct input *file, struct view_range range,
                                 uint8_t terminator, enum isa isa)
{
    static const struct source_methods methods = {
        .read = read_part, .locate = locate, .forget = forget, .close = close_part};
    struct view *view = malloc(sizeof *view);
    if (!view)
        return NULL;
    view->part =
        (struct file_part){{.methods = &methods}, file, range, terminator, .offset = range.start};
    input_open_source(&view->input, &view->part.source, false, file->status.st_mtime);
    view->input.start = range.start;
    const struct escapes_settings escapes = {terminator, true, isa, range.start};
    view->input.decoded = escapes_open(view->input.raw, (struct span){0}, escapes);
    if (view->input.decoded)
        return &view->input;
    free(view);
    return NULL;
}

void stripped_view_close(struct input *view)
{
    if (view)
        input_close(view);
    free(view);
}
