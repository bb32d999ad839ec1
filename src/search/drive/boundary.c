/* A range starts at some byte, but its lines and matches depend on the text before it. So the
 * reader starts a little earlier, and the scan at the nearest place from which it will find just
 * what a scan of the whole would. Anything found outside the range is not reported. */
#include "search/drive/boundary.h"

#include "search/drive/overlaps.h"

enum {
    CONTEXT_LOOK_BACK = 2 * KIB, /* read before a chunk, for the lines whose context may reach it */
    LONGEST_STRIPPED_LOOK_BACK = 4 * MIB, /* which is held in memory */
};

struct seek {
    struct task *task;
    struct pass *pass; /* the task's */
    struct range range;
    bool is_ambiguous;
};

static void limit_reader(const struct seek *seek)
{
    const struct criteria *criteria = seek->pass->criteria;
    struct read_range range = {.start = seek->range.start, .end = seek->range.end};
    if (seek->range.cut == CUT_AT_LINES) {
        const uint64_t context = criteria->before_context;
        range.lines =
            criteria->log.records != RECORDS_NONE ? UNLIMITED : saturating_add(context, 1);
        range.overrun = criteria->spans_lines ? criteria->reach : 0;
        range.slack = context * seek->task->haystack->kind.line_length;
    } else if (seek->range.cut == CUT_AT_MATCHES) {
        range.slack = criteria->reach;
    }
    reader_limit(seek->pass->reader, range);
}

static void seek_reader(const struct seek *seek, uint64_t offset)
{
    const struct task *task = seek->task;
    reader_seek(seek->pass->reader, task->input, task->haystack->kind.is_binary,
                max_u64(offset, task->input->start));
    limit_reader(seek);
}

static bool read_until(struct pass *pass, uint64_t offset)
{
    while (pass->reader->window.end < offset)
        if (!pass_advance(pass, 0))
            return false;
    return true;
}

/* Reads on to the range's first line. False if it has none. */
static bool find_first_line(struct pass *pass, bool keeps_text)
{
    struct reader *reader = pass->reader;
    const struct window *window = &reader->window;
    for (uint64_t searched = window->start;;) {
        if (reader->range.start <= reader->text.start) {
            pass->start = reader->text.start;
            return pass->start < reader->range.end;
        }
        const uint64_t from = max_u64(reader->range.start - 1, searched);
        const uint64_t limit = min_u64(window->end, saturating_subtract(reader->range.end, 1));
        const uint64_t end = from < limit ? text_line_end(&reader->text, from, limit) : limit;
        pass->start = end + 1;
        if (end < limit)
            return true;
        if (window->end >= reader->range.end)
            return false;
        if (pass->criteria->numbers_lines && window->end > pass->counter.offset)
            line_counter_move(&pass->counter, window->end);
        searched = saturating_subtract(window->end, 1);
        if (!pass_advance(pass, keeps_text ? 0 : searched))
            return false;
    }
}

/* Goes back far enough to know what context the first line has, whether it starts a group, and
 * whether a match reaches it from the lines before. */
static void back_up(struct pass *pass)
{
    struct text *text = &pass->reader->text;
    const struct criteria *criteria = pass->criteria;
    const uint64_t entries = criteria->has_context ? saturating_add(criteria->after_context, 1) : 0;
    pass->start = pass_entries_back(pass, text->start, pass->start, entries);
    if (criteria->spans_lines && pass->start > text->start)
        pass->start = text_line_start(
            text, text->start,
            max_u64(text->start, saturating_subtract(pass->start, criteria->reach)));
}

static bool find_clean_start(struct pass *pass)
{
    read_until(pass, pass->start + pass->criteria->reach);
    pass->start = overlaps_clean_start(pass, &pass->reader->window, pass->start);
    return pass->start != READER_NO_END;
}

static bool start_at_line(const struct seek *seek)
{
    struct pass *pass = seek->pass;
    if (!find_first_line(pass, false))
        return false;
    back_up(pass);
    if (pass->start < pass->reader->text.held.start && !pass->reader->failure)
        seek_reader(seek, pass->start);
    return true;
}

static bool start_between_matches(struct seek *seek)
{
    struct pass *pass = seek->pass;
    if (seek->range.start_is_clean || pass->criteria->choice != MATCH_LEFTMOST_LONGEST ||
        find_clean_start(pass))
        return read_until(pass, pass->start);
    if (seek->task->is_chunk) {
        seek->is_ambiguous = true;
        return false;
    }
    pass->start = pass->reader->text.start;
    seek_reader(seek, pass->start);
    return true;
}

/* Goes back for the occurrences that the cut runs through. */
static bool start_inside_line(struct pass *pass)
{
    struct text *text = &pass->reader->text;
    if (!read_until(pass, pass->start))
        return false;
    const uint64_t floor = saturating_subtract(pass->start, pass->criteria->reach);
    pass->start = text_line_start(text, max_u64(floor, text->start), pass->start);
    return true;
}

