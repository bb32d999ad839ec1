#include "cli/splitter.h"

#include "cli/hex.h"

static bool refuse_size(struct complaint *complaint)
{
    return complain(complaint, "the patterns together exceed the limit of %dM",
                    PATTERNS_MAX_BYTES / MIB);
}

bool splitter_end_line(struct splitter *splitter, struct complaint *complaint)
{
    uint8_t *line = patterns_reserve(splitter->list, splitter->pending);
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
    patterns_commit(splitter->list, length);
    return true;
}

bool splitter_feed(struct splitter *splitter, struct span text, struct complaint *complaint)
{
    while (text.length > 0) {
        const uint8_t *newline = memchr(text.bytes, '\n', text.length);
        const size_t length = newline ? (size_t)(newline - text.bytes) : text.length;
        if (splitter->pending + length > *splitter->room + splitter->drop_cr)
            return refuse_size(complaint);
        uint8_t *line = patterns_reserve(splitter->list, splitter->pending + length);
        memcpy(line + splitter->pending, text.bytes, length);
        splitter->pending += length;
        if (!newline)
            break;
        if (!splitter_end_line(splitter, complaint))
            return false;
        text = span_after(text, length + 1);
    }
    return true;
}
