/* Tries a clause only on the few lines of a slice that are still in the running. */
#ifndef KMPGREP_SEARCH_SELECT_NARROWING_H
#define KMPGREP_SEARCH_SELECT_NARROWING_H

#include "search/select/selector.h"

/* Of the first `count` of the selector's `ends`, keeps those whose lines pass the clause, and
 * returns their number. The clause is left as a scan of the whole slice would leave it, but for its
 * marks. */
size_t narrowing_apply(struct selector *selector, size_t clause, const struct window *window,
                       size_t count);

#endif
