/* Each piece is a job, which searches a stretch as if it were the only one. When its turn comes, it
 * is admitted if its result holds whatever the pieces before it found. */
#include "search/drive/pieces.h"

#include "base/debug.h"
#include "search/drive/division.h"
#include "search/select/context.h"
#include "search/select/count_scan.h"

#include <inttypes.h>
#include <stdio.h>

/* A piece is quiet if it prints less than this share of what it reads. */
enum { QUIET_BYTES_PER_PRINTED = 16 };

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
    /* Set before any piece starts. */
    struct errand *errand; /* the caller's */
    const struct criteria *criteria;
    uint64_t piece_size;
    uint64_t quiet_piece_size;
    uint64_t piece_allowance;
    uint64_t disk_reads_before;

    struct numbering numbering; /* has a lock of its own */
    struct stretch unclaimed;   /* its start is changed by the thread that is claiming */

    /* Of the pieces that have finished. Changed by the job that has the turn; the thread that is
     * claiming reads the atomic ones. */
    struct tally tally;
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
    const bool is_quiet = pieces->wants_long_pieces;
    piece->stretch.is_quiet = is_quiet || plan_shares_by_request(&pieces->errand->post.run->plan);
    unclaimed->start += is_quiet ? pieces->quiet_piece_size : pieces->piece_size;
    if (context_may_look_far_back(pieces->criteria, piece->stretch.start))
        unclaimed->start = max_u64(unclaimed->start, READER_HEAD);
    piece->stretch.end = unclaimed->start;
    return unclaimed->start < unclaimed->end ? CLAIM_MORE_TO_COME : CLAIM_NOTHING;
}

/* A piece reads to the end of its last line. If that is long, no other need go through it again. */
static uint64_t end_of(const struct pieces *pieces, const struct piece *piece,
                       const struct reader *reader)
{
    const uint64_t read_to = min_u64(reader->window.end, pieces->unclaimed.end);
    const bool ends_with_line = reader->range.lines == 1 && reader->range.overrun == 0;
    return max_u64(piece->stretch.end, ends_with_line ? saturating_subtract(read_to, 1) : 0);
}

static void run(void *context, void *worker, struct job *job)
{
    struct pieces *pieces = context;
    struct piece *piece = job->task;
    const struct post post = {pieces->errand->post.run, worker, job};
    struct errand errand = errand_make(&post, pieces->errand->subject);
    const struct pass *pass = &errand.pass;
    errand.is_piece = true;
    errand.pass.allowance = pieces->errand->pass.allowance;
    errand.numbering = pieces->criteria->numbers_lines ? &pieces->numbering : NULL;
    piece->outcome = stretch_search(&errand, piece->stretch);
    piece->tally = pass->tally;
    piece->edges = pass->edges;
    piece->end = end_of(pieces, piece, pass->reader);
    piece->resume = pass->resume;
    piece->has_failed = pass->reader->failure != NULL;
    if (piece->has_failed)
        snprintf(piece->failure, sizeof piece->failure, "%s", pass->reader->failure);
    if (post.worker->pattern_tally.counted_count > 0)
        errand_hand_in_patterns(&errand, job_take_turn(job));
}

/* A piece that is still under way might yet select a line for each of its bytes. */
static uint64_t most_selected(const struct pieces *pieces, const struct job *job)
{
    const struct criteria *criteria = pieces->criteria;
    const struct piece *piece = job->task;
    if (!job->is_done)
        return piece->stretch.end - piece->stretch.start;
    bool open_line_matches = pieces->open_line_matches;
    const bool selects_first_line = count_scan_join(criteria, piece->edges, &open_line_matches);
    return piece->tally.selected + selects_first_line + (open_line_matches && !criteria->invert);
}

static bool admit(void *context, const struct job *job)
{
    const struct pieces *pieces = context;
    const struct piece *piece = job->task;
    const bool misses_last_line =
        piece->outcome == STRETCH_FILE_ENDED && piece->stretch.cut == CUT_AT_ANY_BYTE;
    return piece->outcome != STRETCH_ENTANGLED && !misses_last_line &&
           most_selected(pieces, job) < pieces->piece_allowance - pieces->tally.selected;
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
    if (count_scan_join(pieces->criteria, piece->edges, &pieces->open_line_matches)) {
        tally.selected++;
        tally.matches++;
    }
    tally.bytes = saturating_subtract(piece->end, pieces->end);
    tally_add(&pieces->tally, &tally);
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

/* Leaves the stretch and the caller's pass as the finished pieces would have left them. */
static void hand_back(const struct pieces *pieces, struct stretch *stretch, struct tally *tally)
{
    struct pass *pass = &pieces->errand->pass;
    *tally = pieces->tally;
    stretch->is_opened = false;
    if (pieces->count == 0)
        return;
    stretch->start = pieces->end;
    stretch->cut = pieces->unclaimed.cut;
    pass->edges.open_line_matches = pieces->open_line_matches;
    if (pass->allowance != UNLIMITED)
        pass->allowance -= tally->selected;
    if (stretch->cut == CUT_AT_MATCHES && pass->criteria->choice == MATCH_LEFTMOST_LONGEST &&
        !pass->criteria->spans_lines) {
        /* No match holds a terminator, so this passes over none. */
        stretch->start = max_u64(stretch->start, pieces->resume);
        stretch->start_is_clean = true;
        tally->bytes += stretch->start - pieces->end;
    }
}

/* Takes the pieces that were searched off the stretch. False if nothing is left to search. */
static bool share(struct errand *errand, const struct division *division, struct stretch *stretch,
                  struct tally *tally)
{
    struct pass *pass = &errand->pass;
    struct run *shared = errand->post.run;
    struct pieces pieces = {
        .errand = errand,
        .criteria = pass->criteria,
        .unclaimed = division->stretch,
        .piece_size = division->piece_size,
        .quiet_piece_size = division->quiet_piece_size,
        .piece_allowance = pass_is_silenced(pass) ? 1 : pass->allowance,
        .disk_reads_before = input_disk_reads(),
        .end = stretch->start,
    };
    const struct schedule schedule = {
        .employer = run_as_employer(shared),
        .threads = division->threads,
        .task_size = sizeof(struct piece),
        .context = &pieces,
        .claim = claim,
        .run = run,
        .admit = admit,
        .finish = finish,
    };
    input_widen_read_ahead(errand->input);
    if (numbering_init(&pieces.numbering, scheduler_open_jobs(division->threads),
                       pass->printer.lines_before)) {
        const size_t threads = scheduler_run(&schedule, pass->worker);
        DEBUG_NOTE(errand->subject->assignment.name, "%" PRIu64 " pieces on %zu threads",
                   pieces.count, threads);
        shared->threads_used = max_size(shared->threads_used, threads);
        if (pass->criteria->numbers_lines)
            pass->printer.lines_before = numbering_lines_before(&pieces.numbering, pieces.count);
    }
    numbering_free(&pieces.numbering);
    hand_back(&pieces, stretch, tally);

    pass->reader->failure = NULL; /* that of a piece which came to nothing is of no account */
    if (pieces.has_failed)
        reader_fail(pass->reader, pieces.failure);
    return !pieces.is_file_over;
}

struct tally pieces_search(struct errand *errand, struct stretch stretch)
{
    const struct division division = division_choose(errand, stretch);
    struct tally tally = {0};
    if (division.threads == 1 ||
        (job_flush(errand->post.job) && share(errand, &division, &stretch, &tally))) {
        stretch_search(errand, stretch);
        tally_add(&tally, &errand->pass.tally);
    }
    return tally;
}
