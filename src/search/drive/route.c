/* The quickest way to search text is not to read it. So in a file that can seek, --range, --sorted
 * and --last each first cut the stretch down, and one ordinary search then goes through the rest.
 */
#include "search/drive/route.h"

#include "base/debug.h"
#include "base/thread.h"
#include "search/drive/bisection.h"
#include "search/drive/blocks.h"
#include "search/drive/last.h"
#include "search/drive/pieces.h"

/* Each thread has a mapping of its own, and each change of one interrupts all the others. */
enum { MOST_MAPPING_THREADS = 4 };

static bool is_better_mapped(const struct errand *errand, const struct stretch *stretch)
{
    struct run *run = errand->post.run;
    const struct input *input = errand->input;
    const enum map_files wish = run->plan.settings->map_files;
    if (!input->is_seekable || errand->subject->is_binary || wish == MAP_NEVER)
        return false;
    if (wish == MAP_ALWAYS)
        return true;
    const uint64_t length = saturating_subtract(min_u64(stretch->end, input->size), stretch->start);
    if (length < MAPPING_LEAST_CHEAP || errand->pass.crosses_holes)
        return false;

    /* With short pieces, each thread would map all of the file. */
    const bool has_short_pieces = errand->pass.criteria->numbers_lines && !errand_can_defer(errand);
    const size_t most_threads = has_short_pieces ? 1 : MOST_MAPPING_THREADS;
    return min_size(run_threads(run), thread_usable_cpus()) <= most_threads &&
           mapping_is_cheap(input->file.descriptor, input->base + input->size);
}

/* A bare count of the last N lines equals that of the first N, so it is searched for as by -m. */
static bool wants_last_lines(const struct errand *errand)
{
    const struct pass *pass = &errand->pass;
    return errand->post.run->plan.settings->selects_last && pass->allowance > 0 &&
           pass->allowance != UNLIMITED &&
           (pass->criteria->formatter || pass->criteria->lists_matches) && !pass_is_silenced(pass);
}

/* Cuts the stretch down where it can. Returns what was learnt from the text that this read. */
static struct tally cut_down(struct errand *errand, struct stretch *stretch)
{
    struct pass *pass = &errand->pass;
    const struct log_settings *log = &pass->criteria->log;
    const bool can_jump = stretch_can_jump(errand);
    if (can_jump && log->is_sorted && log->has_period)
        bisection_cut_down(errand, stretch);
    if (!wants_last_lines(errand) || (can_jump && pass->reader->failure))
        return (struct tally){0};
    if (can_jump)
        return last_cut_down(errand, stretch);
    pass->keeps_last = pass->allowance;
    pass->allowance = UNLIMITED;
    return (struct tally){0};
}

static void read_past_range_for_timestamp(struct pass *pass)
{
    struct timeline *timeline = &pass->timeline;
    const struct window *window = &pass->reader->window;
    reader_limit(pass->reader, (struct range){.end = READER_NO_END});
    do {
        const uint64_t end = window->end;
        const uint64_t line = text_line_start(timeline->text, timeline->last.covered_to, end);
        timeline_cover_arrived(timeline, line, end, window->final);
    } while (!timeline->last.exists &&
             pass_advance(pass, saturating_subtract(timeline->last.covered_to, 1)));
}

/* The timeline has been only as far as the search needed. */
static bool has_any_timestamp(struct errand *errand)
{
    struct timeline *timeline = &errand->pass.timeline;
    if (timeline->last.exists)
        return true;
    if (errand->input->is_seekable)
        timeline_cover(timeline, errand->input->size + 1);
    else if (subject_has_range(errand->subject))
        read_past_range_for_timestamp(&errand->pass);
    return timeline->last.exists;
}

struct tally route_search(struct errand *errand)
{
    struct pass *pass = &errand->pass;
    struct input *input = errand->input;
    const struct assignment *assignment = &errand->subject->assignment;
    struct stretch stretch = {
        .start = min_u64(assignment->range_start, INT64_MAX), /* no file is longer */
        .end = assignment->range_end,
        .cut = pass->criteria->has_lines ? CUT_AT_LINES : CUT_AT_MATCHES,
        .is_opened = true,
    };
    const struct tally passed_over = cut_down(errand, &stretch);
    if (pass->criteria->numbers_lines && stretch.start > 0 && stretch_can_jump(errand))
        pass->printer.lines_before = stretch_lines_before(errand, stretch.start);
    if (input->is_seekable && pass->reader->failure)
        return passed_over;

    input->is_mapped = is_better_mapped(errand, &stretch);
    DEBUG_NOTE(assignment->name, "%s%s%s",
               input->is_mapped     ? "mapped"
               : input->is_seekable ? "read"
                                    : "streamed",
               errand->subject->is_binary ? ", binary" : "",
               pass->crosses_holes ? ", crossing its holes" : "");
    struct tally tally =
        blocks_are_worthwhile(errand) ? blocks_search(errand) : pieces_search(errand, stretch);
    const uint64_t bytes = max_u64(tally.bytes, passed_over.bytes); /* both read the same text */
    tally_add(&tally, &passed_over);
    tally.bytes = bytes;

    if (tally.lacked_time && tally.selected == 0 && !pass->reader->failure &&
        !has_any_timestamp(errand))
        reader_fail(pass->reader, pass->criteria->log.time_format
                                      ? "no line has a timestamp that fits --time-format"
                                      : "no line has a timestamp of a known form; describe "
                                        "theirs with --time-format");
    return tally;
}
