#include "cli/splitter.h"

#include "cli/hex.h"
#include "cli/trim.h"

static bool refuse_size(struct complaint *complaint)
{
    return complain(complaint, "the patterns together exceed the limit of %dM",
                    PATTERNS_MAX_BYTES / MIB);
}

/* Returns the part of the line that is the pattern. */
static struct span tidy(struct splitter *splitter, struct span line)
{
    splitter->line_count++;
    if (splitter->drop_cr && line.length > 0 && line.bytes[line.length - 1] == '\r')
        line.length--;
    if (splitter->drop_mark)
        line = trim_marks(line);
    if (splitter->trim)
        return trim_line(line);
    if (!splitter->untidiness) {
        splitter->untidiness = trim_find_fault(line);
        splitter->first_untidy_line = splitter->untidiness ? splitter->line_count : 0;
    }
    return line;
}

bool splitter_end_line(struct splitter *splitter, struct complaint *complaint)
{
    uint8_t *line = patterns_reserve(splitter->list, splitter->pending);
    const struct span kept = tidy(splitter, (struct span){line, splitter->pending});
    size_t length = kept.length;
    splitter->pending = 0;
    if (kept.bytes != line)
        memmove(line, kept.bytes, length);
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

static bool append(struct splitter *splitter, struct span text, struct complaint *complaint)
{
    if (splitter->pending + text.length > *splitter->room + splitter->drop_cr)
        return refuse_size(complaint);
    uint8_t *line = patterns_reserve(splitter->list, splitter->pending + text.length);
    memcpy(line + splitter->pending, text.bytes, text.length);
    splitter->pending += text.length;
    return true;
}

bool splitter_feed(struct splitter *splitter, struct span text, struct complaint *complaint)
{
    while (text.length > 0) {
        const size_t length = splitter->multiline ? text.length : span_length_before(text, '\n');
        if (!append(splitter, (struct span){text.bytes, length}, complaint))
            return false;
        if (length == text.length)
            break;
        if (!splitter_end_line(splitter, complaint))
            return false;
        text = span_after(text, length + 1);
    }
    return true;
}

bool splitter_end_file(struct splitter *splitter, struct complaint *complaint)
{
    if (splitter->pending == 0)
        return true;
    const uint8_t *line = patterns_reserve(splitter->list, splitter->pending);
    splitter->pending -= line[splitter->pending - 1] == '\n';
    return splitter_end_line(splitter, complaint);
}
