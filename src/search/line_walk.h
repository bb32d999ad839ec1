/* Selects lines and reports them. It looks for a line's start only if the line is selected, and
 * where a count of lines is all that is wanted, not even then. */
#ifndef KMPGREP_SEARCH_LINE_WALK_H
#define KMPGREP_SEARCH_LINE_WALK_H

#include "search/pass.h"

void line_walk(struct pass *pass);

#endif
