/* Gathers what a request lists, on the command line and in files: patterns, and globs. */
#ifndef KMPGREP_CLI_LISTS_H
#define KMPGREP_CLI_LISTS_H

#include "cli/request.h"

/* Fills in the three kinds of pattern and the walk's rules. Free them whatever the result. */
bool lists_load(const struct request *request, struct search_settings *settings,
                struct complaint *complaint);

void lists_free(struct search_settings *settings);

#endif
