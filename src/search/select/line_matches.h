/* Selecting a line finds out only that it matches. This goes over one again for its matches. */
#ifndef KMPGREP_SEARCH_SELECT_LINE_MATCHES_H
#define KMPGREP_SEARCH_SELECT_LINE_MATCHES_H

#include "search/select/pass.h"

struct line_matches {
    struct pass *pass;
    const struct line *line; /* NULL while only counting ahead */
    uint64_t start;          /* of the line that the lister is in */
    bool is_under_way;
    uint64_t count;
    bool is_abandoned; /* at a match that GNU grep withholds */
};

/* Counts the matches in an unfinished line as far as `end`, so that it need not be held. */
void line_matches_count_ahead(struct line_matches *matches, uint64_t start, uint64_t end);

/* Hands each match to the formatter, if there is one, and leaves their number in `count`. */
void line_matches_report(struct line_matches *matches, const struct line *line);

#endif
