#include "search/line_walk.h"

#include "base/utf8.h"
#include "search/line_report.h"

/* With this many lines to print from a slice, it is quicker to judge it whole. */
enum { MANY_LINES = 64 };

struct line_walk {
    struct pass *pass;
    struct selector *selector;
    struct line_report report;
    uint64_t line_start; /* of the line that `searched_to` is in */
    uint64_t searched_to;
};

static bool only_counts(const struct pass *pass)
{
    return (!pass->plan->formatter && !pass->plan->lists_hits) || pass_is_silenced(pass);
}

static bool has_enough(const struct pass *pass)
{
    return pass->tally.selected == pass->allowance ||
           (pass_is_silenced(pass) && pass->tally.hid_text);
}

/* `offset` never goes back. */
ALWAYS_INLINE uint64_t find_line_start(struct line_walk *walk, uint64_t offset)
{
    const uint64_t start = text_line_start(&walk->pass->reader->text, walk->searched_to, offset);
    if (start > walk->searched_to)
        walk->line_start = start;
    walk->searched_to = offset;
    return walk->line_start;
}

static void add_lines(struct pass *pass, uint64_t count)
{
    pass->tally.selected += count;
    pass->tally.matches += count;
    if (count > 0 && pass_is_silenced(pass))
        pass->tally.hid_text = true;
}

static void take_line(struct line_walk *walk, uint64_t end, bool is_terminated)
{
    struct pass *pass = walk->pass;
    if (only_counts(pass)) {
        add_lines(pass, 1);
        pass->resume = end + is_terminated;
        return;
    }
    const struct line line = {
        .start = find_line_start(walk, end),
        .end = end,
        .index = pass->plan->numbers_lines ? pass_count_to(pass, end) : 0,
        .is_selected = true,
        .is_terminated = is_terminated,
    };
    walk->line_start = walk->searched_to = end + is_terminated;
    line_report_select(&walk->report, &line);
}

static void take_slice(struct line_walk *walk)
{
    struct pass *pass = walk->pass;
    struct selector *selector = walk->selector;
    if (only_counts(pass)) {
        const size_t count = selector_count(selector);
        if (count < pass->allowance - pass->tally.selected) {
            add_lines(pass, count);
            return;
        }
    }
    const size_t count = selector_list(selector);
    if (count >= MANY_LINES && pass->plan->prints_text)
        line_report_judge_ahead(&walk->report, selector->start + selector->ends[0],
                                selector->start + selector->ends[count - 1]);
    for (size_t i = 0; i < count && !has_enough(pass) && !pass_has_failed(pass); i++)
        take_line(walk, selector->start + selector->ends[i], true);
}

static bool ends_mid_line(const struct pass *pass)
{
    const struct window *window = &pass->reader->window;
    return window->end > pass->start &&
           *window_at(window, window->end - 1) != pass->plan->reading.terminator;
}

static void take_window(struct line_walk *walk)
{
    struct pass *pass = walk->pass;
    const struct window *window = &pass->reader->window;
    while (!has_enough(pass) && !pass_has_failed(pass) && selector_next(walk->selector, window))
        take_slice(walk);
    if (has_enough(pass) || pass_has_failed(pass))
        return;
    const bool one_is_enough = pass->plan->report >= REPORT_FILES_WITH_MATCH;
    if (window->final ? ends_mid_line(pass) && selector_selects_open_line(walk->selector)
                      : one_is_enough && selector_is_sure_of_open_line(walk->selector))
        take_line(walk, window->end, false);
}

/* What the lines still to be printed need, of an input that cannot be read again. */
static uint64_t oldest_needed(struct line_walk *walk, uint64_t end)
{
    struct pass *pass = walk->pass;
    if (!pass->plan->formatter) {
        line_hits_count_ahead(&walk->report.hits, walk->line_start, end);
        return saturating_subtract(end, pass->plan->reach + (size_t)2 * UTF8_MAX);
    }
    const uint64_t start = reader_needs_room(pass->reader)
                               ? line_report_context_start(&walk->report, walk->line_start)
                               : walk->line_start;
    pass_may_hold(pass, end - start);
    return line_report_may_look_far_back(pass->plan, walk->line_start) ? 0 : start;
}

/* Finishes with a window, and returns how much of it the next must keep. */
static uint64_t leave_window(struct line_walk *walk)
{
    struct pass *pass = walk->pass;
    const struct window *window = &pass->reader->window;
    const uint64_t end = has_enough(pass) ? window->end : walk->selector->end;
    const uint64_t matcher_needs = saturating_subtract(end, pass->plan->reach);
    if (only_counts(pass) || pass_has_failed(pass))
        return matcher_needs;
    if (window->final) {
        line_report_catch_up(&walk->report, window->end);
        return end;
    }
    line_report_catch_up(&walk->report, find_line_start(walk, end));
    if (pass->plan->numbers_lines)
        pass_count_to(pass, end);
    if (has_enough(pass) && walk->report.context_owed == 0)
        return end;
    return pass->subject->input.is_seekable ? matcher_needs
                                            : min_u64(matcher_needs, oldest_needed(walk, end));
}

void line_walk(struct pass *pass)
{
    struct line_walk walk = {pass, &pass->worker->selector, line_report_begin(pass), pass->start,
                             pass->start};
    selector_start(walk.selector, pass->start, pass->edges.open_line_matches);
    for (bool goes_on = true; goes_on;) {
        take_window(&walk);
        const uint64_t keep_from = leave_window(&walk);
        const bool owes_context = walk.report.context_owed > 0 && !pass_is_silenced(pass);
        goes_on = (!has_enough(pass) || owes_context) && !pass_has_failed(pass) &&
                  pass_advance(pass, keep_from);
    }
    if (pass->plan->has_context && pass_is_silenced(pass) && pass->tally.hid_text)
        pass_is_first_to(pass, &pass->subject->run->has_group);
}
