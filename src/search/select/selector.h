/* Works out which lines are selected, a slice at a time, by arithmetic on bitmaps. */
#ifndef KMPGREP_SEARCH_SELECT_SELECTOR_H
#define KMPGREP_SEARCH_SELECT_SELECTOR_H

#include "match/stream.h"
#include "search/select/criteria.h"

struct clause_state {
    struct match_stream *stream;
    bool in_open_line; /* the line that has not ended yet holds a pattern of the clause */
};

struct selector {
    const struct criteria *criteria;
    struct clause_state *clauses;
    uint64_t *marks;
    uint64_t *clause_marks;
    uint32_t *ends;

    uint64_t start; /* of the latest slice */
    uint64_t end;
    bool has_marks;
    bool saw_match; /* of a main pattern, since the selector was started */
};

/* False when memory is short. */
bool selector_init(struct selector *selector, const struct criteria *criteria);
void selector_free(struct selector *selector);

/* `line_matches` says that the line at `offset` holds a main pattern before it. */
void selector_start(struct selector *selector, uint64_t offset, bool line_matches);

/* Goes on at `offset` as if no pattern occurred in between. */
void selector_skip_to(struct selector *selector, uint64_t offset);

/* Goes through one more slice; false if the window has none. */
bool selector_next(struct selector *selector, const struct window *window);

/* The selected lines that end in that slice: their number, and also in `ends` their terminators'
 * distances from its start. */
size_t selector_count(const struct selector *selector);
size_t selector_list(struct selector *selector);

/* Whether the line that has not ended yet would be selected if it ended here, and whether it will
 * be however it goes on. */
bool selector_selects_open_line(const struct selector *selector);
bool selector_is_sure_of_open_line(const struct selector *selector);

#endif
