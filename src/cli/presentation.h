/* How a request wants its results to look. */
#ifndef KMPGREP_CLI_PRESENTATION_H
#define KMPGREP_CLI_PRESENTATION_H

#include "cli/request.h"

enum { LINK_HOST_MAX = 256 };

/* What the style's links point into. Starts zeroed. */
struct link_place {
    char host[LINK_HOST_MAX];
    char *directory; /* the caller frees it */
};

/* Sets the style, but for its palette, and whether files are named. The report must be set. */
bool presentation_resolve(const struct request *request, struct search_settings *settings,
                          struct link_place *place, struct complaint *complaint);

#endif
