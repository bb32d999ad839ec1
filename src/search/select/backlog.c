/* What --last prints is the end of what a plain search would print. So the search runs as usual,
 * and its lines come here in place of the formatter, new ones pushing out the old. */
#include "search/select/backlog.h"

#include "base/bytes.h"

#include <stdlib.h>

static struct span read_held(struct text *text, uint64_t start, uint64_t end)
{
    const struct window *held = &text->held;
    if (start < held->start || start >= held->end)
        return span_of_string("");
    return window_span(held, start, min_u64(end, held->end));
}

static uint64_t locate(struct text *text, uint64_t offset, bool is_line_start)
{
    const struct held_line *held = (struct held_line *)text;
    return is_line_start ? held->file_offset : held->file_offsets[offset - held->line.start];
}

static struct held_line *copy_line(const struct backlog *backlog, struct text *text,
                                   const struct line *line)
{
    const uint64_t gone = min_u64(text->held.start, line->start);
    const uint64_t start = max_u64(gone, saturating_subtract(line->start, backlog->margin));
    const uint64_t end = min_u64(line->end + 1 + backlog->margin, text->held.end);
    const uint64_t places =
        text->locate && backlog->locates_matches ? line->end - line->start + 1 : 0;
    const uint64_t size =
        sizeof(struct held_line) + places * sizeof(uint64_t) + end - start + BYTES_PADDING;
    struct held_line *held = size < SIZE_MAX / 2 ? malloc((size_t)size) : NULL;
    if (!held)
        return NULL;

    uint8_t *bytes = (uint8_t *)(held->file_offsets + places);
    *held = (struct held_line){
        .text = {{bytes, start, start, text->held.final && end == text->held.end},
                 text->start,
                 text->terminator,
                 read_held,
                 .locate = text->locate ? locate : NULL},
        .line = *line,
        .file_offset = text_file_line_offset(text, line->start),
    };
    for (uint64_t i = 0; i < places; i++)
        held->file_offsets[i] = text_file_offset(text, line->start + i);
    for (struct span part; text_next(text, &held->text.held.end, end, &part); bytes += part.length)
        memcpy(bytes, part.bytes, part.length);
    return held;
}

void backlog_drop_first(struct backlog *backlog)
{
    struct held_line *first = backlog->first;
    backlog->first = first->next;
    free(first);
}

static void drop_oldest_unit(struct backlog *backlog)
{
    struct held_line *held = backlog->oldest_unit;
    for (; held && (held == backlog->oldest_unit || !held->opens_unit); held = held->next) {
        held->line.is_selected = held->opens_unit = false;
        backlog->lines_before_oldest++;
    }
    backlog->oldest_unit = held;
    backlog->units--;
    while (backlog->first && backlog->lines_before_oldest > backlog->before_context) {
        backlog_drop_first(backlog);
        backlog->lines_before_oldest--;
    }
}

bool backlog_add(struct backlog *backlog, struct text *text, const struct line *line,
                 bool opens_unit)
{
    struct held_line *held = copy_line(backlog, text, line);
    if (!held)
        return false;
    held->opens_unit = opens_unit;
    *(backlog->first ? &backlog->last->next : &backlog->first) = held;
    backlog->last = held;

    if (!backlog->oldest_unit && opens_unit)
        backlog->oldest_unit = held;
    backlog->lines_before_oldest += !backlog->oldest_unit;
    backlog->units += opens_unit;
    if (backlog->units > backlog->most_units)
        drop_oldest_unit(backlog);
    return true;
}
