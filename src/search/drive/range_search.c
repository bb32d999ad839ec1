/* Seeks to a boundary at the start of the range, and then runs the scan that the route names. */
#include "search/drive/range_search.h"

#include "search/consume/chain.h"
#include "search/drive/boundary.h"
#include "search/select/count_scan.h"
#include "search/select/entry_scan.h"
#include "search/select/match_scan.h"

#include <errno.h>

static void scan_entries(struct pass *pass)
{
    struct consumer *consumers = chain_begin(pass);
    if (consumers)
        entry_scan(pass, consumers);
    else
        reader_fail(pass->reader, "memory exhausted");
    chain_end(consumers);
}

static void scan(struct task *task, enum cut cut)
{
    struct pass *pass = &task->pass;
    if (pass->criteria->numbers_lines)
        line_counter_move(&pass->counter, pass->start);
    else
        pass->counter.offset = pass->start;
    if (task->haystack->route.scan == SCAN_MATCHES)
        match_scan(pass);
    else if (task->is_chunk && cut == CUT_AT_ANY_BYTE)
        count_scan(pass);
    else
        scan_entries(pass);
}

static enum range_outcome search(struct task *task, struct range range)
{
    const enum boundary_result seek =
        task->pass.limit > 0 ? boundary_seek(task, range) : BOUNDARY_NONE;
    if (seek == BOUNDARY_FOUND)
        scan(task, range.cut);
    task_publish_lines(task);
    return seek == BOUNDARY_AMBIGUOUS ? RANGE_AMBIGUOUS : RANGE_SEARCHED;
}

/* A mapped file that shrinks ends there, as one that is read would. Any other loss is an error. */
static void end_after_loss(struct pass *pass)
{
    if (!pass->criteria->sorts_by_time)
        pass_end_cut_line(pass);
    pass->tally.suppressed_text =
        false; /* the zeros after the file's new end are no NULs of its own */
    if (!reader_check_mapping(pass->reader))
        reader_fail(pass->reader, strerror(EIO));
}

/* A stripped view can misread the line that it starts in, so there whole lines are counted. */
static uint64_t bytes_searched(const struct task *task)
{
    const struct pass *pass = &task->pass;
    const struct reader *reader = pass->reader;
    const uint64_t end = reader->window.end;
    if (task->haystack->kind.is_stripped && !(pass->criteria->needs & OTHER_LINE_NEEDS))
        return pass->start < reader->range.end ? saturating_subtract(end, pass->start) : 0;
    return saturating_subtract(min_u64(end, reader->range.end), reader->range.start);
}

enum range_outcome range_search(struct task *task, struct range range)
{
    struct pass *pass = &task->pass;
    const struct reader *reader = pass->reader;
    struct output_buffer *output = pass->printer.output;
    const uint64_t written = output_written(output);
    task->uncounted_end = task->line_counts && !task->haystack->kind.is_stripped ? range.end : 0;
    if (task->line_counts && task->haystack->kind.is_stripped)
        prefix_sums_publish(task->line_counts, task->context.job->index,
                            task_count_lines(task, range.start, range.end));
    output->guarded_drain = task->input->is_mapped ? pass_drain_mapped : NULL;
    output->guard = pass;
    const enum range_outcome outcome = search(task, range);
    output->guarded_drain = NULL;
    const bool has_lost = reader_has_lost(reader, reader->window.end);
    if (has_lost)
        end_after_loss(pass);

    pass->tally.printed =
        pass->criteria->sorts_by_time ? pass->framed_bytes : output_written(output) - written;
    pass->tally.bytes = bytes_searched(task);
    const struct window *held = &reader->text.held;
    const bool ended_early =
        held->final && held->end < reader->range.end && range.end != READER_NO_END;
    return has_lost || (ended_early && outcome == RANGE_SEARCHED) ? RANGE_FILE_ENDED : outcome;
}
