/* The matches of a line, where a pattern may span lines. A match is counted with the line that it
 * starts in. A formatter of lines gets the part of it in each line; any other gets it whole. */
#ifndef KMPGREP_SEARCH_SELECT_SPANNING_MATCHES_H
#define KMPGREP_SEARCH_SELECT_SPANNING_MATCHES_H

#include "search/select/pass.h"

/* Starts zeroed. */
struct spanning_matches {
    struct pass *pass;
    const struct line *line;
    uint64_t count;
    bool has_started;
    uint64_t next_line; /* the start of the one after the last that was reported */
    uint64_t settled;   /* the lister has given every match that starts before this */

    struct match reaching; /* out of the last line; of length 0 if none */
    struct match *waiting; /* found beyond the last line */
    size_t first_waiting;
    size_t waiting_end;
    size_t capacity;
};

/* Lines come in order, and the text must go back pass_look_back from each. Returns the count. */
uint64_t spanning_matches_report(struct spanning_matches *matches, struct pass *pass,
                                 const struct line *line);

void spanning_matches_free(struct spanning_matches *matches);

#endif
