/* Context is printed lazily. The lines before a selected one are found by going back from it, no
 * further than what was printed last. The lines after it are a debt, paid when the scan reaches the
 * next selected line or the end of a window. */
#include "search/select/line_report.h"

#include "base/utf8.h"

struct line_report line_report_begin(struct pass *pass)
{
    return (struct line_report){
        .pass = pass,
        .matches.pass = pass,
        .backlog = {pass->keeps_last, pass->criteria->before_context, pass_look_back(pass),
                    pass->criteria->lists_matches},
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

/* How far the text from `start` is known to be fit. */
static uint64_t fit_until(const struct line_report *report, uint64_t start)
{
    return start >= report->fit_start && start < report->fit_end ? report->fit_end : start;
}

void line_report_judge_open_line(struct line_report *report, uint64_t start, uint64_t end)
{
    if (report->unfit_end > start)
        return;
    const struct span last = text_get(&report->pass->reader->text, end - UTF8_MAX, end);
    end -= last.length - utf8_whole_length(last);
    if (pass_judge(report->pass, fit_until(report, start), end) == FIT_TO_PRINT) {
        report->fit_start = start;
        report->fit_end = end;
    } else {
        report->unfit_end = end;
    }
}

/* Where only the empty pattern matches, or under -v, a selected line or record is one match. */
static void count_matchless_line(struct pass *pass, const struct line *line)
{
    if (pass->criteria->counts_real_matches)
        return;
    pass->tally.matches++;
    if (pass->criteria->tallied_patterns > 0) {
        const size_t pattern = matcher_first_empty(pass->criteria->clauses[0].matcher);
        pass_report_match(pass, line, &(struct match){line->start, 0, (uint32_t)pattern});
    }
}

static uint64_t report_matches(struct line_report *report, const struct line *line)
{
    if (report->pass->criteria->spans_lines)
        return spanning_matches_report(&report->spanning, report->pass, line);
    line_matches_report(&report->matches, line);
    return report->matches.count;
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
    const uint64_t matches = has_matches ? report_matches(report, line) : 0;
    if (formatter && formatter->end_line)
        formatter->end_line(&pass->printer, line);
    pass_end_item(pass);

    if (line->is_selected && matches > 0)
        pass->tally.matches += matches;
    else if (line->is_selected && !report->is_in_record)
        count_matchless_line(pass, line);
    return !(has_matches && report->matches.is_abandoned);
}

static bool is_holding_back(const struct line_report *report)
{
    return report->backlog.most_units > 0;
}

static void hold_back(struct line_report *report, const struct line *line)
{
    const bool opens_unit = line->is_selected && !(report->is_in_record && report->record_has_line);
    if (!backlog_add(&report->backlog, &report->pass->reader->text, line, opens_unit))
        reader_fail(report->pass->reader, "memory exhausted");
}

/* False if the line is withheld. A line that is not ours goes through the motions, so that its
 * neighbours in the range come out as they do in a search of the whole file. */
ALWAYS_INLINE bool print_line_if(struct line_report *report, const struct line *line, bool is_ours)
{
    struct pass *pass = report->pass;
    const struct formatter *formatter = pass->criteria->formatter;
    const uint64_t judged_to = fit_until(report, line->start);
    const bool needs_judging = judged_to < line->end && pass->criteria->hides_binary &&
                               formatter->end_line && !is_holding_back(report);
    enum fitness fitness = needs_judging ? pass_judge(pass, judged_to, line->end) : FIT_TO_PRINT;
    if (is_ours && fitness != FIT_TO_PRINT)
        pass->tally.hid_text = true;
    else if (is_ours && is_holding_back(report))
        hold_back(report, line);
    else if (is_ours && !pass_has_failed(pass))
        fitness = format_line(report, line) ? FIT_TO_PRINT : UNFIT_ENCODING;
    if (fitness == UNFIT_ENCODING)
        return false;
    report->printed_end = line->end + 1;
    report->printed_index = line->index + 1;
    report->has_printed = true;
    return true;
}

static bool print_line(struct line_report *report, const struct line *line)
{
    return print_line_if(report, line, pass_has_in_range(report->pass, line->start));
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
static void separate(const struct line_report *report, uint64_t group_start)
{
    struct pass *pass = report->pass;
    const struct formatter *formatter = pass->criteria->formatter;
    const bool is_ours = pass_has_in_range(pass, group_start);
    const bool is_before_range = pass->follows_groups && group_start < pass->reader->range.start;
    if (!formatter || !formatter->separate_groups || is_holding_back(report) ||
        (!is_ours && !is_before_range))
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
        separate(report, start);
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
    if (pass_has_in_range(pass, line->start)) {
        pass->tally.selected++;
        pass->resume = line->end + line->is_terminated;
    }
}

void line_report_open_record(struct line_report *report, uint64_t start)
{
    separate(report, start);
    report->is_in_record = true;
    report->record_has_line = false;
    report->matches_before_record = report->pass->tally.matches;
}

void line_report_record_line(struct line_report *report, const struct line *line)
{
    print_line_if(report, line, true);
    report->record_has_line = true;
}

void line_report_close_record(struct line_report *report)
{
    struct pass *pass = report->pass;
    if (report->is_in_record && !is_holding_back(report) &&
        pass->tally.matches == report->matches_before_record)
        count_matchless_line(pass, &(struct line){.start = report->printed_end});
    report->is_in_record = false;
}

static void print_held_line(struct line_report *report, struct held_line *held, bool is_first)
{
    struct pass *pass = report->pass;
    pass->reader->text.held = held->text.held;
    pass->printer.text = &held->text;
    if (pass->criteria->log.records != RECORDS_NONE && held->opens_unit) {
        line_report_close_record(report);
        line_report_open_record(report, held->line.start);
    } else if (pass->criteria->has_context &&
               (is_first || held->line.start != report->printed_end)) {
        separate(report, held->line.start);
    }
    line_report_record_line(report, &held->line);
    report->printed_end = held->line.end + 1;
}

/* What was found before a failure is printed too, so the failure waits. */
static void print_backlog(struct line_report *report)
{
    struct pass *pass = report->pass;
    struct reader *reader = pass->reader;
    const struct window held = reader->text.held;
    const char *failure = reader->failure;
    pass->tally.selected = min_u64(pass->tally.selected, report->backlog.most_units);
    report->backlog.most_units = 0;
    report->is_in_record = false;
    reader->failure = NULL;
    for (bool is_first = true; report->backlog.first; is_first = false) {
        print_held_line(report, report->backlog.first, is_first);
        backlog_drop_first(&report->backlog);
    }
    reader->text.held = held;
    reader->failure = failure ? failure : reader->failure;
    pass->printer.text = &reader->text;
    line_report_close_record(report);
}

void line_report_end(struct line_report *report, const struct selector *selector)
{
    if (is_holding_back(report))
        print_backlog(report);
    spanning_matches_free(&report->spanning);
    timeline_finish(&report->pass->timeline);
    report->pass->tally.saw_match = selector->saw_match;
}
