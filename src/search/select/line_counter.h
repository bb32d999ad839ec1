/* Counts the terminators of a stretch only as far as a line number is wanted. */
#ifndef KMPGREP_SEARCH_SELECT_LINE_COUNTER_H
#define KMPGREP_SEARCH_SELECT_LINE_COUNTER_H

#include "base/bytes.h"
#include "base/text.h"

enum { MOST_MILESTONES = 64 };

struct line_counter {
    struct text *text;
    const struct byte_kernels *kernels;
    uint64_t offset;
    uint64_t terminators; /* between the stretch's start and `offset` */

    /* A piece counts its lines ahead, for those after it. It notes the count at evenly spaced
     * milestones on the way, so as not to count them all again for its own. */
    uint64_t first_milestone;
    uint64_t spacing;
    size_t milestone_count;
    uint64_t *milestones; /* room for MOST_MILESTONES */
};

/* Returns the terminators from the stretch's start to `end`, and leaves the counter where it is. */
uint64_t line_counter_survey(struct line_counter *counter, uint64_t end);

/* Moves the counter, either way, and returns its `terminators`. */
uint64_t line_counter_move(struct line_counter *counter, uint64_t offset);

#endif
