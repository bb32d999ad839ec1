/* Gathers the patterns that a request lists, on the command line and in files. */
#ifndef KMPGREP_CLI_LISTS_H
#define KMPGREP_CLI_LISTS_H

#include "cli/request.h"

/* Fills in the three kinds of pattern. Free them whatever the result. */
bool lists_load(const struct request *request, struct search_settings *settings,
                struct complaint *complaint);

void lists_free(struct search_settings *settings);

#endif
