#include "cli/splitter.h"

#include "base/memory.h"
#include "cli/hex.h"

static bool refuse_size(struct complaint *complaint)
{
    return complain(complaint, "the patterns together exceed the limit of %dM",
                    PATTERNS_MAX_BYTES / MIB);
}

/* Where the unfinished line starts, with room for `more` bytes of it. */
static uint8_t *reserve(struct splitter *splitter, size_t more)
{
    struct patterns *list = splitter->list;
    const size_t used = patterns_joined(list).length;
    const size_t needed = used + splitter->pending + more;
    if (!list->bytes || needed > list->byte_capacity)
        list->bytes = memory_grow(list->bytes, &list->byte_capacity, needed, 1);
    return list->bytes + used;
}

/* Makes a pattern of the `length` bytes that follow the last one. */
static void close_pattern(struct patterns *list, size_t length)
{
    const size_t start = patterns_joined(list).length;
    if (list->count + 2 > list->bound_capacity)
        list->bounds =
            memory_grow(list->bounds, &list->bound_capacity, list->count + 2, sizeof *list->bounds);
    list->bounds[list->count] = (uint32_t)start;
    list->bounds[++list->count] = (uint32_t)(start + length);
    list->empty_count += length == 0;
}

bool splitter_end_line(struct splitter *splitter, struct complaint *complaint)
{
    uint8_t *line = reserve(splitter, 0);
    size_t length = splitter->pending;
    splitter->pending = 0;
    if (splitter->drop_cr && length > 0 && line[length - 1] == '\r')
        length--;
    if (splitter->hex && !hex_decode(line, &length, complaint))
        return false;

    /* Even a line that is skipped costs a byte, so that an endless stream of them is refused. */
    const size_t cost = max_size(length, 1);
    if (cost > *splitter->room)
        return refuse_size(complaint);
    *splitter->room -= cost;

    if (length == 0 && splitter->skip_empty)
        return true;
    if (length == 0 && splitter->hex)
        return complain(complaint, "--hex: a pattern needs at least one byte");
    close_pattern(splitter->list, length);
    return true;
}

bool splitter_feed(struct splitter *splitter, struct span text, struct complaint *complaint)
{
    while (text.length > 0) {
        const uint8_t *newline = memchr(text.bytes, '\n', text.length);
        const size_t length = newline ? (size_t)(newline - text.bytes) : text.length;
        if (splitter->pending + length > *splitter->room + splitter->drop_cr)
            return refuse_size(complaint);
        memcpy(reserve(splitter, length) + splitter->pending, text.bytes, length);
        splitter->pending += length;
        if (!newline)
            break;
        if (!splitter_end_line(splitter, complaint))
            return false;
        text = span_after(text, length + 1);
    }
    return true;
}
