/* Matches go from the matcher to the formatter in batches. Lines matter only where their numbers
 * are printed or -m counts them, and then it is enough to count terminators between matches. */
#include "search/select/match_scan.h"

#include "base/utf8.h"

struct match_scan {
    struct pass *pass;
    bool follows_lines; /* their numbers or starts are wanted, or -m counts them */
    bool is_limited;
    bool is_over;
    struct line line;
    uint64_t last_selected; /* as a count of terminators */

    /* What --window shows on each side of a match, where that could not be read again. */
    uint64_t margin;
    uint64_t shown_to;    /* to the matcher */
    uint64_t searched_to; /* for terminators */
};

static void follow_lines_to(struct match_scan *scan, uint64_t offset)
{
    struct pass *pass = scan->pass;
    const uint64_t from = pass->counter.offset;
    const uint64_t before = pass->counter.terminators;
    const bool wants_start = pass->criteria->needs & NEED_COLUMNS || scan->margin > 0;
    if (offset > from && line_counter_move(&pass->counter, offset) != before && wants_start)
        scan->line.start = text_line_start(&pass->reader->text, from, offset);
}

/* Counts the match's line, if it is new, towards the limit. False if the limit is used up. */
static bool count_towards_limit(struct match_scan *scan, const struct match *match)
{
    struct pass *pass = scan->pass;
    const bool has_lines = pass->criteria->has_lines;
    if (has_lines && pass->tally.selected > 0 && pass->counter.terminators == scan->last_selected)
        return true;
    if (pass->tally.selected == pass->limit)
        return false;
    scan->last_selected = pass->counter.terminators;
    if (++pass->tally.selected == pass->limit && has_lines)
        reader_stop_after_line(pass->reader, match->start);
    scan->is_over = pass->tally.selected == pass->limit && !has_lines;
    return true;
}

static size_t report(struct match_scan *scan, const struct match *matches, size_t count)
{
    struct pass *pass = scan->pass;
    const struct criteria *criteria = pass->criteria;
    if (!criteria->calls_formatter && !scan->is_limited)
        return count;
    for (size_t i = 0; i < count; i++) {
        if (scan->follows_lines)
            follow_lines_to(scan, matches[i].start);
        if (scan->is_limited && !count_towards_limit(scan, &matches[i]))
            return i;
        scan->line.index = pass->counter.terminators;
        if (criteria->calls_formatter) {
            pass_begin_item(pass, matches[i].start, matches[i].start + matches[i].length);
            pass_report_match(pass, &scan->line, &matches[i]);
            pass_end_item(pass);
        }
    }
    return count;
}

static void take(void *context, const struct match *matches, size_t count)
{
    struct match_scan *scan = context;
    struct pass *pass = scan->pass;
    const struct read_range *range = &pass->reader->range;
    for (; count > 0 && matches->start < range->start; count--, matches++)
        pass->resume = matches->start + matches->length;
    while (count > 0 && range->lines == 0 && matches[count - 1].start >= range->end)
        count--;
    while (count > 0 &&
           reader_has_lost(pass->reader, matches[count - 1].start + matches[count - 1].length))
        count--;
    if (count == 0 || scan->is_over)
        return;

    if (pass_suppresses_binary(pass)) {
        /* Under -m1 the line's end is still wanted, to leave standard input there. */
        if (scan->follows_lines)
            follow_lines_to(scan, matches->start);
        count_towards_limit(scan, matches);
        pass->tally.suppressed_text = true;
        scan->is_over = pass->limit > 1;
        return;
    }
    count = report(scan, matches, count);
    pass->tally.matches += pass_count_matches(pass, matches, count);
    if (!scan->is_limited)
        pass->tally.selected += count;
    if (count > 0)
        pass->resume = matches[count - 1].start + matches[count - 1].length;
}

/* Hides the end of the window, so that no match is found before its margin, or the end of its line,
 * has arrived. */
static struct window window_for_matcher(struct match_scan *scan)
{
    struct reader *reader = scan->pass->reader;
    const struct window *window = &reader->window;
    if (scan->margin == 0 || window->final)
        return *window;
    const uint64_t line_start = text_line_start(&reader->text, scan->searched_to, window->end);
    if (line_start > scan->searched_to)
        scan->shown_to = line_start;
    scan->shown_to = max_u64(scan->shown_to, saturating_subtract(window->end, scan->margin));
    scan->searched_to = window->end;
    return window_until(window, scan->shown_to, false);
}

/* No more matches will start before `listed_to`. */
static bool advance(struct match_scan *scan, uint64_t listed_to)
{
    struct pass *pass = scan->pass;
    const struct window *window = &pass->reader->window;
    uint64_t keep_from = saturating_subtract(listed_to, pass->criteria->reach);
    if (scan->follows_lines && !window->final)
        follow_lines_to(scan, listed_to);
    if (scan->margin > 0 && !window->final) {
        const uint64_t needed =
            max_u64(saturating_subtract(listed_to, scan->margin), scan->line.start);
        if (!pass_may_hold(pass, window->end - needed))
            return false;
        keep_from = min_u64(keep_from, needed);
    }
    const uint64_t landing = pass_skip_hole(pass, listed_to);
    if (landing > listed_to)
        match_stream_start(pass->worker->match_stream, landing);
    return pass_advance(pass, keep_from);
}

void match_scan(struct pass *pass)
{
    const struct criteria *criteria = pass->criteria;
    struct match_scan scan = {
        .pass = pass,
        .is_limited = pass->limit != UNLIMITED,
        .line = {.start = pass->start, .is_selected = true},
        .margin = reader_can_seek(pass->reader) ? 0 : criteria->window * UTF8_MAX,
        .shown_to = pass->start,
        .searched_to = pass->start,
    };
    scan.follows_lines =
        criteria->has_lines && (criteria->numbers_lines || scan.is_limited || scan.margin > 0);

    match_stream_start(pass->worker->match_stream, pass->start);
    for (bool goes_on = true; goes_on;) {
        const struct window window = window_for_matcher(&scan);
        const uint64_t listed_to =
            match_stream_list(pass->worker->match_stream, &window, criteria->choice,
                              (struct match_consumer){take, &scan});
        goes_on = !scan.is_over && advance(&scan, listed_to);
    }
    if (pass->tally.selected == pass->limit && criteria->has_lines)
        pass->resume = pass->reader->window.end;
}
