/* Shares a large file among the threads.
 *
 * Pieces are searched side by side for as long as each can stand alone. At the first that cannot,
 * because -m runs out in it or its first matches depend on earlier ones, the rest is left to the
 * caller's own pass. So is the last piece, since the file may have grown. */
#ifndef KMPGREP_SEARCH_DRIVE_PIECES_H
#define KMPGREP_SEARCH_DRIVE_PIECES_H

#include "search/drive/stretch.h"

/* Searches the stretch, in pieces where threads would pay, and returns what was found. A failure is
 * left in the errand's reader. */
struct tally pieces_search(struct errand *errand, struct stretch stretch);

#endif
