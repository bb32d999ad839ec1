/* Random patterns and texts made of given pieces, and the ways to cut them, for the trials of
 * rewriting.h. */
#ifndef KMPGREP_TESTS_DRAWING_H
#define KMPGREP_TESTS_DRAWING_H

#include "check.h"
#include "rewriting.h"

struct alphabet {
    const char *pieces[16]; /* up to the first NULL */
};

/* Appends `piece` to the pattern that `list` is being given, which has `length` bytes so far. */
static inline size_t append(struct patterns *list, size_t length, struct span piece)
{
    memcpy(patterns_reserve(list, length + piece.length + 1) + length, piece.bytes, piece.length);
    return length + piece.length;
}

static inline struct span draw_piece(struct check *check, const struct alphabet *alphabet)
{
    size_t count = 1;
    while (alphabet->pieces[count])
        count++;
    return span_of_string(alphabet->pieces[check_below(check, count)]);
}

static inline void draw_pattern(struct check *check, const struct alphabet *alphabet,
                                size_t most_pieces, struct patterns *list)
{
    size_t length = 0;
    for (size_t left = check_between(check, 1, most_pieces); left > 0; left--)
        length = append(list, length, draw_piece(check, alphabet));
    patterns_commit(list, length);
}

/* An instruction set and bounds. One time in `edge_rarity`, a match must be at each line edge. */
static inline struct match_settings draw_bounded_settings(struct check *check, size_t edge_rarity)
{
    const enum isa isa = (enum isa)check_below(check, ISA_COUNT);
    struct match_settings settings = {
        .isa = isa_is_available(isa) ? isa : isa_best(), .has_lines = true, .terminator = '\n'};
    settings.bounds =
        check_below(check, 2) ? MATCH_ANYWHERE : (enum match_bounds)check_below(check, 3);
    settings.line_start = check_below(check, edge_rarity) == 0;
    settings.line_end = check_below(check, edge_rarity) == 0;
    return settings;
}

static inline bool try_cuts(struct check *check, struct trial *trial, size_t round,
                            struct cuts cuts)
{
    trial->cuts = cuts;
    trial->longest_slice = check_below(check, 2) ? SIZE_MAX : check_between(check, 1, cuts.step);
    const char *fault = trial_fault(trial);
    return CHECK_THAT(check, !fault, "round %zu, from %zu, cut at %zu and then each %zu: %s", round,
                      trial->answer->from, cuts.first, cuts.step, fault);
}

/* Tries the text whole, in steps, and if it is short, cut at every byte. */
static inline bool try_problem(struct check *check, const struct problem *problem, size_t round,
                               struct answer (*solve)(const struct problem *, size_t from))
{
    const size_t length = problem->text.length;
    struct answer answer =
        solve(problem, check_below(check, 2) ? 0 : check_below(check, length / 2));
    struct matcher *matcher = matcher_compile(&problem->patterns, &problem->settings);
    struct trial trial = {problem, &answer, matcher, match_stream_new(matcher), {0, 1}, SIZE_MAX};
    bool holds = try_cuts(check, &trial, round, (struct cuts){length, length + 1});
    if (length < KIB) {
        holds = holds && try_cuts(check, &trial, round, (struct cuts){0, 1});
        for (size_t cut = 0; holds && answer.from + cut < length; cut++)
            holds = try_cuts(check, &trial, round, (struct cuts){cut, length});
    } else {
        const size_t step = check_between(check, 100, (size_t)1 << check_between(check, 8, 15));
        holds = holds && try_cuts(check, &trial, round, (struct cuts){step, step});
    }
    match_stream_free(trial.stream);
    matcher_free(matcher);
    answer_free(&answer);
    return holds;
}

#endif
