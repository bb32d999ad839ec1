/* Selects lines and reports them. It looks for a line's start only if the line is selected, and
 * where a count of lines is all that is wanted, not even then. */
#ifndef KMPGREP_SEARCH_SELECT_LINE_SCAN_H
#define KMPGREP_SEARCH_SELECT_LINE_SCAN_H

#include "search/select/pass.h"

void line_scan(struct pass *pass);

#endif
