/* What was wrong with the command line. Parsers fill one in and return false; the driver prints it.
 */
#ifndef KMPGREP_CLI_COMPLAINT_H
#define KMPGREP_CLI_COMPLAINT_H

#include "base/common.h"

#include <stdbool.h>

enum { COMPLAINT_MAX = 400 };

struct complaint {
    const char *file; /* the one at fault, or NULL */
    char text[COMPLAINT_MAX];
    char hint[COMPLAINT_MAX]; /* the likely cure; may be empty */
    bool wants_usage;
};

/* Always false, so that a parser can end with `return complain(...)`. Text from the user goes in
 * as "%.80s", which leaves room for the rest of the line. */
bool complain(struct complaint *complaint, const char *format, ...) PRINTF_LIKE(2, 3);

/* Prints it on stderr, with control characters quoted. */
void complaint_report(const struct complaint *complaint);

#endif
