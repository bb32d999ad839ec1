/* Context is printed lazily. The lines before a selected one are found by going back from it, no
 * further than what was printed last. The lines after it are a debt, paid when the scan reaches the
 * next selected line or the end of a window. */
#include "search/select/line_report.h"

struct line_report line_report_begin(struct pass *pass)
{
    return (struct line_report){
        .pass = pass,
        .matches.pass = pass,
        .printed_end = pass->start,
        .printed_index = pass->counter.terminators,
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
static void count_matchless_line(struct pass *pass, const struct line *line)
{
    pass->tally.matches += !pass->criteria->counts_real_matches;
    if (pass->criteria->tallied_patterns > 0) {
        const size_t pattern = matcher_first_empty(pass->criteria->clauses[0].matcher);
        pass_report_match(pass, line, &(struct match){line->start, 0, (uint32_t)pattern});
    }
}

/* False if it was given up halfway. */
ALWAYS_INLINE bool format_line(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    const struct criteria *criteria = pass->criteria;
    const struct formatter *formatter = criteria->formatter;
    pass_begin_item(pass, line->end);

    const bool has_matches = criteria->lists_matches && line->is_selected != criteria->invert;
    if (formatter && formatter->begin_line)
        formatter->begin_line(&pass->printer, line);
    if (has_matches)
        line_matches_report(&report->matches, line);
    if (formatter && formatter->end_line)
        formatter->end_line(&pass->printer, line);
    pass_end_item(pass);

    if (line->is_selected && has_matches && report->matches.count > 0)
        pass->tally.matches += report->matches.count;
    else if (line->is_selected)
        count_matchless_line(pass, line);
    return !(has_matches && report->matches.is_abandoned);
}

/* False if the line is withheld. A line outside the range goes through the motions, so that its
 * neighbours inside come out as they do in a search of the whole file. */
static bool print_line(struct line_report *report, const struct line *line)
{
    struct pass *pass = report->pass;
    const struct formatter *formatter = pass->criteria->formatter;
    const bool needs_judging = pass->criteria->hides_binary && formatter && formatter->end_line &&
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
    const uint64_t gone = reader_can_seek(pass->reader) ? 0 : text->held.start;
    *lines = pass->criteria->has_context ? pass->criteria->before_context : 0;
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
    const struct formatter *formatter = pass->criteria->formatter;
    const bool is_ours = is_in_range(pass, group_start);
    const bool is_before_range = pass->follows_groups && group_start < pass->reader->range.start;
    if (!formatter->separate_groups || (!is_ours && !is_before_range))
        return;
    const bool begins_file = is_ours && !pass->is_ready_to_print && pass_get_ready_to_print(pass);
    if (!pass->host->is_first(pass, FIRST_GROUP) && is_ours && !begins_file)
        formatter->separate_groups(&pass->printer);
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
    if (!line->is_terminated) { /* GNU grep forgets what it withheld before a last line like this */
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
    const struct criteria *criteria = pass->criteria;
    const bool continues_run = criteria->invert && line->start == report->selected_end &&
                               line->start > 0 && line->is_terminated;
    if (criteria->formatter && !pass_may_hold(pass, line->end - line->start))
        return;
    if (criteria->has_context && !continues_run && !open_group(report, line))
        return;

    const bool owes =
        print_line(report, line) || line_report_may_look_far_back(criteria, line->start);
    report->context_owed = criteria->has_context && owes ? criteria->after_context : 0;
    report->selected_end = line->end + 1;
    if (is_in_range(pass, line->start)) {
        pass->tally.selected++;
        pass->resume = line->end + line->is_terminated;
    }
}
