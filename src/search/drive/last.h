/* --last on a file that can be read from its end. */
#ifndef KMPGREP_SEARCH_DRIVE_LAST_H
#define KMPGREP_SEARCH_DRIVE_LAST_H

#include "search/drive/stretch.h"

/* Moves the stretch's start up to the last of its selected lines that the errand's allowance has
 * room for, with their context. Leaves in the allowance how many those are. Returns what else was
 * learnt on the way; a failure is left in the errand's reader. */
struct tally last_cut_down(struct errand *errand, struct stretch *stretch);

#endif
