/* An automaton finds occurrences by their ends, but they are reported by their starts. This ring
 * keeps the longest one found at each start, until no longer or earlier one can turn up. */
#ifndef KMPGREP_MATCH_STARTS_H
#define KMPGREP_MATCH_STARTS_H

#include "base/bits.h"

#include <stdlib.h>

struct starts {
    size_t mask;
    uint64_t *used; /* a bitmap */
    uint32_t *endings;
    size_t count;
    uint64_t next; /* all before it have been taken */
};

/* False when memory is short. No start will be `span` or more beyond one that is still held. */
static inline bool starts_init(struct starts *starts, size_t span)
{
    const size_t size = (size_t)1 << bits_needed(span + WORD_BITS);
    *starts = (struct starts){.mask = size - 1};
    starts->used = calloc(bits_words(size), sizeof *starts->used);
    starts->endings = calloc(size, sizeof *starts->endings);
    return starts->used && starts->endings;
}

static inline void starts_free(struct starts *starts)
{
    free(starts->used);
    free(starts->endings);
}

ALWAYS_INLINE void starts_put(struct starts *starts, uint64_t start, uint32_t ending)
{
    const size_t slot = (size_t)start & starts->mask;
    starts->count += !bits_test(starts->used, slot);
    bits_set(starts->used, slot);
    starts->endings[slot] = ending;
}

/* Removes the first start before `limit`, leaves it in `next`, and returns its ending; 0 if there
 * is none. */
ALWAYS_INLINE uint32_t starts_take(struct starts *starts, uint64_t limit)
{
    for (; starts->count > 0 && starts->next < limit;
         starts->next = (starts->next | (WORD_BITS - 1)) + 1) {
        uint64_t *word = &starts->used[((size_t)starts->next & starts->mask) / WORD_BITS];
        if (*word == 0)
            continue;
        starts->next = starts->next / WORD_BITS * WORD_BITS + bits_lowest(*word);
        if (starts->next >= limit)
            break;
        *word &= *word - 1;
        starts->count--;
        return starts->endings[(size_t)starts->next & starts->mask];
    }
    starts->next = limit;
    return 0;
}

#endif
