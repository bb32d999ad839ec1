#include "match/aho_corasick.h"

enum {
    /* A filter that leaves the automaton more than half of the text is given a rest. */
    FILTER_REST_BYTES = MIB,
};

void aho_corasick_compile(struct aho_corasick *set, const struct patterns *patterns,
                          const struct match_settings *settings, uint64_t *repeats)
{
    *set = (struct aho_corasick){.terminator = settings->terminator};
    trie_build(&set->trie, patterns, settings, repeats);
    if (set->trie.states > 1)
        set_filter_build(&set->filter, patterns, settings->isa);
}

void aho_corasick_free(struct aho_corasick *set)
{
    trie_free(&set->trie);
    set_filter_free(&set->filter);
}

/* The last positions, which the filter cannot judge, are all candidates. */
static void find_candidates(const struct aho_corasick *set, struct aho_corasick_state *state,
                            struct span text)
{
    size_t judged = 0;
    if (state->unfiltered == 0 && text.length > set->filter.reach) {
        judged = text.length - set->filter.reach;
        set_filter_run(&set->filter, text.bytes, judged, state->bitmap);
    }
    bits_set_from(state->bitmap, judged, text.length);
}

/* The automaton runs from a candidate until its partial match is shorter than the way back to the
 * latest candidate, for then no occurrence is under way. */
ALWAYS_INLINE size_t walk(const struct aho_corasick *set, struct aho_corasick_state *stream,
                          struct span text, enum aho_corasick_goal goal, uint32_t *ends)
{
    const struct trie trie = set->trie; /* a copy, which the stores below cannot alias */
    const uint64_t *candidates = stream->bitmap;
    uint32_t *accepted = stream->accepted;
    uint32_t state = stream->state;
    size_t since_candidate = 1;
    size_t found = 0;
    size_t steps = 0;

    for (size_t at = 0; at < text.length; steps++) {
        if (state < trie.level_start[since_candidate]) {
            state = 0;
            at = bits_next(candidates, at, text.length);
            if (at >= text.length)
                break;
        }
        since_candidate = bits_test(candidates, at) ? 1 : since_candidate + 1;
        state = trie_step(&trie, state, text.bytes[at++]);

        ends[found] = (uint32_t)at;
        accepted[found] = state;
        if (goal == EVERY_END) {
            found += bits_test(trie.accepting, state);
        } else if (bits_test(trie.accepting, state)) {
            found++;
            state = 0;
            at += span_length_before(span_after(text, at), set->terminator);
        }
    }
    stream->state = state;
    stream->steps += steps;
    return found;
}

size_t aho_corasick_search(const struct aho_corasick *set, struct aho_corasick_state *state,
                           struct span text, enum aho_corasick_goal goal, uint32_t *ends)
{
    if (set->trie.states == 1)
        return 0;
    const uint64_t steps_before = state->steps;
    find_candidates(set, state, text);
    const size_t found = goal == EVERY_END ? walk(set, state, text, EVERY_END, ends)
                                           : walk(set, state, text, FIRST_END_OF_EACH_LINE, ends);
    if (state->unfiltered > 0)
        state->unfiltered -= min_size(state->unfiltered, text.length);
    else if (text.length >= 4 * KIB && state->steps - steps_before > text.length / 2)
        state->unfiltered = FILTER_REST_BYTES;
    return found;
}
