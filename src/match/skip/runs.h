/* Words are made of letters, and ids of hex digits. A pattern of a set can start only where a run
 * of the set's own bytes goes on for as long as its shortest pattern. In prose few positions start
 * a run of eight letters, and a vector loop finds those without hashing anything. */
#ifndef KMPGREP_MATCH_SKIP_RUNS_H
#define KMPGREP_MATCH_SKIP_RUNS_H

#include "match/skip/skip.h"

enum { RUNS_MOST_POSITIONS = 4096 };

struct runs {
    size_t length; /* 64 at most */
    struct nibbles alphabet;
    uint16_t set_bits[256][8]; /* for each value of a byte, which of its bits are set */
};

/* `alphabet` says of each byte whether a run may hold it. */
void runs_build(struct runs *runs, const bool alphabet[256], size_t length);

#endif
