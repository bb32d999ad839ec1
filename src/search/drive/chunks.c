/* Each chunk is a job, which searches its range as if it were the only one. Its output is kept only
 * if earlier chunks cannot have changed it, as by using up -m. */
#include "search/drive/chunks.h"

#include "base/debug.h"
#include "base/thread.h"
#include "search/drive/overlaps.h"
#include "search/drive/range_search.h"
#include "search/select/count_scan.h"

#include <inttypes.h>

/* A chunk prints little if it reads at least this many bytes for each that it prints. Later ones
 * are then longer, and print relative line numbers so as not to wait for each other. */
enum { MIN_READ_PER_PRINTED = 16 };

/* A chunk reads its neighbours for their context, and that can be most of the file each time. Once
 * all the text has been read twice, and this much more, one thread searches the rest. */
enum { FREE_OVERLAP = 4 * MIB };

struct chunk {
    struct range range;
    bool has_relative_numbers;
    struct relative_numbers relative_numbers;
    enum range_outcome outcome;
    struct partial_result result;
    struct line_edges edges;
    uint64_t end; /* the range's, or later if it found that no line starts in between */
    uint64_t resume;
    uint64_t scanned; /* bytes, with what it read of its neighbours */
};

struct chunks {
    /* Set before any chunk starts. */
    struct task *task; /* the caller's */
    const struct criteria *criteria;
    uint64_t chunk_size;
    uint64_t long_chunk_size;
    uint64_t chunk_limit;
    uint64_t disk_reads_before;

    struct prefix_sums line_counts; /* has a lock of its own */
    struct range unclaimed;         /* its start is changed by the thread that is claiming */

    /* Of the chunks that have finished. Changed by the job that has the turn; the thread that is
     * claiming reads the atomic ones. */
    struct partial_result result;
    uint64_t count;
    uint64_t scanned;
    _Atomic uint64_t end;
    _Atomic bool prints_little;
    _Atomic bool wants_long_chunks;
    uint64_t resume;
    bool open_line_matches;
    bool is_file_over;
};

static enum claim claim(void *shared, void *data)
{
    struct chunks *chunks = shared;
    struct range *unclaimed = &chunks->unclaimed;
    struct chunk *chunk = data;
    unclaimed->start = max_u64(unclaimed->start, chunks->end);
    *chunk = (struct chunk){
        .range = *unclaimed,
        .has_relative_numbers =
            chunks->prints_little && chunks->task->haystack->route.allows_relative_numbers,
    };
    unclaimed->start += chunks->wants_long_chunks ? chunks->long_chunk_size : chunks->chunk_size;
    if (criteria_has_context_quirk(chunks->criteria, chunk->range.start))
        unclaimed->start = max_u64(unclaimed->start, READER_HEAD);
    chunk->range.end = unclaimed->start;
    return unclaimed->start < unclaimed->end ? CLAIM_MORE_TO_COME : CLAIM_NOTHING;
}

/* A chunk reads to the end of its last line. If that line is long, later chunks can skip it. */
static uint64_t end_of_chunk(const struct chunks *chunks, const struct chunk *chunk,
                             const struct reader *reader)
{
    const uint64_t read_to = min_u64(reader->window.end, chunks->unclaimed.end);
    const bool ends_with_line =
        reader->range.lines == 1 && reader->range.overrun == 0 && reader_can_seek(reader);
    return max_u64(chunk->range.end, ends_with_line ? saturating_subtract(read_to, 1) : 0);
}

static void search_chunk(void *shared, void *worker, struct job *job)
{
    struct chunks *chunks = shared;
    struct chunk *chunk = job->data;
    struct task task = task_make_chunk(chunks->task, worker, job);
    const struct pass *pass = &task.pass;
    task.line_counts = chunks->criteria->numbers_lines ? &chunks->line_counts : NULL;
    task.pass.printer.relative_numbers =
        chunk->has_relative_numbers ? &chunk->relative_numbers : NULL;
    if (task.haystack->route.checks_cuts && !overlaps_allow_cut(&task, chunk->range.end)) {
        chunk->outcome = RANGE_AMBIGUOUS;
        prefix_sums_publish(&chunks->line_counts, job->index, 0);
        return;
    }
    chunk->outcome = range_search(&task, chunk->range);
    task_save_result(&task, &chunk->result);
    chunk->edges = pass->edges;
    chunk->end = end_of_chunk(chunks, chunk, pass->reader);
    chunk->resume = pass->resume;
    chunk->scanned = saturating_subtract(pass->reader->window.end, pass->start);
    if (pass->worker->pattern_tally.counted_count > 0)
        task_merge_pattern_counts(&task, job_take_turn(job));
}

/* An upper bound. A chunk that is still running might select a line for each of its bytes. */
static uint64_t most_selected(const struct chunks *chunks, const struct job *job)
{
    const struct criteria *criteria = chunks->criteria;
    const struct chunk *chunk = job->data;
    if (!job->is_done)
        return chunk->range.end - chunk->range.start;
    bool open_line_matches = chunks->open_line_matches;
    const bool selects_first_line = count_scan_join(criteria, chunk->edges, &open_line_matches);
    return chunk->result.tally.selected + selects_first_line +
           (open_line_matches && !criteria->invert);
}

static bool accepts_output(void *shared, const struct job *job)
{
    const struct chunks *chunks = shared;
    const struct chunk *chunk = job->data;
    const bool misses_last_line =
        chunk->outcome == RANGE_FILE_ENDED && chunk->range.cut == CUT_AT_ANY_BYTE;
    return chunk->outcome != RANGE_AMBIGUOUS && !misses_last_line &&
           most_selected(chunks, job) < chunks->chunk_limit - chunks->result.tally.selected;
}

