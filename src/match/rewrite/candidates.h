/* Finds the places in raw text where a key stands, or an irregular character that may be part of
 * one (keys.h). It may find too many, but finds at least one within each occurrence of a key. */
#ifndef KMPGREP_MATCH_REWRITE_CANDIDATES_H
#define KMPGREP_MATCH_REWRITE_CANDIDATES_H

#include "match/fold/fold.h"
#include "match/rewrite/keys.h"

/* One thread's search, with what it has learnt of the text's characters. */
struct candidates;

/* For texts of up to `longest` bytes. `rewriter` is only asked what characters become, and so is
 * `fold`, which may be zeroed. NULL when memory is short. */
struct candidates *candidates_new(const struct keys *keys, struct rewriter *rewriter,
                                  const struct fold *fold, enum isa isa, size_t longest);
void candidates_free(struct candidates *self);

enum { CANDIDATES_SHORTEST_TEXT = KEY_LENGTH + WORD_BITS };

void candidates_begin(struct candidates *self, struct span text);

/* The first candidate from `at` on, which never goes back. The text's last few places are all
 * candidates. */
size_t candidates_next(struct candidates *self, size_t at);

#endif
