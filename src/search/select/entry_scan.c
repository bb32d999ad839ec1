/* The loop over an input's windows:
 *
 *     window --> selector --> cutter --> consumers
 *           slice        bits      entries
 *
 * At the end of each window it brings the line count and the time up to date, and works out how
 * much of the text the next window must keep. */
#include "search/select/entry_scan.h"

#include "search/select/line_cutter.h"
#include "search/select/record_cutter.h"
#include "search/select/record_rule.h"

/* Once a line is sure to be selected, a window that lies wholly inside it need not be matched. */
static void skip_inside_selected_line(const struct cutter *cutter)
{
    struct reader *reader = cutter->pass->reader;
    const uint64_t from = cutter->selector->end;
    const uint64_t end = reader->window.end;
    if (from < end && !cutter->pass->criteria->spans_lines &&
        selector_is_sure_of_open_line(cutter->selector) &&
        text_line_end(&reader->text, from, end) == end)
        selector_skip_to(cutter->selector, end);
}

static void select_in_window(struct cutter *cutter)
{
    struct pass *pass = cutter->pass;
    skip_inside_selected_line(cutter);
    while (selector_next(cutter->selector, &pass->reader->window)) {
        cutter->take_slice(cutter);
        if (cutter->batched > 0)
            cutter_flush(cutter);
        if (cutter_is_over(cutter))
            return;
    }
    cutter->end_window(cutter);
}

/* The offset up to which entries and context can be passed on. Once selection is over the selector
 * stays behind, and only context is left to print. Under -v context shows its matches, which may
 * reach into later lines. */
static uint64_t decided_end(const struct cutter *cutter)
{
    const struct criteria *criteria = cutter->pass->criteria;
    const struct window *window = &cutter->pass->reader->window;
    if (!cutter_is_over(cutter))
        return cutter->selector->end;
    const bool looks_ahead =
        criteria->spans_lines && criteria->invert && criteria->lists_matches && !window->final;
    return max_u64(cutter->selector->end,
                   saturating_subtract(window->end, looks_ahead ? criteria->reach : 0));
}

/* A stream cannot go back for a timestamp, so its last one is noted now. Returns the start of the
 * text that is still needed for that. */
static uint64_t note_last_timestamp(struct cutter *cutter, uint64_t end)
{
    struct pass *pass = cutter->pass;
    if (reader_can_seek(pass->reader))
        return end;
    if (pass->criteria->log.records == RECORDS_BY_TIME)
        line_times_learn_style(&pass->times, cutter->line_start, end);
    if (!(pass->criteria->needs & NEED_TIME))
        return end;
    if (pass_is_sorted_stream(pass))
        time_order_probe(&pass->order, &pass->times, cutter->line_start);
    const uint64_t covered =
        line_times_cover_arrived(&pass->times, cutter->line_start, end, pass->reader->window.final);
    cutter->is_past_end |= pass_is_past_time_range(pass) && cutter->undecided_from == UNLIMITED;
    return covered;
}

/* Returns the start of the text that is kept for the consumers. A file can be read again, so only a
 * little is kept: enough that a short line is not read twice, and cannot change in between. */
static uint64_t end_window_for_consumers(struct cutter *cutter, uint64_t end)
{
    struct pass *pass = cutter->pass;
    struct reader *reader = pass->reader;
    const uint64_t undecided = cutter_is_over(cutter) ? UNLIMITED : cutter->undecided_from;
    const struct scan_position position = {
        reader->window.final ? reader->window.end : min_u64(undecided, cutter->line_start), end};
    uint64_t needed = consumer_end_window(cutter->consumers, position);
    if (pass->criteria->needs & NEED_LINE_TEXT)
        needed = min_u64(needed, position.undecided);
    if (reader->window.final || (cutter_is_over(cutter) && !pass->has_pending_context))
        return end;

    if (pass->criteria->numbers_lines)
        line_counter_move(&pass->counter, min_u64(undecided, end));
    if (reader_can_seek(reader))
        return end - needed <= reader_short_text(reader) ? needed : end;
    pass_may_hold(pass, end - needed);
    return criteria_has_context_quirk(pass->criteria, position.undecided) ? 0 : needed;
}

/* Returns the start of the text that the next window must keep. */
static uint64_t leave_window(struct cutter *cutter)
{
    struct pass *pass = cutter->pass;
    const uint64_t end = decided_end(cutter);
    uint64_t needed = end;
    if (cutter_makes_entries(cutter) && !pass_has_failed(pass)) {
        cutter_flush(cutter);
        cutter_find_line_start(cutter, end);
        needed = note_last_timestamp(cutter, end);
        needed = min_u64(needed, end_window_for_consumers(cutter, end));
        if (!cutter_is_over(cutter))
            needed = min_u64(needed, cutter->unexamined_from);
    }
    return saturating_subtract(needed, pass_look_back(pass) + RECORD_RULE_LOOK_BACK);
}

static void skip_hole(struct cutter *cutter)
{
    const uint64_t landing = pass_skip_hole(cutter->pass, cutter->selector->end);
    if (landing > cutter->selector->end) {
        selector_skip_to(cutter->selector, landing);
        cutter->searched_to = landing;
    }
}

static void scan_windows(struct cutter *cutter)
{
    struct pass *pass = cutter->pass;
    for (bool goes_on = true; goes_on;) {
        if (!cutter_is_over(cutter))
            select_in_window(cutter);
        const uint64_t keep_from = leave_window(cutter);
        const bool has_pending_context = pass->has_pending_context && !pass_suppresses_binary(pass);
        if (!has_pending_context && !cutter_is_over(cutter))
            skip_hole(cutter);
        goes_on = (has_pending_context || !cutter_is_over(cutter)) && !pass_has_failed(pass) &&
                  pass_advance(pass, keep_from);
    }
    cutter_flush(cutter);
}

void entry_scan(struct pass *pass, struct consumer *consumers)
{
    struct record_cutter records;
    struct cutter lines;
    struct cutter *cutter = &lines;
    if (pass->criteria->needs & NEED_RECORDS) {
        records = record_cutter_make(pass);
        cutter = &records.cutter;
    } else {
        lines = line_cutter_make(pass);
    }
    cutter->consumers = consumers;
    selector_start(cutter->selector, pass->start, pass->edges.open_line_matches);
    scan_windows(cutter);
    line_times_finish(&pass->times);
    pass->tally.saw_match = cutter->selector->saw_match;
}
