/* Reads a source ahead on a thread of its own, once it has proved to be large. The thread never
 * waits for input: when the source runs dry it hands it back, and the caller does the waiting.
 * So a relay closes at once, even on a silent pipe. */
#ifndef KMPGREP_INPUT_DECODE_RELAY_H
#define KMPGREP_INPUT_DECODE_RELAY_H

#include "input/source.h"

/* Whether a source has threads of its own at work, so that one more would be in their way. */
typedef bool relay_is_needless(const struct source *inner);

/* Takes over `inner`, which must repeat a failure on later reads and have no offsets to translate.
 * Short of memory or threads, the result does the work on the caller's thread. */
struct source *relay_open(struct source *inner, relay_is_needless *is_needless);

#endif