/* How many bytes to read before a range. Usually that is all that its start depends on. */
static uint64_t usual_look_back(const struct criteria *criteria, const struct range *range,
                                uint64_t line_length)
{
    if (range->cut == CUT_AT_LINES)
        return criteria->has_context || criteria->spans_lines
                   ? CONTEXT_LOOK_BACK + criteria->reach + criteria->after_context * line_length
                   : RECORD_RULE_LOOK_BACK;
    return criteria->reach +
           (range->cut == CUT_AT_MATCHES ? overlaps_look_back(criteria) : criteria->reach);
}

/* Starts reading a seekable file a little before the range. */
static bool seek_in_file(struct seek *seek)
{
    struct pass *pass = seek->pass;
    const struct range *range = &seek->range;
    seek_reader(seek, saturating_subtract(range->start,
                                          usual_look_back(pass->criteria, range,
                                                          seek->task->haystack->kind.line_length)));
    pass->counter.offset = seek->task->reported_to = pass->start =
        max_u64(range->start, pass->reader->text.start);
    if (!pass_advance(pass, 0))
        return false;
    if (!pass->printer.relative_numbers)
        task_publish_lines(seek->task);

    if (range->cut == CUT_AT_LINES)
        return start_at_line(seek);
    return range->cut == CUT_AT_MATCHES ? start_between_matches(seek) : start_inside_line(pass);
}

static void open_stripped_view(const struct seek *seek, uint64_t offset)
{
    struct pass *pass = seek->pass;
    const struct task *task = seek->task;
    struct view_range range = {offset, seek->range.end, .filters_from = seek->range.start,
                               .keeps_line_count = pass->criteria->numbers_lines};
    if (task->haystack->route.filters_lines)
        range.filter = task->context.run->plan.line_filter;
    reader_seek_stripped(pass->reader, task->input, range);
    limit_reader(seek);
    line_times_restart(&pass->times);
    pass->start = seek->task->reported_to = offset;
}

/* True if the stripped view starts early enough. The view's first line may have been entered in the
 * middle, so all that the pass depends on must lie after that line. */
static bool starts_early_enough(struct pass *pass)
{
    struct text *text = &pass->reader->text;
    const uint64_t second_line = text_line_end(text, text->start, pass->start) + 1;
    if (pass->start <= second_line || !(pass->criteria->needs & NEED_TIME))
        return pass->start > second_line;
    line_times_cover(&pass->times, pass->start);
    return pass->times.last.exists && pass->times.last.line >= second_line;
}

/* Stripped text is a stream, which cannot go back. So the view is reopened earlier and earlier,
 * until it starts early enough. */
static bool seek_in_stripped_file(struct seek *seek)
{
    struct task *task = seek->task;
    struct pass *pass = seek->pass;
    const struct range *range = &seek->range;
    const uint64_t floor = task->input->start;
    const bool looks_back = pass->criteria->needs & OTHER_LINE_NEEDS;
    uint64_t look_back = usual_look_back(pass->criteria, range, task->haystack->kind.line_length);
    for (; look_back <= LONGEST_STRIPPED_LOOK_BACK; look_back *= 8) {
        const uint64_t wanted = max_u64(floor, saturating_subtract(range->start, look_back));
        const uint64_t offset =
            line_times_can_start_at(&pass->times, wanted - floor) ? wanted : floor;
        open_stripped_view(seek, offset);
        pass->counter.offset = READER_NO_END; /* nothing is counted on the way */
        if (!find_first_line(pass, looks_back))
            return false;
        pass->counter.offset = pass->start;
        pass->counter.terminators =
            pass->start > offset &&
            text_file_line_offset(&pass->reader->text, pass->start) > range->start;
        back_up(pass);
        if (offset == floor || !looks_back || starts_early_enough(pass))
            return true;
    }
    seek->is_ambiguous = task->is_chunk;
    open_stripped_view(seek, floor);
    pass->counter.offset = floor;
    pass->counter.terminators = pass->printer.lines_before = 0;
    return !seek->is_ambiguous;
}

static bool find_start(struct seek *seek)
{
    struct pass *pass = seek->pass;
    const struct range *range = &seek->range;
    const struct input *input = seek->task->input;
    const bool is_stripped = seek->task->haystack->kind.is_stripped;
    const bool seeks = seek->task->haystack->route.seeks;
    if (is_stripped && seeks)
        return seek_in_stripped_file(seek);
    if (is_stripped)
        open_stripped_view(seek, input->start);
    else if (!range->is_opened || (range->start > 0 && seeks))
        return seek_in_file(seek);

    if (input->is_mapped)
        seek_reader(seek, 0); /* so that the head is mapped too */
    else
        limit_reader(seek);
    pass->counter.offset = pass->start = pass->reader->text.start;

    /* What comes before a range in a stream is scanned too, if the lines in it depend on that. */
    return range->cut == CUT_AT_MATCHES || pass->criteria->needs & OTHER_LINE_NEEDS ||
           find_first_line(pass, false);
}

enum boundary_result boundary_seek(struct task *task, struct range range)
{
    struct seek seek = {.task = task, .pass = &task->pass, .range = range};
    if (find_start(&seek))
        return BOUNDARY_FOUND;
    return seek.is_ambiguous ? BOUNDARY_AMBIGUOUS : BOUNDARY_NONE;
}
