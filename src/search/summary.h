/* What is printed once, after all the files. */
#ifndef KMPGREP_SEARCH_SUMMARY_H
#define KMPGREP_SEARCH_SUMMARY_H

#include "search/run.h"

/* --total, --count-each, or the last record of --json. */
void summary_print(struct run *run, const struct tally *tally, uint64_t nanoseconds);

void summary_print_stats(const struct run *run, const struct tally *tally, uint64_t nanoseconds);

#endif
