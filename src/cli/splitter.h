/* Cuts text, in pieces of any size, into one pattern a line. Bytes go straight to their place in
 * the list, so a list of millions is never held twice. */
#ifndef KMPGREP_CLI_SPLITTER_H
#define KMPGREP_CLI_SPLITTER_H

#include "cli/complaint.h"
#include "match/patterns.h"

struct splitter {
    struct patterns *list;
    size_t *room; /* what is left of PATTERNS_MAX_BYTES, which all lists share */
    bool hex;
    bool drop_cr; /* at the end of a line */
    bool skip_empty;
    size_t pending; /* bytes of the unfinished line, which lie just past the list's last pattern */
};

bool splitter_feed(struct splitter *splitter, struct span text, struct complaint *complaint);

/* Ends the current line, even an empty one, as a newline would. */
bool splitter_end_line(struct splitter *splitter, struct complaint *complaint);

#endif
