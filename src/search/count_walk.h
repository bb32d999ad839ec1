/* Counts the selected lines of a piece that is cut at any byte, so that threads can share even one
 * long line. The verdict on the line at each edge waits until the pieces are joined, in order. */
#ifndef KMPGREP_SEARCH_COUNT_WALK_H
#define KMPGREP_SEARCH_COUNT_WALK_H

#include "search/pass.h"

/* The pass's tally leaves out the first line that ends in the piece. The plan has one clause. */
void count_walk(struct pass *pass);

/* Whether that first line is selected. `*open_line_matches` says that the line which is open before
 * the piece holds a pattern, and is left saying so of the one that is open after it. */
bool count_walk_join(const struct plan *plan, struct line_edges edges, bool *open_line_matches);

#endif