static void complete_output(void *shared, struct job *job)
{
    struct chunks *chunks = shared;
    struct chunk *chunk = job->data;
    if (chunk->has_relative_numbers)
        relative_numbers_resolve(&chunk->relative_numbers, &job->output,
                                 prefix_sums_before(&chunks->line_counts, job->index));
}

/* Long chunks are slower from a disk: reads so far apart do not look sequential, so the kernel
 * stops reading ahead. */
static void adapt_to_last_chunk(struct chunks *chunks, uint64_t length, uint64_t printed)
{
    chunks->prints_little = printed <= length / MIN_READ_PER_PRINTED;
    chunks->wants_long_chunks = chunks->prints_little &&
                                chunks->long_chunk_size > chunks->chunk_size &&
                                input_disk_reads() == chunks->disk_reads_before;
}

static bool finish(void *shared, const struct job *job)
{
    struct chunks *chunks = shared;
    const struct chunk *chunk = job->data;
    struct partial_result result = chunk->result;
    result.tally.printed -= chunk->relative_numbers.excess;
    if (count_scan_join(chunks->criteria, chunk->edges, &chunks->open_line_matches)) {
        result.tally.selected++;
        result.tally.matches++;
    }
    const uint64_t progress = saturating_subtract(chunk->end, chunks->end);
    if (!chunks->task->haystack->kind.is_stripped) /* whose text is shorter than the file */
        result.tally.bytes = progress;
    const bool has_failed = !partial_result_add(&chunks->result, &result);
    chunks->count++;
    chunks->end += progress;
    adapt_to_last_chunk(chunks, progress, result.tally.printed);
    chunks->resume = max_u64(chunks->resume, chunk->resume);
    chunks->is_file_over = has_failed || chunk->outcome == RANGE_FILE_ENDED;
    chunks->scanned += chunk->scanned;
    return !chunks->is_file_over &&
           chunks->scanned <= 2 * chunks->result.tally.bytes + FREE_OVERLAP;
}

/* Updates the range and the caller's pass, so that it can go on after the last chunk that was
 * kept. */
static void resume_after_chunks(const struct chunks *chunks, struct range *range,
                                struct tally *tally)
{
    struct pass *pass = &chunks->task->pass;
    *tally = chunks->result.tally;
    range->is_opened = false;
    if (chunks->count == 0)
        return;
    range->start = chunks->end;
    range->cut = chunks->unclaimed.cut;
    pass->edges.open_line_matches = chunks->open_line_matches;
    if (pass->limit != UNLIMITED)
        pass->limit -= tally->selected;
    if (range->cut == CUT_AT_MATCHES && pass->criteria->choice == MATCH_LEFTMOST_LONGEST &&
        !pass->criteria->spans_lines) {
        /* No match holds a terminator, so this passes over none. */
        range->start = max_u64(range->start, chunks->resume);
        range->start_is_clean = true;
        tally->bytes += range->start - chunks->end;
    }
}

/* Takes the chunks that were searched off the range. False if nothing is left to search. */
static bool search_in_chunks(struct task *task, size_t threads, struct range *range,
                             struct tally *tally)
{
    struct pass *pass = &task->pass;
    struct run *run = task->context.run;
    const struct route *route = &task->haystack->route;
    struct chunks chunks = {
        .task = task,
        .criteria = pass->criteria,
        .unclaimed = {range->start, min_u64(range->end, task->input->size), .cut = route->cut},
        .chunk_size = route->chunk_size,
        .long_chunk_size = route->long_chunk_size,
        .chunk_limit = pass_suppresses_binary(pass) ? 1 : pass->limit,
        .disk_reads_before = input_disk_reads(),
        .end = range->start,
    };
    const struct schedule schedule = {
        .threads = threads,
        .data_size = sizeof(struct chunk),
        .context = &chunks,
        .claim = claim,
        .run = search_chunk,
        .accepts_output = accepts_output,
        .finish = finish,
        .complete_output = complete_output,
    };
    input_widen_read_ahead(task->input);
    if (prefix_sums_init(&chunks.line_counts, scheduler_open_jobs(threads),
                         pass->printer.lines_before)) {
        threads = run_jobs(run, schedule, pass->worker);
        DEBUG_NOTE(task->haystack->target.name, "%" PRIu64 " chunks on %zu threads", chunks.count,
                   threads);
        if (pass->criteria->numbers_lines)
            pass->printer.lines_before = prefix_sums_before(&chunks.line_counts, chunks.count);
    }
    prefix_sums_free(&chunks.line_counts);
    resume_after_chunks(&chunks, range, tally);

    pass->reader->failure = NULL; /* a dropped chunk may have left one */
    if (chunks.result.failure[0])
        reader_fail(pass->reader, chunks.result.failure);
    return !chunks.is_file_over;
}

/* Chunks keep a CPU busy and finish in order, so threads beyond the CPUs would only wait. */
static size_t choose_threads(struct run *run)
{
    const size_t asked = run->plan.settings->threads;
    return asked > 1 && !plan_splits_by_request(&run->plan) ? min_size(asked, thread_usable_cpus())
                                                            : run_threads(run);
}

struct tally chunks_search(struct task *task, struct range range)
{
    const bool is_split = task->haystack->route.split == SPLIT_CHUNKS && task->pass.limit > 0 &&
                          !task->pass.keeps_last;
    const size_t threads = is_split ? choose_threads(task->context.run) : 1;
    struct tally tally = {0};
    if (threads == 1 ||
        (job_flush(task->context.job) && search_in_chunks(task, threads, &range, &tally))) {
        range_search(task, range);
        tally_add(&tally, &task->pass.tally);
    }
    return tally;
}
