#include "search/match_walk.h"

#include "base/utf8.h"

struct match_walk {
    struct pass *pass;
    bool follows_lines; /* their numbers or starts are wanted, or -m counts them */
    bool is_limited;
    bool is_over;
    struct line line;
    uint64_t last_selected; /* as a count of terminators */
};

static void follow_lines_to(struct match_walk *walk, uint64_t offset)
{
    struct pass *pass = walk->pass;
    const uint64_t from = pass->counted_to;
    const uint64_t before = pass->terminators;
    if (offset > from && pass_count_to(pass, offset) != before &&
        (pass->printer.style->columns || pass->plan->judges_hits))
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
    for (size_t i = 0; i < count; i++) {
        if (walk->follows_lines)
            follow_lines_to(walk, matches[i].start);
        if (walk->is_limited && !admit(walk, &matches[i]))
            return i;
        if (plan->numbers_lines)
            walk->line.number = pass_line_number(pass, pass->terminators);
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

void match_walk(struct pass *pass)
{
    const struct plan *plan = pass->plan;
    const struct search_settings *settings = plan->settings;
    const struct reader *reader = pass->reader;
    struct match_walk walk = {
        .pass = pass,
        .is_limited = pass->allowance != SEARCH_UNLIMITED,
        .line = {.start = pass->start, .is_selected = true},
    };

    /* What --window shows on each side cannot be read again from a pipe. */
    const uint64_t margin = pass->subject->input.is_seekable ? 0 : settings->window * UTF8_MAX;
    walk.follows_lines =
        settings->match.has_lines && (plan->numbers_lines || walk.is_limited || margin > 0);

    match_stream_start(pass->worker->lister, pass->start);
    uint64_t shown = pass->start;
    uint64_t looked = pass->start;
    uint64_t keep_from = 0;
    do {
        struct window window = reader->window;
        if (margin > 0 && !window.final) {
            const uint64_t line_start = text_line_start(&pass->reader->text, looked, window.end);
            shown = max_u64(line_start > looked ? line_start : shown,
                            saturating_subtract(window.end, margin));
            looked = window.end;
            window.end = shown;
        }
        const uint64_t settled = match_stream_list(pass->worker->lister, &window, settings->choice,
                                                   (struct match_consumer){take, &walk});
        if (walk.follows_lines && !reader->window.final)
            follow_lines_to(&walk, settled);
        keep_from = min_u64(saturating_subtract(settled, plan->reach),
                            max_u64(saturating_subtract(settled, margin), walk.line.start));
    } while (!walk.is_over &&
             (margin == 0 ||
              pass_may_hold(pass, looked - min_u64(looked, max_u64(keep_from, walk.line.start)))) &&
             pass_advance(pass, keep_from));

    if (pass->tally.selected == pass->allowance && settings->match.has_lines)
        pass->resume = reader->window.end;
}
