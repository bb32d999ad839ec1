/* Each clause's matcher sets a bit somewhere in each line that holds one of its patterns. One
 * addition carries every such bit on to its line's terminator. The bitmaps then agree on where a
 * line is, so --and, --not and -v are bit operations, and no line's start is ever looked for. */
#include "search/select/selector.h"

#include <stdlib.h>

bool selector_init(struct selector *selector, const struct criteria *criteria)
{
    const size_t words = bits_words(criteria->slice_size) + 1;
    *selector = (struct selector){
        .criteria = criteria,
        .clauses = calloc(criteria->clause_count, sizeof *selector->clauses),
        .marks = malloc(words * sizeof *selector->marks),
        .clause_marks = malloc(words * sizeof *selector->clause_marks),
        .ends = malloc((criteria->slice_size + 1) * sizeof *selector->ends),
    };
    bool ready = selector->clauses && selector->marks && selector->clause_marks && selector->ends;
    for (size_t i = 0; ready && i < criteria->clause_count; i++) {
        selector->clauses[i].stream = match_stream_new(criteria->clauses[i].matcher);
        ready = selector->clauses[i].stream != NULL;
    }
    return ready;
}

void selector_free(struct selector *selector)
{
    for (size_t i = 0; selector->clauses && i < selector->criteria->clause_count; i++)
        match_stream_free(selector->clauses[i].stream);
    free(selector->clauses);
    free(selector->marks);
    free(selector->clause_marks);
    free(selector->ends);
}

void selector_skip_to(struct selector *selector, uint64_t offset)
{
    selector->start = selector->end = offset;
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        match_stream_start(selector->clauses[i].stream, offset);
}

void selector_start(struct selector *selector, uint64_t offset, bool line_matches)
{
    selector_skip_to(selector, offset);
    selector->saw_match = false;
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        selector->clauses[i].in_open_line = i == 0 && line_matches;
}

/* Marks the terminators of the lines that hold a pattern of the clause. */
static bool mark_lines(const struct selector *selector, struct clause_state *clause,
                       const struct window *window, uint64_t *marks)
{
    if (!match_stream_mark(clause->stream, window, selector->end, marks) && !clause->in_open_line)
        return false;
    selector->criteria->kernels->mark_line_ends(window_span(window, selector->start, selector->end),
                                                selector->criteria->terminator, marks,
                                                &clause->in_open_line);
    return true;
}

bool selector_next(struct selector *selector, const struct window *window)
{
    const struct criteria *criteria = selector->criteria;
    uint64_t end = UINT64_MAX;
    for (size_t i = 0; i < criteria->clause_count; i++)
        end = min_u64(end, match_stream_slice_end(selector->clauses[i].stream, window));
    if (end == selector->end)
        return false;
    selector->start = selector->end;
    selector->end = end;

    const struct span text = window_span(window, selector->start, end);
    uint64_t *marks = selector->marks;
    selector->has_marks = mark_lines(selector, &selector->clauses[0], window, marks);
    if (!selector->saw_match)
        selector->saw_match = selector_count(selector) > 0 || selector->clauses[0].in_open_line;
    for (size_t i = 1; i < criteria->clause_count; i++) {
        const uint64_t *others = selector->clause_marks;
        const uint64_t flip = criteria->clauses[i].is_forbidden ? UINT64_MAX : 0;
        mark_lines(selector, &selector->clauses[i], window, selector->clause_marks);
        for (size_t word = 0; word < bits_words(text.length); word++)
            marks[word] &= others[word] ^ flip;
    }
    if (criteria->invert) {
        criteria->kernels->invert_line_ends(text, criteria->terminator, marks);
        selector->has_marks = true;
    }
    return true;
}

static size_t marked_words(const struct selector *selector)
{
    return selector->has_marks ? bits_words((size_t)(selector->end - selector->start)) : 0;
}

size_t selector_count(const struct selector *selector)
{
    return selector->criteria->kernels->count_bits(selector->marks, marked_words(selector));
}

size_t selector_list(struct selector *selector)
{
    return selector->criteria->kernels->list_bits(selector->marks, marked_words(selector),
                                                  selector->ends);
}

bool selector_selects_open_line(const struct selector *selector)
{
    const struct criteria *criteria = selector->criteria;
    bool holds = true;
    for (size_t i = 0; i < criteria->clause_count; i++)
        holds = holds && selector->clauses[i].in_open_line != criteria->clauses[i].is_forbidden;
    return holds != criteria->invert;
}

bool selector_is_sure_of_open_line(const struct selector *selector)
{
    const struct criteria *criteria = selector->criteria;
    return !criteria->invert && !criteria->clauses[criteria->clause_count - 1].is_forbidden &&
           selector_selects_open_line(selector);
}
