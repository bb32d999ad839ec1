/* Turns offsets in folded text back into offsets in the text, where the two differ in length. */
#ifndef KMPGREP_MATCH_SHIFTS_H
#define KMPGREP_MATCH_SHIFTS_H

#include "base/common.h"

#include <stdbool.h>

/* From `folded` on, adding `ahead` to a folded offset gives the text's. The sum may wrap round. */
struct shift {
    uint64_t folded;
    uint64_t ahead;
};

/* Zeroed, it shifts nothing and has no room. */
struct shifts {
    struct shift *list; /* in order; those before `first` are forgotten */
    size_t first;
    size_t count;
    size_t capacity;
    uint64_t ahead; /* before the first shift */
};

/* Makes room for so many that are not yet forgotten. False when memory is short. */
bool shifts_init(struct shifts *shifts, size_t capacity);
void shifts_free(struct shifts *shifts);

static inline void shifts_restart(struct shifts *shifts)
{
    shifts->first = shifts->count = 0;
    shifts->ahead = 0;
}

/* Notes that `folded`, which is later than any before it, stands for `text_offset`. */
void shifts_add(struct shifts *shifts, uint64_t folded, uint64_t text_offset);

/* No folded offset before this one will be turned back any more. */
void shifts_forget(struct shifts *shifts, uint64_t folded);

/* Whether all offsets not yet forgotten are `shifts->ahead` of folded ones. */
static inline bool shifts_are_even(const struct shifts *shifts)
{
    return shifts->first == shifts->count;
}

uint64_t shifts_uneven_offset(const struct shifts *shifts, uint64_t folded);

ALWAYS_INLINE uint64_t shifts_text_offset(const struct shifts *shifts, uint64_t folded)
{
    return shifts_are_even(shifts) ? folded + shifts->ahead : shifts_uneven_offset(shifts, folded);
}

#endif
