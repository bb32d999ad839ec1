#include "search/selector.h"

#include <stdlib.h>

bool selector_init(struct selector *selector, const struct plan *plan)
{
    const size_t words = bits_words(plan->slice_size) + 1;
    *selector = (struct selector){
        .plan = plan,
        .clauses = calloc(plan->clause_count, sizeof *selector->clauses),
        .marks = malloc(words * sizeof *selector->marks),
        .clause_marks = malloc(words * sizeof *selector->clause_marks),
        .ends = malloc((plan->slice_size + 1) * sizeof *selector->ends),
    };
    bool ready = selector->clauses && selector->marks && selector->clause_marks && selector->ends;
    for (size_t i = 0; ready && i < plan->clause_count; i++) {
        selector->clauses[i].stream = match_stream_new(plan->clauses[i].matcher);
        ready = selector->clauses[i].stream != NULL;
    }
    return ready;
}

void selector_free(struct selector *selector)
{
    for (size_t i = 0; selector->clauses && i < selector->plan->clause_count; i++)
        match_stream_free(selector->clauses[i].stream);
    free(selector->clauses);
    free(selector->marks);
    free(selector->clause_marks);
    free(selector->ends);
}

void selector_start(struct selector *selector, uint64_t offset, bool line_matches)
{
    selector->start = selector->end = offset;
    for (size_t i = 0; i < selector->plan->clause_count; i++) {
        match_stream_start(selector->clauses[i].stream, offset);
        selector->clauses[i].in_open_line = i == 0 && line_matches;
    }
}

/* Marks the terminators of the lines that hold a pattern of the clause. */
static bool mark_lines(const struct selector *selector, struct clause_state *clause,
                       const struct window *window, uint64_t *marks)
{
    if (!match_stream_mark(clause->stream, window, selector->end, marks) && !clause->in_open_line)
        return false;
    selector->plan->scan->mark_line_ends(window_span(window, selector->start, selector->end),
                                         selector->plan->reading.terminator, marks,
                                         &clause->in_open_line);
    return true;
}

bool selector_next(struct selector *selector, const struct window *window)
{
    const struct plan *plan = selector->plan;
    uint64_t end = UINT64_MAX;
    for (size_t i = 0; i < plan->clause_count; i++)
        end = min_u64(end, match_stream_slice_end(selector->clauses[i].stream, window));
    if (end == selector->end)
        return false;
    selector->start = selector->end;
    selector->end = end;

    const struct span text = window_span(window, selector->start, end);
    uint64_t *marks = selector->marks;
    selector->has_marks = mark_lines(selector, &selector->clauses[0], window, marks);
    for (size_t i = 1; i < plan->clause_count; i++) {
        const uint64_t *others = selector->clause_marks;
        const uint64_t flip = plan->clauses[i].is_forbidden ? UINT64_MAX : 0;
        mark_lines(selector, &selector->clauses[i], window, selector->clause_marks);
        for (size_t word = 0; word < bits_words(text.length); word++)
            marks[word] &= others[word] ^ flip;
    }
    if (plan->settings->invert) {
        plan->scan->invert_line_ends(text, plan->reading.terminator, marks);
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
    return selector->plan->scan->count_bits(selector->marks, marked_words(selector));
}

size_t selector_list(struct selector *selector)
{
    return selector->plan->scan->list_bits(selector->marks, marked_words(selector), selector->ends);
}

bool selector_selects_open_line(const struct selector *selector)
{
    const struct plan *plan = selector->plan;
    bool holds = true;
    for (size_t i = 0; i < plan->clause_count; i++)
        holds = holds && selector->clauses[i].in_open_line != plan->clauses[i].is_forbidden;
    return holds != plan->settings->invert;
}

bool selector_is_sure_of_open_line(const struct selector *selector)
{
    const struct search_settings *settings = selector->plan->settings;
    return !settings->invert && settings->forbidden.count == 0 &&
           selector_selects_open_line(selector);
}
