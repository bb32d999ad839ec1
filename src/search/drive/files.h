/* Shares the files of a search among the threads, several small ones to a job. */
#ifndef KMPGREP_SEARCH_DRIVE_FILES_H
#define KMPGREP_SEARCH_DRIVE_FILES_H

#include "search/drive/run.h"

struct tally files_search(struct run *run);

#endif
