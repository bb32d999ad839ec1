#include "search/pieces.h"

#include "base/thread.h"
#include "search/line_report.h"

#include <stdio.h>

enum {
    /* Below this, starting a thread costs more than it saves. */
    LEAST_SHARED_FILE = 4 * MIB,

    /* Among other files, which keep the threads busy without all waiting for this one's turn. */
    LEAST_SHARED_AMONG_FILES = 32 * MIB,

    /* Pieces that print nothing can be longer, and so take the locks less often. */
    BLOCKS_PER_SILENT_PIECE = 4,

    /* What a piece reads of its neighbours should be a small part of it. */
    MOST_CONTEXT_LINES = 500,
    PIECE_PER_REACH = 32,
};

struct piece {
    struct stretch stretch;
    enum stretch_outcome outcome;
    struct tally tally;
    uint64_t resume;
    bool has_failed;
    char failure[SOURCE_FAILURE_MAX];
};

struct pieces {
    struct pass *pass; /* the caller's */
    struct numbering numbering;
    struct stretch unclaimed;
    uint64_t piece_size;
    uint64_t piece_allowance;

    /* Of the pieces that have finished. */
    struct tally *tally;
    uint64_t count;
    uint64_t end;
    uint64_t resume;
    bool is_file_over;
    bool has_failed;
    char failure[SOURCE_FAILURE_MAX];
};

static enum claim claim(void *context, void *task)
{
    struct pieces *pieces = context;
    struct stretch *unclaimed = &pieces->unclaimed;
    struct piece *piece = task;
    *piece = (struct piece){.stretch = *unclaimed};
    unclaimed->start += pieces->piece_size;
    if (line_report_may_look_far_back(pieces->pass->plan, piece->stretch.start))
        unclaimed->start = max_u64(unclaimed->start, READER_HEAD);
    piece->stretch.end = unclaimed->start;
    return unclaimed->start < unclaimed->end ? CLAIM_MORE_TO_COME : CLAIM_NOTHING;
}

static void run(void *context, struct worker *worker, struct job *job)
{
    struct pieces *pieces = context;
    struct piece *piece = job->task;
    struct pass pass = pass_make(pieces->pass->subject, worker, job);
    pass.is_piece = true;
    pass.numbering = pass.plan->numbers_lines ? &pieces->numbering : NULL;
    piece->outcome = stretch_search(&pass, piece->stretch);
    piece->tally = pass.tally;
    piece->resume = pass.resume;
    piece->has_failed = pass.reader->failure != NULL;
    if (piece->has_failed)
        snprintf(piece->failure, sizeof piece->failure, "%s", pass.reader->failure);
}

/* A piece that is still under way might yet select a line for each of its bytes. */
static bool admit(void *context, const struct job *job)
{
    const struct pieces *pieces = context;
    const struct piece *piece = job->task;
    const uint64_t most_selected =
        job->is_done ? piece->tally.selected : piece->stretch.end - piece->stretch.start;
    return piece->outcome != STRETCH_ENTANGLED &&
           most_selected < pieces->piece_allowance - pieces->tally->selected;
}

static bool deliver(void *context, struct span output)
{
    const struct pieces *pieces = context;
    return run_deliver(pieces->pass->subject->run, output);
}

static bool finish(void *context, const struct job *job)
{
    struct pieces *pieces = context;
    const struct piece *piece = job->task;
    tally_add(pieces->tally, &piece->tally);
    pieces->count++;
    pieces->end = piece->stretch.end;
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

/* 0 if the stretch is better left whole. */
static uint64_t choose_piece_size(const struct pass *pass, uint64_t length)
{
    const struct plan *plan = pass->plan;
    const struct search_settings *settings = plan->settings;
    if (!pass->subject->input.is_seekable || !stretch_can_jump(plan) || pass->allowance == 0 ||
        (plan->has_context && plan->judges_hits))
        return 0;
    if (is_split_by_request(settings))
        return settings->block_size;

    const bool has_wide_context =
        plan->has_context &&
        saturating_add(settings->before_context, settings->after_context) > MOST_CONTEXT_LINES;
    const bool has_company = pass->subject->run->has_several_files;
    if (has_wide_context || length < (has_company ? LEAST_SHARED_AMONG_FILES : LEAST_SHARED_FILE))
        return 0;
    const uint64_t blocks = plan->formatter ? 1 : BLOCKS_PER_SILENT_PIECE;
    return max_u64(blocks * plan->reading.block_size, (uint64_t)plan->reach * PIECE_PER_REACH);
}

/* Cutting between matches lets threads share even one long line. */
static enum cut choose_cut(const struct pass *pass, enum cut of_range)
{
    const struct plan *plan = pass->plan;
    const bool needs_lines =
        plan_has_range(plan) || pass->allowance != SEARCH_UNLIMITED || pass->printer.style->columns;
    return plan->ignores_lines && !needs_lines ? CUT_AT_MATCHES : of_range;
}

static void take_off(const struct pieces *pieces, struct stretch *stretch)
{
    struct pass *pass = pieces->pass;
    stretch->is_opened = false;
    if (pieces->count == 0)
        return;
    stretch->start = pieces->end;
    stretch->cut = pieces->unclaimed.cut;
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
    const uint64_t piece_size = choose_piece_size(pass, length);
    const size_t threads = piece_size > 0 && length > piece_size ? choose_threads(shared) : 1;
    if (threads == 1)
        return true;
    if (!job_flush(pass->job))
        return false;

    struct pieces pieces = {
        .pass = pass,
        .unclaimed = {.start = stretch->start, .end = end, .cut = choose_cut(pass, stretch->cut)},
        .piece_size = piece_size,
        .piece_allowance = pass_is_silenced(pass) ? 1 : pass->allowance,
        .tally = tally,
    };
    const struct schedule schedule = {
        .plan = pass->plan,
        .threads = threads,
        .task_size = sizeof(struct piece),
        .context = &pieces,
        .claim = claim,
        .run = run,
        .admit = admit,
        .deliver = deliver,
        .finish = finish,
    };
    if (numbering_init(&pieces.numbering, scheduler_open_jobs(threads), pass->lines_before)) {
        shared->threads_used =
            max_size(shared->threads_used, scheduler_run(&schedule, pass->worker));
        if (pass->plan->numbers_lines)
            pass->lines_before = numbering_lines_before(&pieces.numbering, pieces.count);
    }
    numbering_free(&pieces.numbering);
    take_off(&pieces, stretch);

    pass->reader->failure = NULL; /* that of a piece which came to nothing is of no account */
    if (pieces.has_failed)
        reader_fail(pass->reader, pieces.failure);
    return !pieces.is_file_over;
}
