/* The whole search: walks the inputs, reads them, matches, and prints to standard output. */
#ifndef KMPGREP_SEARCH_SEARCH_H
#define KMPGREP_SEARCH_SEARCH_H

#include "base/diag.h"
#include "search/settings.h"

enum exit_status search_run(const struct search_settings *settings);

#endif
