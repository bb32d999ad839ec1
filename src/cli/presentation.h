/* How a request wants its results to look. */
#ifndef KMPGREP_CLI_PRESENTATION_H
#define KMPGREP_CLI_PRESENTATION_H

#include "cli/request.h"

/* Sets the style, but for its palette, and whether files are named. The report must be set. */
bool presentation_resolve(const struct request *request, struct search_settings *settings,
                          struct complaint *complaint);

#endif
