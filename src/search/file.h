/* The search of one file, from opening it to the report on it. */
#ifndef KMPGREP_SEARCH_FILE_H
#define KMPGREP_SEARCH_FILE_H

#include "search/run.h"

struct tally file_search(struct run *run, struct worker *worker, struct job *job,
                         const struct walk_entry *entry);

#endif
