/* The search for one pattern: the automaton of Knuth, Morris and Pratt, behind a vector filter. */
#ifndef KMPGREP_MATCH_KMP_H
#define KMPGREP_MATCH_KMP_H

#include "base/bytes.h"
#include "match/skip/probes.h"

struct kmp {
    struct span pattern;        /* not empty */
    int32_t *nextval;           /* see kmp_table.h */
    struct probes first_probes; /* each stream starts with these, and learns more */
    const struct skip_kernels *skip;
    const struct byte_kernels *kernels;
};

void kmp_compile(struct kmp *kmp, struct span pattern, enum isa isa);
void kmp_free(struct kmp *kmp);

struct kmp_state {
    size_t matched; /* the text so far ends with this many of the pattern's bytes */
    uint64_t steps;
    struct probe_learner learner;

    /* Scratch, with room for a slice's every position and two more. */
    uint64_t *bitmap;
    uint32_t *candidates;
};

/* Goes on through the next slice of text. Writes where in it each occurrence ends, overlapping
 * ones too, and returns their number. */
size_t kmp_search(const struct kmp *kmp, struct kmp_state *state, struct span text, uint32_t *ends);

/* The same, but sets a bit of `marks` inside each occurrence, and says whether there was one. */
bool kmp_mark(const struct kmp *kmp, struct kmp_state *state, struct span text, uint32_t *ends,
              uint64_t *marks);

#endif
