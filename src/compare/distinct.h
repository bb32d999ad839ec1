/* Drops repeated patterns, so that an occurrence belongs to exactly one. */
#ifndef KMPGREP_COMPARE_DISTINCT_H
#define KMPGREP_COMPARE_DISTINCT_H

#include "match/patterns.h"

/* A new list with each pattern once, in byte order. */
struct patterns distinct_patterns(const struct patterns *patterns);

/* Byte order of two `struct span`s, for qsort. */
int distinct_order_spans(const void *left, const void *right);

#endif
