/* Ignores case by rewriting patterns and text alike, each character as the one that stands for all
 * its partners. The automata then need know nothing of case.
 *
 * A vector loop lowers ASCII. The other characters that need rewriting for these patterns, the
 * exceptions, are found by a vector filter. A few differ in length from their partners, so offsets
 * in the folded text have to be turned back. */
#ifndef KMPGREP_MATCH_FOLD_H
#define KMPGREP_MATCH_FOLD_H

#include "base/scan.h"
#include "match/match.h"
#include "match/patterns.h"
#include "match/skip/skip.h"

/* Folding at most doubles a text's length, and at most divides it by three. */
enum { FOLD_MOST_GROWTH = 2, FOLD_MOST_SHRINKING = 3 };

struct fold {
    const struct charset *charset;
    const struct skip_kernels *skip;
    const struct scan_kernels *scan;
    struct fold_exception *exceptions; /* a hash table */
    struct nibbles exception_filter;
    bool has_exceptions;
    bool has_ascii_exceptions;
    bool changes_lengths;
};

/* Adds the folded form of each pattern to `folded`. */
void fold_compile(struct fold *fold, const struct patterns *patterns,
                  const struct match_settings *settings, struct patterns *folded);
void fold_free(struct fold *fold);

/* From `folded` on, offsets in the text are `ahead` of folded ones, modulo 2 to the 64. */
struct fold_shift {
    uint64_t folded;
    uint64_t ahead;
};

struct fold_state {
    uint8_t *lowered;
    uint8_t *resized;
    uint64_t *bitmap;
    uint32_t *places;
    struct fold_shift *shifts; /* in order; those before `first_shift` are forgotten */
    size_t first_shift;
    size_t shift_count;
    size_t shift_capacity;
    uint64_t ahead; /* before the first shift */
};

/* False when memory is short. Slices have up to `slice_size` bytes, and offsets are turned back
 * from up to `look_back` before the latest. */
bool fold_state_init(struct fold_state *state, const struct fold *fold, size_t slice_size,
                     size_t look_back);
void fold_state_free(struct fold_state *state);

static inline void fold_restart(struct fold_state *state)
{
    state->first_shift = state->shift_count = 0;
    state->ahead = 0;
}

/* Folds a slice that cuts no character, and whose folded form starts at offset `folded`. */
struct span fold_slice(const struct fold *fold, struct fold_state *state, struct span text,
                       uint64_t folded);

/* No folded offset before this one will be turned back any more. */
void fold_forget(struct fold_state *state, uint64_t folded);

/* Whether all offsets not yet forgotten are `state->ahead` of folded ones. */
static inline bool fold_is_even(const struct fold_state *state)
{
    return state->first_shift == state->shift_count;
}

uint64_t fold_uneven_offset(const struct fold_state *state, uint64_t folded);

ALWAYS_INLINE uint64_t fold_text_offset(const struct fold_state *state, uint64_t folded)
{
    return fold_is_even(state) ? folded + state->ahead : fold_uneven_offset(state, folded);
}

#endif
