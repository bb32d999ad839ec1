/* The trie of a set of patterns, with KMP's failure links: the automaton of Aho and Corasick.
 *
 * States are numbered breadth first, so a state's children are side by side, its number tells its
 * depth, and it costs nine bytes. The states nearest the root also have full rows of transitions.
 */
#ifndef KMPGREP_MATCH_TRIE_H
#define KMPGREP_MATCH_TRIE_H

#include "base/vector/baseline.h"
#include "match/match.h"
#include "match/patterns.h"

struct trie_node {
    uint32_t first_child; /* the next state's first child ends the run */
    uint32_t failure;
};

/* One for each distinct pattern. They are numbered from short to long, and 0 stands for none. */
struct ending {
    uint32_t pattern;
    uint32_t length;
    uint32_t suffix; /* the longest other pattern that this one ends with */
    uint32_t prefix; /* and that it starts with */
};

struct trie {
    uint32_t states;
    struct trie_node *nodes;
    uint8_t *labels;       /* the byte that leads to each state */
    uint32_t *level_start; /* the first state at each depth, up to `depth` + 1 */
    size_t depth;

    uint32_t dense_states;
    uint32_t class_count;
    uint8_t classes[256]; /* bytes that no pattern holds share a class */
    uint32_t *rows;
    unsigned row_shift; /* a shift, since each step waits for the one before */

    uint64_t *accepting;        /* a bitmap of the states where some pattern ends */
    uint32_t *accepting_before; /* how many of them each word of it follows */
    uint32_t *longest_ending;   /* for each of them */
    uint32_t accepting_count;
    struct ending *endings;
    uint32_t ending_count;
    bool has_nesting; /* some pattern occurs inside another */
};

/* Leaves out the patterns that are empty or that no line can hold. Sets the bit in `repeats` of
 * each pattern that equals an earlier one. */
void trie_build(struct trie *trie, const struct patterns *patterns,
                const struct match_settings *settings, uint64_t *repeats);
void trie_free(struct trie *trie);
size_t trie_bytes(const struct trie *trie);
size_t trie_depth_of(const struct trie *trie, uint32_t state);

/* 0 if there is none. No CPU could predict that, so nothing branches on it unless the state has
 * more children than a vector holds. */
ALWAYS_INLINE uint32_t trie_child(const struct trie *trie, uint32_t state, uint8_t byte)
{
    const uint32_t end = trie->nodes[state + 1].first_child;
    for (uint32_t first = trie->nodes[state].first_child;; first += VECTOR_BYTES) {
        const vector differences = vector_load(trie->labels + first) ^ vector_splat(byte);
        const uint32_t place = bits_lowest(vector_zero_bits(differences) | 1U << VECTOR_BYTES);
        if (end - first <= VECTOR_BYTES || place < VECTOR_BYTES)
            return (first + place) & -(uint32_t)(first + place < end);
    }
}

ALWAYS_INLINE uint32_t trie_step(const struct trie *trie, uint32_t state, uint8_t byte)
{
    for (; state >= trie->dense_states; state = trie->nodes[state].failure) {
        const uint32_t child = trie_child(trie, state, byte);
        if (child)
            return child;
    }
    return (trie->rows + trie->classes[byte])[(size_t)state << trie->row_shift];
}

/* The longest pattern that ends at an accepting state. */
ALWAYS_INLINE uint32_t trie_ending(const struct trie *trie, uint32_t state)
{
    const uint64_t earlier = trie->accepting[state / WORD_BITS] & bits_below(state % WORD_BITS);
    return trie->longest_ending[trie->accepting_before[state / WORD_BITS] + bits_count(earlier)];
}

#endif
