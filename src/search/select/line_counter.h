/* Counts the terminators of a range only as far as a line number is wanted. */
#ifndef KMPGREP_SEARCH_SELECT_LINE_COUNTER_H
#define KMPGREP_SEARCH_SELECT_LINE_COUNTER_H

#include "base/bytes.h"
#include "base/text.h"

struct line_counter {
    struct text *text;
    const struct byte_kernels *kernels;
    uint64_t offset;
    uint64_t terminators; /* between the range's start and `offset` */
};

/* The terminators from the range's start to `offset`. The counter stays where it is. */
uint64_t line_counter_peek(const struct line_counter *counter, uint64_t offset);

/* Moves the counter, either way, and returns its `terminators`. */
uint64_t line_counter_move(struct line_counter *counter, uint64_t offset);

#endif
