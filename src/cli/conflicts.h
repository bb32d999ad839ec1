/* Options that cannot combine are refused by name, never ignored. The exceptions are GNU grep's own
 * precedences: -q over all output, -l and -L over a count, and each of them over how lines look. */
#ifndef KMPGREP_CLI_CONFLICTS_H
#define KMPGREP_CLI_CONFLICTS_H

#include "cli/request.h"

bool conflicts_check(const struct request *request, struct complaint *complaint);

#endif
