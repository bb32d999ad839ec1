/* What the fuzzers of rewritten text share: reading a trial's cuts from the input, and running it.
 */
#ifndef KMPGREP_TESTS_FUZZ_TRIAL_H
#define KMPGREP_TESTS_FUZZ_TRIAL_H

#include "../unit/rewriting.h"

static inline uint8_t take_byte(struct span *input)
{
    if (input->length == 0)
        return 0;
    *input = span_after(*input, 1);
    return input->bytes[-1];
}

/* A length of 1 to `most`, and then that many bytes. */
static inline struct span take_pattern(struct span *input, size_t most)
{
    const size_t wanted = take_byte(input) % most + 1U;
    const struct span pattern = {input->bytes, min_size(wanted, input->length)};
    *input = span_after(*input, pattern.length);
    return pattern;
}

static inline struct trial take_trial(struct span *input, const struct problem *problem)
{
    struct trial trial = {.problem = problem};
    trial.cuts.first = take_byte(input);
    trial.cuts.step = (size_t)take_byte(input) + 1;
    trial.longest_slice = (size_t)take_byte(input) + 1;
    return trial;
}

/* Frees the answer. */
static inline bool trial_fails(struct trial trial, struct answer answer)
{
    if (trial.problem->text.length > 5000) {
        trial.cuts.step *= 97;
        trial.longest_slice *= 97;
    }
    struct matcher *matcher = matcher_compile(&trial.problem->patterns, &trial.problem->settings);
    trial.answer = &answer;
    trial.matcher = matcher;
    trial.stream = match_stream_new(matcher);
    const bool fails = trial_fault(&trial) != NULL;
    match_stream_free(trial.stream);
    matcher_free(matcher);
    answer_free(&answer);
    return fails;
}

#endif
