/* Context is printed lazily. The lines before a selected one are found by going back from it, no
 * further than what was printed last. The lines after it are a debt, paid when the scan reaches the
 * next selected line or the end of a window.
 *
 * A line outside the range goes through the motions unprinted, so that its neighbours inside come
 * out as they do in a search of the whole file. */
#include "search/select/context.h"

struct context context_begin(struct line_report *report)
{
    return (struct context){.report = report,
                            .printed_end = report->pass->start,
                            .printed_index = report->pass->counter.terminators};
}

static void note_printed(struct context *context, const struct line *line)
{
    context->printed_end = line->end + 1;
    context->printed_index = line->index + 1;
    context->has_printed = true;
}

/* Prints the line that starts at `*start`, and steps over it. False if it is withheld. */
static bool print_next(struct context *context, uint64_t *start, uint64_t index, uint64_t limit)
{
    const uint64_t end = text_line_end(&context->report->pass->reader->text, *start, limit);
    const struct line line = {*start, end, index, .is_terminated = end < limit};
    const bool is_printed = line_report_context(context->report, &line);
    if (is_printed)
        note_printed(context, &line);
    *start = end + 1;
    return is_printed;
}

void context_catch_up(struct context *context, uint64_t limit)
{
    context->has_printed |= context->owed > 0;
    for (uint64_t start = context->printed_end; context->owed > 0 && start < limit;)
        context->owed =
            print_next(context, &start, context->printed_index, limit) ? context->owed - 1 : 0;
}

static uint64_t find_start(const struct context *context, uint64_t line_start, uint64_t *lines)
{
    const struct pass *pass = context->report->pass;
    struct text *text = &pass->reader->text;
    const uint64_t gone = reader_can_seek(pass->reader) ? 0 : text->held.start;
    *lines = pass->criteria->before_context;
    return text_lines_back(text, max_u64(context->printed_end, gone), line_start, lines);
}

uint64_t context_start(const struct context *context, uint64_t line_start)
{
    uint64_t lines = 0;
    return find_start(context, line_start, &lines);
}

/* Prints what comes between the last group and this line. False if that is too much to hold. */
static bool open_group(struct context *context, const struct line *line)
{
    context_catch_up(context, line->start);
    uint64_t lines = 0;
    uint64_t start = find_start(context, line->start, &lines);
    if (!pass_may_hold(context->report->pass, line->end - start))
        return false;
    if (!context->has_printed || start != context->printed_end)
        line_report_separate(context->report, start);

    /* Before a last line that has no terminator, GNU grep forgets the lines that it withheld. */
    if (!line->is_terminated) {
        context->printed_end = start;
        context->printed_index = line->index - lines;
    }
    for (; lines > 0 && start < line->start; lines--)
        print_next(context, &start, line->index - lines, line->start);
    return true;
}

void context_select(struct context *context, const struct line *line)
{
    const struct criteria *criteria = context->report->pass->criteria;
    const bool continues_run = criteria->invert && line->start == context->selected_end &&
                               line->start > 0 && line->is_terminated;
    if (!continues_run && !open_group(context, line))
        return;
    const bool is_printed = line_report_select(context->report, line);
    if (is_printed)
        note_printed(context, line);
    const bool owes = is_printed || context_may_look_far_back(criteria, line->start);
    context->owed = owes && !pass_has_failed(context->report->pass) ? criteria->after_context : 0;
    context->selected_end = line->end + 1;
}
