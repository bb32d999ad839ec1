/* In a trie larger than the cache, each of the automaton's steps waits for memory. A scout first
 * takes many candidates down the trie side by side, so that their waits overlap. It strikes out
 * those that lead nowhere, and leaves the paths of the others in the cache. */
#ifndef KMPGREP_MATCH_SCOUT_H
#define KMPGREP_MATCH_SCOUT_H

#include "match/trie.h"

struct scouting {
    const struct trie *trie;
    struct span text;
    uint64_t *candidates; /* a bitmap */

    /* Where any one occurrence in a line will do, a candidate that proves to be one is struck out
     * too, and its end is added here. Otherwise NULL. */
    uint32_t *ends;
    size_t end_count;
};

/* `starts` lists `count` of the candidates, in order. */
void scout_candidates(struct scouting *scouting, const uint32_t *starts, size_t count);

#endif
