/* All the memory that one thread searches with, kept from job to job. */
#ifndef KMPGREP_SEARCH_WORKER_H
#define KMPGREP_SEARCH_WORKER_H

#include "input/reader.h"
#include "search/selector.h"

struct worker {
    struct reader reader;
    struct selector selector;
    struct match_stream *lister; /* of the main patterns; NULL if the plan never lists matches */
    struct reader line_reader;   /* for listing those of a line that `reader` no longer holds */
};

/* NULL when memory is short. */
struct worker *worker_new(const struct plan *plan);
void worker_free(void *worker);

#endif
