/* In a trie larger than the cache, each of the automaton's steps waits for memory. A scout first
 * takes many candidates down the trie side by side, so that their waits overlap. It strikes out
 * those that lead nowhere, and leaves the paths of the others in the cache. */
#ifndef KMPGREP_MATCH_SCOUT_H
#define KMPGREP_MATCH_SCOUT_H

#include "match/trie.h"

/* `candidates` is a bitmap, and `starts` lists `count` of its bits. */
void scout_candidates(const struct trie *trie, struct span text, const uint32_t *starts,
                      size_t count, uint64_t *candidates);

#endif
