/* A first guess at how common each byte is in the text that people search. */
#ifndef KMPGREP_MATCH_SKIP_FREQUENCY_H
#define KMPGREP_MATCH_SKIP_FREQUENCY_H

#include "base/span.h"

/* Shares of the text, which add up to about 1. */
struct frequencies {
    float of[256];
};

/* A text tends to resemble what is sought in it, so the more bytes the patterns have, the more the
 * guess leans on them. That suits it to DNA, hex digits or another script. */
void frequencies_guess(struct frequencies *frequencies, struct span pattern_bytes);

#endif
