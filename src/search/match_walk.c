#include "search/match_walk.h"

#include "base/utf8.h"

struct match_walk {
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

static void follow_lines_to(struct match_walk *walk, uint64_t offset)
{
    struct pass *pass = walk->pass;
    const uint64_t from = pass->counted_to;
    const uint64_t before = pass->terminators;
    const bool wants_start = pass->printer.style->columns || walk->margin > 0;
    if (offset > from && pass_count_to(pass, offset) != before && wants_start)
        walk->line.start = text_line_start(&pass->reader->text, from, offset);
}

/* Counts the match's line, if it is new, against the allowance. */
static bool admit(struct match_walk *walk, const struct match *match)
{
    struct pass *pass = walk->pass;
    const bool has_lines = pass->plan->settings->match.has_lines;
    if (has_lines && pass->tally.selected > 0 && pass->terminators == walk->last_selected)
        return true;
    if (pass->tally.selected == pass->allowance)
        return false;
    walk->last_selected = pass->terminators;
    if (++pass->tally.selected == pass->allowance && has_lines)
        reader_stop_after_line(pass->reader, match->start);
    walk->is_over = pass->tally.selected == pass->allowance && !has_lines;
    return true;
}

static size_t report(struct match_walk *walk, const struct match *matches, size_t count)
{
    struct pass *pass = walk->pass;
    const struct plan *plan = pass->plan;
    if (!plan->formatter && !walk->is_limited)
        return count;
    pass_await_numbering(pass);
    for (size_t i = 0; i < count; i++) {
        if (walk->follows_lines)
            follow_lines_to(walk, matches[i].start);
        if (walk->is_limited && !admit(walk, &matches[i]))
            return i;
        walk->line.index = pass->terminators;
        if (plan->formatter)
            pass_report_match(pass, &walk->line, &matches[i]);
    }
    return count;
}

static void take(void *context, const struct match *matches, size_t count)
{
    struct match_walk *walk = context;
    struct pass *pass = walk->pass;
    const struct range *range = &pass->reader->range;
    for (; count > 0 && matches->start < range->start; count--, matches++)
        pass->resume = matches->start + matches->length;
    while (count > 0 && range->lines == 0 && matches[count - 1].start >= range->end)
        count--;
    if (count == 0 || walk->is_over)
        return;

    if (pass_is_silenced(pass)) {
        /* Under -m1 the line's end is still wanted, to leave standard input there. */
        if (walk->follows_lines)
            follow_lines_to(walk, matches->start);
        admit(walk, matches);
        pass->tally.hid_text = true;
        walk->is_over = pass->allowance > 1;
        return;
    }
    count = report(walk, matches, count);
    pass->tally.matches += count;
    if (!walk->is_limited)
        pass->tally.selected += count;
    if (count > 0)
        pass->resume = matches[count - 1].start + matches[count - 1].length;
}

/* Keeps the matcher from a match until its margin, or the end of its line, has arrived. */
static struct window window_for_matcher(struct match_walk *walk)
{
    struct reader *reader = walk->pass->reader;
    const struct window *window = &reader->window;
    if (walk->margin == 0 || window->final)
        return *window;
    const uint64_t line_start = text_line_start(&reader->text, walk->searched_to, window->end);
    if (line_start > walk->searched_to)
        walk->shown_to = line_start;
    walk->shown_to = max_u64(walk->shown_to, saturating_subtract(window->end, walk->margin));
    walk->searched_to = window->end;
    return window_until(window, walk->shown_to, false);
}

/* No more matches will start before `settled`. */
static bool advance(struct match_walk *walk, uint64_t settled)
{
    struct pass *pass = walk->pass;
    const struct window *window = &pass->reader->window;
    uint64_t keep_from = saturating_subtract(settled, pass->plan->reach);
    if (walk->follows_lines && !window->final)
        follow_lines_to(walk, settled);
    if (walk->margin > 0 && !window->final) {
        const uint64_t needed =
            max_u64(saturating_subtract(settled, walk->margin), walk->line.start);
        if (!pass_may_hold(pass, window->end - needed))
            return false;
        keep_from = min_u64(keep_from, needed);
    }
    return pass_advance(pass, keep_from);
}

void match_walk(struct pass *pass)
{
    const struct search_settings *settings = pass->plan->settings;
    struct match_walk walk = {
        .pass = pass,
        .is_limited = pass->allowance != SEARCH_UNLIMITED,
        .line = {.start = pass->start, .is_selected = true},
        .margin = pass->subject->input.is_seekable ? 0 : settings->window * UTF8_MAX,
        .shown_to = pass->start,
        .searched_to = pass->start,
    };
    walk.follows_lines = settings->match.has_lines &&
                         (pass->plan->numbers_lines || walk.is_limited || walk.margin > 0);

    match_stream_start(pass->worker->lister, pass->start);
    for (bool goes_on = true; goes_on;) {
        const struct window window = window_for_matcher(&walk);
        const uint64_t settled = match_stream_list(pass->worker->lister, &window, settings->choice,
                                                   (struct match_consumer){take, &walk});
        goes_on = !walk.is_over && advance(&walk, settled);
    }
    if (pass->tally.selected == pass->allowance && settings->match.has_lines)
        pass->resume = pass->reader->window.end;
}
