/* One thread's way through one stretch of a file: all of it, a --range, or a piece. These are the
 * services that the walks have in common. */
#ifndef KMPGREP_SEARCH_PASS_H
#define KMPGREP_SEARCH_PASS_H

#include "search/numbering.h"
#include "search/run.h"

/* What a stretch that is cut at any byte knows of the lines that it shares with its neighbours. */
struct line_edges {
    bool has_line_end;
    bool selects_first_line; /* judging by the stretch's own part of it */
    bool open_line_matches;
};

enum { MOST_MILESTONES = 64 };

/* The terminators up to evenly spaced offsets, so that none need be counted a second time. */
struct milestones {
    uint64_t start;
    uint64_t spacing;
    size_t count;
    uint64_t terminators[MOST_MILESTONES];
};

struct pass {
    const struct plan *plan;
    struct subject *subject;
    struct worker *worker;
    struct job *job;
    struct reader *reader;
    struct printer printer;
    bool is_piece;

    uint64_t start;     /* where matching starts; what lies before the reader's range is mute */
    uint64_t allowance; /* of selected lines */
    struct tally tally;
    uint64_t resume;      /* the end of the last selected line or match */
    uint64_t reported_to; /* as progress */
    struct line_edges edges;

    uint64_t counted_to;
    uint64_t terminators;        /* between the stretch's start and `counted_to` */
    struct numbering *numbering; /* to ask for the lines before that start; NULL once known */
    struct milestones milestones;
};

struct pass pass_make(struct subject *subject, struct worker *worker, struct job *job);

/* Moves the reader on, flushing first if that would wait. False at the end, or if the pass has
 * failed or is no longer wanted. */
bool pass_advance(struct pass *pass, uint64_t keep_from);

/* Fails the pass, and returns false, if an input that cannot seek must not hold this much. */
bool pass_may_hold(struct pass *pass, uint64_t bytes);

/* Returns the terminators from the stretch's start, where `counted_to` must still be, to `end`. */
uint64_t pass_count_ahead(struct pass *pass, uint64_t end);

/* Moves `counted_to`, either way, and returns `terminators`. */
uint64_t pass_count_to(struct pass *pass, uint64_t offset);

/* A piece must do this before it prints. */
ALWAYS_INLINE void pass_await_numbering(struct pass *pass)
{
    if (pass->numbering) {
        pass->printer.lines_before = numbering_lines_before(pass->numbering, pass->job->index);
        pass->numbering = NULL;
    }
}

/* The text before the damage in a compressed file is still searched to its end. */
static inline bool pass_has_failed(const struct pass *pass)
{
    return pass->reader->failure && !pass->reader->is_damaged;
}

/* -I gives up on a binary file. */
static inline bool pass_is_skipped(const struct pass *pass)
{
    return pass->reader->is_binary && pass->plan->settings->binary_files == BINARY_FILES_SKIP;
}

/* A binary file gets a notice in place of its text, which one selected line settles. */
static inline bool pass_is_silenced(const struct pass *pass)
{
    return pass->reader->is_binary && pass->plan->prints_text;
}

/* Sets a flag that jobs share, and says whether this one is the first, in their order, to do so. */
bool pass_is_first_to(struct pass *pass, atomic_bool *flag);

enum fitness {
    FIT_TO_PRINT,
    UNFIT_NUL,
    UNFIT_ENCODING, /* GNU grep then goes on as if it had not got this far */
};

enum fitness pass_judge(struct pass *pass, uint64_t start, uint64_t end);

/* Hands a match to the formatter, if it is fit to print. */
enum fitness pass_report_match(struct pass *pass, const struct line *line,
                               const struct match *match);

#endif
