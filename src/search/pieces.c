#include "search/pieces.h"

#include "base/thread.h"
#include "search/count_walk.h"
#include "search/line_report.h"

#include <stdio.h>

enum {
    /* Below this, starting a thread costs more than it saves. */
    LEAST_SHARED_FILE = 4 * MIB,

    /* Among other files, which keep the threads busy without all waiting for this one's turn. */
    LEAST_SHARED_AMONG_FILES = 32 * MIB,

    /* Pieces that print little can be longer, and so take the locks and map pages less often. */
    BLOCKS_PER_QUIET_PIECE = 8,
    QUIET_BYTES_PER_PRINTED = 16,

    /* What a piece reads of its neighbours should be a small part of it. */
    PIECE_PER_CONTEXT = 16,
    PIECE_PER_REACH = 32,
};

struct piece {
    struct stretch stretch;
    enum stretch_outcome outcome;
    struct tally tally;
    struct line_edges edges;
    uint64_t end; /* the stretch's, or later if it found that no line starts in between */
    uint64_t resume;
    bool has_failed;
    char failure[SOURCE_FAILURE_MAX];
};

struct pieces {
    struct pass *pass; /* the caller's */
    struct numbering numbering;
    struct stretch unclaimed;
    uint64_t piece_size;
    uint64_t quiet_piece_size;
    uint64_t piece_allowance;
    uint64_t disk_reads_before;

    /* Of the pieces that have finished. */
    struct tally *tally;
    uint64_t count;
    _Atomic uint64_t end;
    _Atomic bool wants_long_pieces;
    uint64_t resume;
    bool open_line_matches;
    bool is_file_over;
    bool has_failed;
    char failure[SOURCE_FAILURE_MAX];
};

static enum claim claim(void *context, void *task)
{
    struct pieces *pieces = context;
    struct stretch *unclaimed = &pieces->unclaimed;
    struct piece *piece = task;
    unclaimed->start = max_u64(unclaimed->start, pieces->end);
    *piece = (struct piece){.stretch = *unclaimed};
    unclaimed->start += pieces->wants_long_pieces ? pieces->quiet_piece_size : pieces->piece_size;
    if (line_report_may_look_far_back(pieces->pass->plan, piece->stretch.start))
        unclaimed->start = max_u64(unclaimed->start, READER_HEAD);
    piece->stretch.end = unclaimed->start;
    return unclaimed->start < unclaimed->end ? CLAIM_MORE_TO_COME : CLAIM_NOTHING;
}

/* A piece reads to the end of its last line. If that is long, no other need go through it again. */
static uint64_t end_of(const struct pieces *pieces, const struct piece *piece,
                       const struct reader *reader)
{
    const uint64_t read_to = min_u64(reader->window.end, pieces->unclaimed.end);
    return max_u64(piece->stretch.end,
                   reader->range.lines == 1 ? saturating_subtract(read_to, 1) : 0);
}

static void run(void *context, void *worker, struct job *job)
{
    struct pieces *pieces = context;
    struct piece *piece = job->task;
    struct pass pass = pass_make(pieces->pass->subject, worker, job);
    pass.is_piece = true;
    pass.numbering = pass.plan->numbers_lines ? &pieces->numbering : NULL;
    piece->outcome = stretch_search(&pass, piece->stretch);
    piece->tally = pass.tally;
    piece->edges = pass.edges;
    piece->end = end_of(pieces, piece, pass.reader);
    piece->resume = pass.resume;
    piece->has_failed = pass.reader->failure != NULL;
    if (piece->has_failed)
        snprintf(piece->failure, sizeof piece->failure, "%s", pass.reader->failure);
}

/* A piece that is still under way might yet select a line for each of its bytes. */
static uint64_t most_selected(const struct pieces *pieces, const struct job *job)
{
    const struct plan *plan = pieces->pass->plan;
    const struct piece *piece = job->task;
    if (!job->is_done)
        return piece->stretch.end - piece->stretch.start;
    bool open_line_matches = pieces->open_line_matches;
    const bool selects_first_line = count_walk_join(plan, piece->edges, &open_line_matches);
    return piece->tally.selected + selects_first_line +
           (open_line_matches && !plan->settings->invert);
}

