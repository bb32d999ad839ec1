#include "search/line_hits.h"

static void take(void *context, const struct match *matches, size_t count)
{
    struct line_hits *hits = context;
    hits->count += count;
    for (size_t i = 0; hits->pass->plan->formatter && !hits->is_abandoned && i < count; i++)
        hits->is_abandoned =
            pass_report_match(hits->pass, hits->line, &matches[i]) == UNFIT_ENCODING;
}

static uint64_t list(struct line_hits *hits, const struct window *window)
{
    const struct pass *pass = hits->pass;
    return match_stream_list(pass->worker->lister, window, pass->plan->settings->choice,
                             (struct match_consumer){take, hits});
}

/* False if the line has been begun already. */
static bool begin(struct line_hits *hits, uint64_t start)
{
    if (hits->is_under_way && hits->start == start)
        return false;
    *hits = (struct line_hits){.pass = hits->pass, .start = start, .is_under_way = true};
    match_stream_start(hits->pass->worker->lister, start);
    return true;
}

void line_hits_count_ahead(struct line_hits *hits, uint64_t start, uint64_t end)
{
    begin(hits, start);
    const struct window window = window_until(&hits->pass->reader->text.held, end, false);
    list(hits, &window);
}

static void read_again(struct line_hits *hits, const struct line *line)
{
    struct pass *pass = hits->pass;
    struct reader *reader = &pass->worker->line_reader;
    reader_seek(reader, &pass->subject->input, pass->reader->is_binary, line->start);
    reader_limit(reader, (struct range){line->start, line->end, 0, 0});
    uint64_t keep_from = line->start;
    while (!reader->window.final && reader_advance(reader, keep_from, SOURCE_WAIT) != SOURCE_FAILED)
        keep_from = saturating_subtract(list(hits, &reader->window), pass->plan->reach);
    if (reader->failure)
        reader_fail(pass->reader, reader->failure);
}

void line_hits_report(struct line_hits *hits, const struct line *line)
{
    const struct window *held = &hits->pass->reader->text.held;
    const bool is_new = begin(hits, line->start);
    hits->line = line;
    if (is_new && line->start < held->start) {
        read_again(hits, line);
    } else {
        const struct window window = window_until(held, line->end, true);
        list(hits, &window);
    }
    hits->is_under_way = false;
}
