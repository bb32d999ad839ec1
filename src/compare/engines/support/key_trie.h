/* The trie of a set of keys. States are numbered breadth first, so a loop over them meets every
 * state after all shallower ones. */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_KEY_TRIE_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_KEY_TRIE_H

#include "compare/engines/support/automaton.h"

struct key_trie_node {
    uint32_t parent;
    uint32_t depth;
    uint8_t label; /* of the edge from the parent */
};

/* Builds the edges in `trie`, and returns its nodes in scratch space. */
const struct key_trie_node *key_trie_build(struct automaton *trie, struct arena *arena,
                                           struct keys keys, enum automaton_columns columns);

/* For each state, in scratch space, the deepest other state whose path is a suffix of its own. */
const uint32_t *key_trie_failure_links(const struct automaton *trie, struct arena *arena,
                                       const struct key_trie_node *nodes);

#endif
