/* The strings that an automaton is built from: patterns, or their prefixes reversed. Key i comes
 * from pattern i. Keys live in the arena's scratch space. */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_KEYS_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_KEYS_H

#include "compare/engine.h"

struct keys {
    const struct span *items;
    size_t count;
};

struct keys keys_of_patterns(struct arena *arena, const struct patterns *patterns);

/* The first `limit` bytes of each key, last byte first. */
struct keys keys_reverse(struct arena *arena, struct keys keys, size_t limit);

size_t keys_shortest(struct keys keys);

/* The number of distinct prefixes, the empty one included: the size of the keys' trie. */
size_t keys_count_prefixes(struct arena *arena, struct keys keys);

#endif
