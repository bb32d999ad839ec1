/* Rewriting a text takes many times longer than searching it. The prefilter finds, in the text as
 * it is, the places where a match may lie, and has only the text round those rewritten. */
#ifndef KMPGREP_MATCH_REWRITE_PREFILTER_H
#define KMPGREP_MATCH_REWRITE_PREFILTER_H

#include "match/rewrite/candidates.h"

/* One thread's. */
struct prefilter {
    struct candidates *candidates; /* NULL to have all the text rewritten */
    size_t margin;                 /* how many rewritten bytes are needed on each side of one */
    uint8_t terminator;
    uint64_t needed_to; /* the rewritten offset at which the last candidate's margin ends */
};

/* As the rewriter's `rewrite`, but text that can hold no part of a match may be replaced by one
 * terminator. */
void prefilter_rewrite(struct prefilter *filter, struct rewriter *rewriter,
                       const struct window *window, uint64_t goal, uint8_t *into,
                       struct edits *edits);

#endif
