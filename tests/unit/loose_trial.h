/* Holds a loose stream, from any start and through windows of any size, to what a second matcher
 * finds that rewrites the whole text in one window, with no prefilter. That one's own results are
 * the business of tests/model_loose.py. */
#ifndef KMPGREP_TESTS_LOOSE_TRIAL_H
#define KMPGREP_TESTS_LOOSE_TRIAL_H

#include "match/compiled.h"
#include "rewriting.h"

static inline struct answer answer_unfiltered(const struct problem *problem, size_t from)
{
    struct matcher *matcher = matcher_compile(&problem->patterns, &problem->settings);
    matcher->has_keys = false;
    struct match_stream *stream = match_stream_new(matcher);
    struct found all = {0};
    match_stream_list_all(stream, problem->text, MATCH_OVERLAPPING,
                          (struct match_consumer){found_add, &all});

    struct answer answer = {.from = from};
    for (size_t i = 0; i < all.count; i++)
        if (all.matches[i].start >= from)
            found_add(&answer.lists[MATCH_OVERLAPPING], &all.matches[i], 1);
    match_stream_start(stream, from);
    match_stream_list(stream, &(struct window){problem->text.bytes, 0, problem->text.length, true},
                      MATCH_LEFTMOST_LONGEST,
                      (struct match_consumer){found_add, &answer.lists[MATCH_LEFTMOST_LONGEST]});
    free(all.matches);
    match_stream_free(stream);
    matcher_free(matcher);
    return answer;
}

#endif
