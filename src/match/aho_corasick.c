#include "match/aho_corasick.h"

#include "match/scout.h"

enum {
    /* A filter that passes one position in so many costs more than it saves, and is rested. */
    USELESS_FILTER_SPACING = 8,
    FILTER_REST_BYTES = MIB,
    LEAST_TELLING_SLICE = 4 * KIB,

    /* A smaller trie stays in the cache without scouts. */
    LEAST_SCOUTED_STATES = 30000,
};

void aho_corasick_compile(struct aho_corasick *set, const struct patterns *patterns,
                          const struct match_settings *settings, uint64_t *repeats)
{
    *set = (struct aho_corasick){.scan = scan_kernels_for(settings->isa), .terminator = settings->terminator};
    trie_build(&set->trie, patterns, settings, repeats);
    if (set->trie.states > 1)
        set_filter_build(&set->filter, patterns, settings->isa);
}

void aho_corasick_free(struct aho_corasick *set)
{
    trie_free(&set->trie);
    set_filter_free(&set->filter);
}

static void filter(const struct aho_corasick *set, struct aho_corasick_state *state,
                   struct span text, size_t positions)
{
    if (!set_filter_run(&set->filter, text.bytes, positions, state->bitmap) ||
        positions < LEAST_TELLING_SLICE)
        return;
    const size_t words = bits_words(positions);
    if (set->scan->count_bits(state->bitmap, words) > positions / USELESS_FILTER_SPACING) {
        state->unfiltered = FILTER_REST_BYTES;
    } else if (set->trie.states >= LEAST_SCOUTED_STATES) {
        const size_t count = set->scan->list_bits(state->bitmap, words, state->accepted);
        scout_candidates(&set->trie, text, state->accepted, count, state->bitmap);
    }
}

/* The last positions, which the filter cannot judge, are all candidates. */
static void find_candidates(const struct aho_corasick *set, struct aho_corasick_state *state,
                            struct span text)
{
    size_t judged = 0;
    if (state->unfiltered > 0) {
        state->unfiltered -= min_size(state->unfiltered, text.length);
    } else if (text.length > set->filter.reach) {
        judged = text.length - set->filter.reach;
        filter(set, state, text, judged);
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
    find_candidates(set, state, text);
    return goal == EVERY_END ? walk(set, state, text, EVERY_END, ends)
                             : walk(set, state, text, FIRST_END_OF_EACH_LINE, ends);
}
