/* Ignores case by rewriting patterns and text alike, each character as the one that stands for all
 * its partners. The automata then need know nothing of case.
 *
 * An exception is a character that lowering ASCII does not fold rightly. A few differ in length
 * from their partners, so offsets in the folded text have to be turned back. */
#ifndef KMPGREP_MATCH_FOLD_H
#define KMPGREP_MATCH_FOLD_H

#include "base/bytes.h"
#include "match/match.h"
#include "match/patterns.h"
#include "match/rewrite/edits.h"
#include "match/skip/skip.h"

/* Folding at most doubles a text's length, and at most divides it by three. */
enum { FOLD_MOST_GROWTH = 2, FOLD_MOST_SHRINKING = 3 };

struct fold {
    const struct charset *charset;
    const struct skip_kernels *skip;
    const struct byte_kernels *kernels;
    struct fold_exception *exceptions; /* a hash table */
    struct nibbles exception_filter;
    bool has_exceptions;
    bool has_ascii_exceptions;
    bool changes_lengths;
    bool is_folded_to[0x80]; /* by an exception, as "s" is by ſ */

    /* For case_filter.h. */
    struct masked_byte resizing_lead; /* allows the first byte of each character that is resized */
    uint8_t changed_bits[256]; /* for each folded byte, those that folding may have changed */
};

/* Returns the folded form of each pattern. */
struct patterns fold_compile(struct fold *fold, const struct patterns *patterns,
                             const struct match_settings *settings);
void fold_free(struct fold *fold);

/* What the first character of `text` is folded to, except that an ASCII letter may keep its case.
 * A zeroed `fold` changes nothing. */
struct span fold_first_character(const struct fold *fold, struct span text);

/* Whether a folded byte is ASCII, and can only have been that letter in either case. */
static inline bool fold_has_only_ascii_partner(const struct fold *fold, uint8_t byte)
{
    return byte < 0x80 && !fold->is_folded_to[byte];
}

struct fold_state {
    uint8_t *lowered;
    uint8_t *resized;
    uint64_t *bitmap;
    uint32_t *places;
};

/* For slices of up to `slice_size` bytes. False when memory is short. */
bool fold_state_init(struct fold_state *state, const struct fold *fold, size_t slice_size);
void fold_state_free(struct fold_state *state);

/* Folds a slice whose folded form starts at offset `folded`. A cut character stays as it is. */
struct span fold_slice(const struct fold *fold, struct fold_state *state, struct span text,
                       uint64_t folded, struct edits *edits);

#endif
