/* Shares a large file among the threads.
 *
 * Pieces are searched side by side for as long as each can stand alone. At the first that cannot,
 * because -m runs out in it or its first matches depend on earlier ones, the rest is left to the
 * caller's own pass. So is the last piece, since the file may have grown. */
#ifndef KMPGREP_SEARCH_PIECES_H
#define KMPGREP_SEARCH_PIECES_H

#include "search/stretch.h"

/* Adds to the pass what the pieces found, and takes them off the stretch. False if nothing is left
 * to search. Does nothing where threads would not pay. */
bool pieces_search(struct pass *pass, struct stretch *stretch, struct tally *tally);

#endif
