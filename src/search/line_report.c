#include "search/line_report.h"

#include "output/json.h"

struct line_report line_report_begin(struct pass *pass)
{
    return (struct line_report){
        .pass = pass,
        .hits.pass = pass,
        .printed_end = pass->start,
        .printed_index = pass->terminators,
    };
}

void line_report_judge_ahead(struct line_report *report, uint64_t start, uint64_t end)
{
    if (pass_judge(report->pass, start, end) == FIT_TO_PRINT) {
        report->fit_start = start;
        report->fit_end = end;
    }
}

ALWAYS_INLINE bool is_in_range(const struct pass *pass, uint64_t line_start)
{
    return line_start >= pass->reader->range.start && line_start < pass->reader->range.end;
}

/* Where only the empty pattern matches, or under -v, a selected line counts as one match. */
static void count_hitless_line(struct pass *pass, const struct line *line)
{
    pass->tally.matches += pass->plan->report != REPORT_JSON;
    if (pass->plan->report == REPORT_COUNT_EACH) {
        const size_t pattern = matcher_first_empty(pass->plan->clauses[0].matcher);
        pass_report_match(pass, line, &(struct match){line->start, 0, (uint32_t)pattern});
    }
}

/* False if it was given up halfway. */
ALWAYS_INLINE bool format_line(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    const struct plan *plan = pass->plan;
    const struct formatter *formatter = plan->formatter;
    atomic_bool *has_begun = &pass->subject->has_json_begun;
    pass_await_numbering(pass);
    if (plan->report == REPORT_JSON &&
        (pass->is_piece ? pass_is_first_to(pass, has_begun) : !atomic_exchange(has_begun, true)))
        json_begin_file(&pass->printer);

    const bool has_hits = plan->lists_hits && line->is_selected != plan->settings->invert;
    if (formatter && formatter->begin_line)
        formatter->begin_line(&pass->printer, line);
    if (has_hits)
        line_hits_report(&report->hits, line);
    if (formatter && formatter->end_line)
        formatter->end_line(&pass->printer, line);

    if (line->is_selected && has_hits && report->hits.count > 0)
        pass->tally.matches += report->hits.count;
    else if (line->is_selected)
        count_hitless_line(pass, line);
    return !(has_hits && report->hits.is_abandoned);
}

/* False if the line is withheld. A line outside the range goes through the motions, so that its
 * neighbours inside come out as they do in a search of the whole file. */
static bool print_line(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    const struct formatter *formatter = pass->plan->formatter;
    const bool needs_judging = pass->plan->prints_text && formatter && formatter->end_line &&
                               (line->start < report->fit_start || line->end > report->fit_end);
    enum fitness fitness = needs_judging ? pass_judge(pass, line->start, line->end) : FIT_TO_PRINT;
    if (is_in_range(pass, line->start)) {
        if (fitness != FIT_TO_PRINT)
            pass->tally.hid_text = true;
        else if (!pass_has_failed(pass))
            fitness = format_line(report, line) ? FIT_TO_PRINT : UNFIT_ENCODING;
    }
    if (fitness == UNFIT_ENCODING)
        return false;
    report->printed_end = line->end + 1;
    report->printed_index = line->index + 1;
    report->has_printed = true;
    return true;
}

static struct line context_line(struct pass *pass, uint64_t start, uint64_t index, uint64_t limit)
{
    const uint64_t end = text_line_end(&pass->reader->text, start, limit);
    return (struct line){start, end, index, .is_terminated = end < limit};
}

void line_report_catch_up(struct line_report *report, uint64_t limit)
{
    report->has_printed |= report->context_owed > 0;
    while (report->context_owed > 0 && report->printed_end < limit) {
        const struct line line =
            context_line(report->pass, report->printed_end, report->printed_index, limit);
        report->context_owed = print_line(report, &line) ? report->context_owed - 1 : 0;
    }
}

static uint64_t find_context(const struct line_report *report, uint64_t line_start, uint64_t *lines)
{
    const struct pass *pass = report->pass;
    struct text *text = &pass->reader->text;
    const uint64_t gone = pass->subject->input.is_seekable ? 0 : text->held.start;
    *lines = pass->plan->has_context ? pass->plan->settings->before_context : 0;
    return text_lines_back(text, max_u64(report->printed_end, gone), line_start, lines);
}

uint64_t line_report_context_start(const struct line_report *report, uint64_t line_start)
{
    uint64_t lines = 0;
    return find_context(report, line_start, &lines);
}

/* A separator belongs to the range that the group after it starts in. */
static void separate(struct pass *pass, uint64_t group_start)
{
    const bool is_ours = is_in_range(pass, group_start);
    const bool is_before_range =
        pass->plan->settings->range_start > 0 && group_start < pass->reader->range.start;
    if (!pass->printer.style->group_separator || pass->plan->report == REPORT_JSON ||
        (!is_ours && !is_before_range))
        return;
    if (!pass_is_first_to(pass, &pass->subject->run->has_group) && is_ours)
        printer_group_separator(&pass->printer);
}

/* Prints what comes between the last group and this line. False if that is too much to hold. */
static bool open_group(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    line_report_catch_up(report, line->start);
    uint64_t lines = 0;
    uint64_t start = find_context(report, line->start, &lines);
    if (!pass_may_hold(pass, line->end - start))
        return false;
    if (!report->has_printed || start != report->printed_end)
        separate(pass, start);
    if (!line->is_terminated) { /* GNU grep then holds nothing earlier to look back to */
        report->printed_end = start;
        report->printed_index = line->index - lines;
    }
    for (; lines > 0 && start < line->start; lines--) {
        const struct line context = context_line(pass, start, line->index - lines, line->start);
        print_line(report, &context);
        start = context.end + 1;
    }
    return true;
}

void line_report_select(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    const struct plan *plan = pass->plan;
    const bool continues_run = plan->settings->invert && line->start == report->selected_end &&
                               line->start > 0 && line->is_terminated;
    if (plan->formatter && !pass_may_hold(pass, line->end - line->start))
        return;
    if (plan->has_context && !continues_run && !open_group(report, line))
        return;

    const bool owes = print_line(report, line) || line_report_may_look_far_back(plan, line->start);
    report->context_owed = plan->has_context && owes ? plan->settings->after_context : 0;
    report->selected_end = line->end + 1;
    if (is_in_range(pass, line->start)) {
        pass->tally.selected++;
        pass->resume = line->end + line->is_terminated;
    }
}
