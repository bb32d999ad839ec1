/* The TIME of --since and --until. */
#ifndef KMPGREP_TIME_ARGUMENT_H
#define KMPGREP_TIME_ARGUMENT_H

#include <stdint.h>

/* Gives NULL and the instant that `text` names, or else why it names none, as a static phrase to
 * follow a colon. Instants, `now` too, are microseconds since 1970. */
const char *time_argument_parse(const char *text, int64_t now, int64_t *instant);

#endif
