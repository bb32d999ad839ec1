/* A line that ends in the slice is searched by itself, from its start, or from where the stream
 * stands if it began in an earlier slice. The line that is still open at the slice's end is always
 * searched, as nobody knows yet whether it will be wanted, and its text may be gone by then. */
#include "search/select/narrowing.h"

/* Whether the line that reaches `end` holds a pattern of the clause. It starts after `floor` or in
 * an earlier slice. */
static bool line_holds(const struct selector *selector, struct clause_state *clause,
                       const struct window *window, uint64_t floor, uint64_t end, bool is_whole)
{
    const struct criteria *criteria = selector->criteria;
    const uint64_t start = floor + bytes_through_last(window_span(window, floor, end - is_whole),
                                                      criteria->terminator);
    if (start > selector->start) {
        match_stream_start(clause->stream, start);
        clause->in_open_line = false;
    }
    if (start == end)
        return false;
    const bool may_have_marks = match_stream_mark(clause->stream, window, end, clause->marks);
    return clause->in_open_line ||
           (may_have_marks && bits_next(clause->marks, 0, (size_t)(end - start)) < end - start);
}

size_t narrowing_apply(struct selector *selector, size_t clause, const struct window *window,
                       size_t count)
{
    struct clause_state *state = &selector->clauses[clause];
    const bool is_forbidden = selector->criteria->clauses[clause].is_forbidden;
    uint64_t floor = selector->start;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = selector->start + selector->ends[i] + 1;
        selector->ends[kept] = selector->ends[i];
        kept += line_holds(selector, state, window, floor, end, true) != is_forbidden;
        floor = end;
    }
    state->in_open_line = line_holds(selector, state, window, floor, selector->end, false);
    return kept;
}
