/* Reports matches as the matcher finds them, without looking for their lines. Its memory is
 * constant however long those are. */
#ifndef KMPGREP_SEARCH_SELECT_MATCH_SCAN_H
#define KMPGREP_SEARCH_SELECT_MATCH_SCAN_H

#include "search/select/pass.h"

void match_scan(struct pass *pass);

#endif
