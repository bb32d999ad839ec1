/* Cuts text, in pieces of any size, into one pattern a line. Bytes go straight to their place in
 * the list, so a list of millions is never held twice. */
#ifndef KMPGREP_CLI_SPLITTER_H
#define KMPGREP_CLI_SPLITTER_H

#include "cli/complaint.h"
#include "match/patterns.h"

/* Starts zeroed but for its rules, which come first. */
struct splitter {
    struct patterns *list;
    size_t *room; /* what is left of PATTERNS_MAX_BYTES, which all lists share */
    bool hex;
    bool drop_cr;   /* at the end of a line */
    bool drop_mark; /* a byte-order mark at the start of one */
    bool trim;      /* blanks, and then double quotes, from round one */
    bool skip_empty;
    bool multiline; /* a newline does not end the pattern */

    size_t pending; /* bytes of the unfinished pattern, which lie just past the list's last */
    uint64_t line_count;
    uint64_t first_untidy_line; /* the first that ends in a blank or is in quotes; 0 if none */
    const char *untidiness;     /* what is amiss with it: "ends in a blank" */
};

bool splitter_feed(struct splitter *splitter, struct span text, struct complaint *complaint);

/* Ends the current pattern, even an empty one. */
bool splitter_end_line(struct splitter *splitter, struct complaint *complaint);

/* Ends a file, whose last line end starts no further line. */
bool splitter_end_file(struct splitter *splitter, struct complaint *complaint);

#endif
