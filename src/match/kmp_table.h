/* The tables of Knuth, Morris and Pratt. Each has length + 1 entries for a pattern that is not
 * empty, and the last entry is the state in which the search resumes after a full match. */
#ifndef KMPGREP_MATCH_KMP_TABLE_H
#define KMPGREP_MATCH_KMP_TABLE_H

#include "base/span.h"

/* next[j] is the length of the longest proper border of the first j bytes; next[0] is -1. */
void kmp_table_next(struct span pattern, int32_t *next);

/* As `next`, but skipping each border whose following byte is the one that just failed. */
void kmp_table_nextval(struct span pattern, int32_t *nextval);

#endif
