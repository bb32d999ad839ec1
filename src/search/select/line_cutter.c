#include "search/select/line_cutter.h"

/* The number of the slice's selected lines, less those that a mapped file has lost. */
static size_t list_lines(struct cutter *cutter)
{
    const struct selector *selector = cutter->selector;
    size_t count = selector_list(cutter->selector);
    while (count > 0 &&
           reader_has_lost(cutter->pass->reader, selector->start + selector->ends[count - 1] + 1))
        count--;
    return count;
}

static void count_slice(struct cutter *cutter)
{
    struct pass *pass = cutter->pass;
    const struct selector *selector = cutter->selector;
    const uint64_t left = pass->limit - pass->tally.selected;
    uint64_t count = selector_count(selector);
    if (count >= left || reader_has_lost(pass->reader, selector->end)) {
        count = min_u64(list_lines(cutter), left);
        if (count > 0)
            pass->resume = selector->start + selector->ends[count - 1] + 1;
    }
    pass_count_unprinted(pass, count);
}

ALWAYS_INLINE void cut_line(struct cutter *cutter, struct entry *entry, uint64_t end,
                            bool is_terminated)
{
    struct pass *pass = cutter->pass;
    const struct criteria *criteria = pass->criteria;
    const uint64_t start =
        criteria->selects_every_line ? cutter->line_start : cutter_find_line_start(cutter, end);
    cutter->line_start = cutter->searched_to = end + is_terminated;
    *entry = (struct entry){{start, end, 0, true, is_terminated}, .record_start = start};
    if (criteria->numbers_lines)
        entry->line.index = line_counter_move(&pass->counter, end);
    if (criteria->needs & NEED_TIME) {
        entry->time = pass_time_of_line(pass, start, end);
        line_times_note_doubt(&pass->times, pass->times.last.line, start);
    }
}

/* Where every line is selected, a run of lines of an hour that lies outside the time range needs no
 * entries. Returns how many of the slice's `count` lines were skipped. The run's last line is not,
 * since the lines after it may take their time from it. */
static size_t skip_hour_out_of_range(struct cutter *cutter, const uint32_t *ends, size_t count)
{
    const struct pass *pass = cutter->pass;
    const struct log_settings *log = &pass->criteria->log;
    const struct stamp_template *template = &pass->times.reader->template;
    const struct window *window = &pass->reader->window;
    const uint64_t slice = cutter->selector->start;
    if (cutter->line_start < window->start ||
        (template->hour < log->until && template_hour_end(template) > log->since))
        return 0;

    const uint8_t *bytes = window_at(window, slice), *line = window_at(window, cutter->line_start);
    size_t run = 0;
    while (run < count) {
        const struct span text = {line, (size_t)(bytes + ends[run] - line)};
        if (!template_fits(template, template_after_prefix(template, text)))
            break;
        line = bytes + ends[run++] + 1;
    }
    if (run < 2)
        return 0;
    cutter->line_start = cutter->searched_to = slice + ends[run - 2] + 1;
    return run - 1;
}

static void take_slice(struct cutter *cutter)
{
    if (!cutter_makes_entries(cutter)) {
        count_slice(cutter);
        return;
    }
    const uint64_t slice = cutter->selector->start;
    const uint32_t *ends = cutter->selector->ends;
    const struct criteria *criteria = cutter->pass->criteria;
    size_t left = list_lines(cutter);
    if (criteria->selects_every_line && criteria->log.has_time_range) {
        const size_t skipped = skip_hour_out_of_range(cutter, ends, left);
        ends += skipped;
        left -= skipped;
    }
    while (left > 0 && !cutter_is_over(cutter)) {
        const size_t count = min_size(left, cutter_room(cutter));
        struct entry *entry = cutter->pass->worker->entries + cutter->batched;
        for (const struct entry *last = entry + count; entry < last; entry++)
            cut_line(cutter, entry, slice + *ends++, true);
        left -= count;
        cutter->batched += count;
        if (cutter_room(cutter) == 0)
            cutter_flush(cutter);
    }
}

static bool ends_mid_line(const struct pass *pass)
{
    const struct window *window = &pass->reader->window;
    return window->end > max_u64(pass->start, window->start) &&
           *window_at(window, window->end - 1) != pass->criteria->terminator;
}

/* Takes the line without a terminator: the input's last, or one that is already enough for -q or
 * -l. */
static void end_window(struct cutter *cutter)
{
    struct pass *pass = cutter->pass;
    const struct window *window = &pass->reader->window;
    const bool makes_entries = cutter_makes_entries(cutter);
    const bool is_selected =
        window->final ? ends_mid_line(pass) && selector_selects_open_line(cutter->selector)
                      : pass->criteria->needs_only_first_line && !makes_entries &&
                            selector_is_sure_of_open_line(cutter->selector);
    if (!is_selected || reader_has_lost(pass->reader, window->end))
        return;
    if (makes_entries) {
        cut_line(cutter, &pass->worker->entries[cutter->batched++], window->end, false);
    } else {
        pass_count_unprinted(pass, 1);
        pass->resume = window->end;
    }
}

struct cutter line_cutter_make(struct pass *pass)
{
    struct cutter cutter = cutter_make(pass);
    cutter.take_slice = take_slice;
    cutter.end_window = end_window;
    return cutter;
}
