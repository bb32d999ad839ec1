/* The second half of trie_build. Private to the trie. */
#ifndef KMPGREP_MATCH_TRIE_LINKS_H
#define KMPGREP_MATCH_TRIE_LINKS_H

#include "match/trie.h"

/* Turns a bare trie, each of whose endings holds its state in `suffix`, into the automaton. */
void trie_link(struct trie *trie);

#endif