static bool admit(void *context, const struct job *job)
{
    const struct pieces *pieces = context;
    const struct piece *piece = job->task;
    const bool misses_last_line =
        piece->outcome == STRETCH_FILE_ENDED && piece->stretch.cut == CUT_AT_ANY_BYTE;
    return piece->outcome != STRETCH_ENTANGLED && !misses_last_line &&
           most_selected(pieces, job) < pieces->piece_allowance - pieces->tally->selected;
}

static void *new_worker(void *context)
{
    return worker_new(((struct pieces *)context)->pass->plan);
}

static bool deliver(void *context, struct span output)
{
    const struct pieces *pieces = context;
    return run_deliver(pieces->pass->subject->run, output);
}

/* Not from a disk: reads so far apart would not look sequential, and lose the read-ahead. */
static bool wants_long_pieces(const struct pieces *pieces, const struct tally *last)
{
    return pieces->quiet_piece_size > pieces->piece_size &&
           last->printed <= last->bytes / QUIET_BYTES_PER_PRINTED &&
           input_disk_reads() == pieces->disk_reads_before;
}

static bool finish(void *context, const struct job *job)
{
    struct pieces *pieces = context;
    const struct piece *piece = job->task;
    struct tally tally = piece->tally;
    if (count_walk_join(pieces->pass->plan, piece->edges, &pieces->open_line_matches)) {
        tally.selected++;
        tally.matches++;
    }
    tally.bytes = saturating_subtract(piece->end, pieces->end);
    tally_add(pieces->tally, &tally);
    pieces->count++;
    pieces->end += tally.bytes;
    pieces->wants_long_pieces = wants_long_pieces(pieces, &tally);
    pieces->resume = max_u64(pieces->resume, piece->resume);
    pieces->has_failed = piece->has_failed;
    if (piece->has_failed)
        memcpy(pieces->failure, piece->failure, sizeof pieces->failure);
    pieces->is_file_over = piece->has_failed || piece->outcome == STRETCH_FILE_ENDED;
    return !pieces->is_file_over;
}

static bool is_split_by_request(const struct search_settings *settings)
{
    return settings->threads > 0 && settings->block_size > 0;
}

/* Pieces keep a CPU busy and finish in order, so threads beyond the CPUs only wait for each other.
 */
static size_t choose_threads(struct run *run)
{
    const struct search_settings *settings = run->plan.settings;
    if (settings->threads > 1 && !is_split_by_request(settings))
        return min_size(settings->threads, thread_usable_cpus());
    return run_threads(run);
}

/* A generous one, going by the file's first lines. 0 if it does not matter. */
static uint64_t guess_line_length(const struct pass *pass)
{
    const struct text *text = &pass->reader->text;
    if (!pass->plan->has_context || is_split_by_request(pass->plan->settings))
        return 0;
    const struct span head = window_span(&text->held, text->held.start, text->held.end);
    return (head.length + head.length / 4) /
               (pass->plan->scan->count_byte(head, text->terminator) + 1) +
           1;
}

/* 0 if the stretch is better left whole. */
static uint64_t choose_piece_size(const struct pass *pass, uint64_t length, uint64_t line_length)
{
    const struct plan *plan = pass->plan;
    const struct search_settings *settings = plan->settings;
    if (!pass->subject->input.is_seekable || !stretch_can_jump(plan) || pass->allowance == 0 ||
        (plan->has_context && plan->judges_hits))
        return 0;
    if (is_split_by_request(settings))
        return settings->block_size;

    const bool has_company = pass->subject->run->has_several_files;
    if (length < (has_company ? LEAST_SHARED_AMONG_FILES : LEAST_SHARED_FILE))
        return 0;
    const uint64_t context = saturating_add(settings->before_context, settings->after_context);
    if (line_length > 0 && context > length / line_length / PIECE_PER_CONTEXT)
        return 0;
    return max_u64(plan->reading.block_size, max_u64((uint64_t)plan->reach * PIECE_PER_REACH,
                                                     context * line_length * PIECE_PER_CONTEXT));
}

