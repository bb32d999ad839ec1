/* The search of one file, from opening it to the report on it. */
#ifndef KMPGREP_SEARCH_FILE_H
#define KMPGREP_SEARCH_FILE_H

#include "input/closer.h"
#include "search/run.h"

/* The file's descriptor is left with `closer`. */
struct tally file_search(struct run *run, struct worker *worker, struct job *job,
                         const struct walk_entry *entry, struct closer *closer);

#endif
