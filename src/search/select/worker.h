/* All the memory that one thread scans with, kept from job to job. */
#ifndef KMPGREP_SEARCH_SELECT_WORKER_H
#define KMPGREP_SEARCH_SELECT_WORKER_H

#include "input/reader.h"
#include "search/select/entry.h"
#include "search/select/selector.h"
#include "time/timestamp.h"

enum { MAX_BATCHED_ENTRIES = 256 };

struct worker {
    struct reader reader;
    struct selector selector;
    struct match_stream *match_stream; /* of the main patterns; NULL if matches are never listed */
    struct reader second_reader;       /* reads elsewhere in the file, while `reader` stays put */
    struct entry *entries;             /* the batch, if lines are selected */
    struct pattern_tally pattern_tally;
    struct timestamp_reader timestamps;
};

/* NULL when memory is short. */
struct worker *worker_new(const struct criteria *criteria, const struct reader_settings *reading,
                          bool selects_lines);

/* Takes a worker or NULL, as a void pointer for the scheduler. */
void worker_free(void *memory);

#endif