/* A numbered piece counts its lines first of all, so one block has to hold it. */
static uint64_t choose_quiet_piece_size(const struct plan *plan, uint64_t piece_size)
{
    if (plan->numbers_lines || is_split_by_request(plan->settings))
        return piece_size;
    return max_u64(piece_size, (uint64_t)BLOCKS_PER_QUIET_PIECE * plan->reading.block_size);
}

/* Cutting inside lines, where the report allows it, lets threads share even one long line. */
static enum cut choose_cut(const struct pass *pass, enum cut of_range)
{
    const struct plan *plan = pass->plan;
    if (plan_has_range(plan))
        return of_range;
    if (!plan->ignores_lines)
        return plan->formatter || plan->lists_hits || plan->clause_count > 1 ? CUT_AT_LINES
                                                                             : CUT_AT_ANY_BYTE;
    const bool needs_lines = pass->allowance != SEARCH_UNLIMITED || pass->printer.style->columns;
    return needs_lines ? of_range : CUT_AT_MATCHES;
}

static void take_off(const struct pieces *pieces, struct stretch *stretch)
{
    struct pass *pass = pieces->pass;
    stretch->is_opened = false;
    if (pieces->count == 0)
        return;
    stretch->start = pieces->end;
    stretch->cut = pieces->unclaimed.cut;
    pass->edges.open_line_matches = pieces->open_line_matches;
    if (pass->allowance != SEARCH_UNLIMITED)
        pass->allowance -= pieces->tally->selected;
    if (stretch->cut == CUT_AT_MATCHES && pass->plan->settings->choice != MATCH_OVERLAPPING) {
        /* No match holds a terminator, so this passes over none. */
        stretch->start = max_u64(stretch->start, pieces->resume);
        stretch->start_is_clean = true;
        pieces->tally->bytes += stretch->start - pieces->end;
    }
}

bool pieces_search(struct pass *pass, struct stretch *stretch, struct tally *tally)
{
    struct run *shared = pass->subject->run;
    const uint64_t end = min_u64(stretch->end, pass->subject->input.size);
    const uint64_t length = saturating_subtract(end, stretch->start);
    const uint64_t line_length = guess_line_length(pass);
    const uint64_t piece_size = choose_piece_size(pass, length, line_length);
    const size_t threads = piece_size > 0 && length > piece_size ? choose_threads(shared) : 1;
    if (threads == 1)
        return true;
    if (!job_flush(pass->job))
        return false;

    input_widen_read_ahead(&pass->subject->input);
    struct pieces pieces = {
        .pass = pass,
        .unclaimed = {.start = stretch->start,
                      .end = end,
                      .cut = choose_cut(pass, stretch->cut),
                      .line_length = line_length},
        .piece_size = piece_size,
        .quiet_piece_size = choose_quiet_piece_size(pass->plan, piece_size),
        .piece_allowance = pass_is_silenced(pass) ? 1 : pass->allowance,
        .disk_reads_before = input_disk_reads(),
        .tally = tally,
        .end = stretch->start,
    };
    const struct schedule schedule = {
        .new_worker = new_worker,
        .free_worker = worker_free,
        .threads = threads,
        .task_size = sizeof(struct piece),
        .context = &pieces,
        .claim = claim,
        .run = run,
        .admit = admit,
        .deliver = deliver,
        .finish = finish,
    };
    if (numbering_init(&pieces.numbering, scheduler_open_jobs(threads),
                       pass->printer.lines_before)) {
        shared->threads_used =
            max_size(shared->threads_used, scheduler_run(&schedule, pass->worker));
        if (pass->plan->numbers_lines)
            pass->printer.lines_before = numbering_lines_before(&pieces.numbering, pieces.count);
    }
    numbering_free(&pieces.numbering);
    take_off(&pieces, stretch);

    pass->reader->failure = NULL; /* that of a piece which came to nothing is of no account */
    if (pieces.has_failed)
        reader_fail(pass->reader, pieces.failure);
    return !pieces.is_file_over;
}
