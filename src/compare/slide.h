/* KMP in slow motion: the pattern slides under a text, one alignment a step, for as long as it
 * fits. */
#ifndef KMPGREP_COMPARE_SLIDE_H
#define KMPGREP_COMPARE_SLIDE_H

#include "compare/textbook.h"

struct slide_step {
    size_t alignment; /* the offset under which the pattern starts */
    size_t known;     /* bytes that the table says match, and which are not compared */
    size_t matched;   /* those and the ones that compared equal */
    bool is_match;    /* otherwise byte `matched` of the pattern was compared, and differs */
    size_t comparisons;
    int32_t nextval; /* entry `matched` */
    size_t shift;    /* matched - nextval */
};

/* Starts with `book` and `text` set, and the rest zeroed. */
struct slide {
    const struct textbook *book;
    struct span text;
    size_t alignment;
    size_t known;
    size_t matches; /* so far */
    size_t comparisons;
};

/* False when the pattern has slid off the end. */
bool slide_next(struct slide *slide, struct slide_step *step);

/* What the naive search spends on the same work. */
size_t slide_naive_comparisons(struct span pattern, struct span text);

#endif
