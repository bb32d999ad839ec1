/* Each string that is sought in rewritten text gives a key: a few of its bytes in a row. Rewriting
 * leaves most characters as they are. So where the string occurs, the raw text holds either its key
 * or an irregular character: one that rewriting or folding changes, other than an ASCII letter. */
#ifndef KMPGREP_MATCH_REWRITE_KEYS_H
#define KMPGREP_MATCH_REWRITE_KEYS_H

#include "base/bits.h"
#include "match/patterns.h"
#include "match/rewrite/rewriter.h"
#include "match/skip/skip.h"

enum { KEY_LENGTH = WORD_BITS / SKIP_BUCKETS };

/* A set of places has a bit for each byte of a key, in each of the filter's buckets. */
#define KEY_FIRST_PLACES UINT64_C(0x0101010101010101)

struct keys {
    struct key_filter vectors;
    uint64_t places_of[256]; /* where a byte may stand */
    uint64_t last_places;
    bool may_be_irregular[256]; /* a character that starts with this byte */
    bool lacks_key;             /* some string does, so any byte beyond ASCII may be part of it */
};

/* `strings` are as the automaton has them. False if keys would not help to find them. */
bool keys_compile(struct keys *keys, const struct patterns *strings,
                  const struct rewriter_kind *kind, const struct match_settings *settings);

#endif
