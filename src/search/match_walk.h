/* Reports matches as the matcher finds them, without looking for their lines. Its memory is
 * constant however long those are. */
#ifndef KMPGREP_SEARCH_MATCH_WALK_H
#define KMPGREP_SEARCH_MATCH_WALK_H

#include "search/pass.h"

void match_walk(struct pass *pass);

#endif
