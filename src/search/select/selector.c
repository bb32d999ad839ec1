/* Each clause's matcher sets a bit somewhere in each line that holds one of its patterns. One
 * subtraction carries every such bit on to its line's terminator. The bitmaps then agree on where a
 * line is, so --and, --not and -v are bit operations, and no line's start is ever looked for.
 *
 * With several clauses, the one that fewest lines meet takes the lead. Where it leaves only a few,
 * the others are tried on those alone. */
#include "search/select/selector.h"

#include <stdlib.h>

enum {
    /* Every so many slices, all clauses scan all the text, and the lead may change hands. */
    SLICES_PER_REVIEW = 64,

    /* Searching a line by itself costs about as much as scanning this much text. */
    BYTES_PER_LONE_LINE = KIB,
};

bool selector_init(struct selector *selector, const struct criteria *criteria)
{
    const size_t words = bits_words(criteria->slice_size) + 1;
    const size_t count = criteria->clause_count;
    *selector = (struct selector){
        .criteria = criteria,
        .clauses = calloc(count, sizeof *selector->clauses),
        .marks = malloc((count + 1) * words * sizeof *selector->marks),
        .ends = malloc((criteria->slice_size + 1) * sizeof *selector->ends),
    };
    bool ready = selector->clauses && selector->marks && selector->ends;
    for (size_t i = 0; ready && i < count; i++) {
        selector->clauses[i].marks = selector->marks + (count > 1 ? (i + 1) * words : 0);
        selector->clauses[i].stream = match_stream_new(criteria->clauses[i].matcher);
        ready = selector->clauses[i].stream != NULL;
    }
    if (ready && criteria->lists_matches)
        match_stream_wait_for_all_matches(selector->clauses[0].stream);
    return ready;
}

void selector_free(struct selector *selector)
{
    for (size_t i = 0; selector->clauses && i < selector->criteria->clause_count; i++)
        match_stream_free(selector->clauses[i].stream);
    free(selector->clauses);
    free(selector->marks);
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

static size_t slice_words(const struct selector *selector)
{
    return bits_words((size_t)(selector->end - selector->start));
}

static size_t count_marks(const struct selector *selector, const uint64_t *marks)
{
    return selector->criteria->kernels->count_bits(marks, slice_words(selector));
}

/* Quicker than carrying a mark from every byte. */
static void mark_every_line(const struct criteria *criteria, struct span text,
                            struct clause_state *clause)
{
    bits_clear_all(clause->marks, text.length);
    criteria->kernels->invert_line_ends(text, criteria->terminator, clause->marks);
    clause->in_open_line = text.bytes[text.length - 1] != criteria->terminator;
}

/* Marks the terminators of the lines that hold a pattern of the clause. False if there are none. */
static bool mark_lines(struct selector *selector, size_t index, const struct window *window)
{
    const struct criteria *criteria = selector->criteria;
    struct clause_state *clause = &selector->clauses[index];
    if (!match_stream_mark(clause->stream, window, selector->end, clause->marks) &&
        !clause->in_open_line)
        return false;
    const struct span text = window_span(window, selector->start, selector->end);
    if (criteria->selects_every_line)
        mark_every_line(criteria, text, clause);
    else
        criteria->kernels->mark_line_ends(text, criteria->terminator, clause->marks,
                                          &clause->in_open_line);
    if (index == 0 && !selector->saw_match)
        selector->saw_match = clause->in_open_line || count_marks(selector, clause->marks) > 0;
    return true;
}

static void combine_whole_slice(struct selector *selector, const struct window *window)
{
    const struct criteria *criteria = selector->criteria;
    const size_t words = slice_words(selector);
    uint64_t *marks = selector->marks;
    memcpy(marks, selector->clauses[selector->lead].marks, words * sizeof *marks);
    for (size_t i = 0; i < criteria->clause_count; i++) {
        if (i == selector->lead)
            continue;
        const uint64_t *others = selector->clauses[i].marks;
        const uint64_t flip = criteria->clauses[i].is_forbidden ? UINT64_MAX : 0;
        mark_lines(selector, i, window);
        if (criteria->log.records != RECORDS_NONE)
            for (size_t word = 0; word < words; word++)
                marks[word] |= others[word];
        else
            for (size_t word = 0; word < words; word++)
                marks[word] &= others[word] ^ flip;
    }
}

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

/* Keeps, of the first `count` of the selector's `ends`, those whose lines pass the clause. Each
 * line is searched by itself. So is the one that is still open at the slice's end, since its text
 * may be gone by the time that it is known to be wanted. */
static size_t narrow(struct selector *selector, size_t clause, const struct window *window,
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

static void combine_by_line(struct selector *selector, const struct window *window)
{
    size_t count = selector->criteria->kernels->list_bits(selector->clauses[selector->lead].marks,
                                                          slice_words(selector), selector->ends);
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        if (i != selector->lead)
            count = narrow(selector, i, window, count);
    bits_clear_all(selector->marks, (size_t)(selector->end - selector->start));
    for (size_t i = 0; i < count; i++)
        bits_set(selector->marks, selector->ends[i]);
    selector->saw_match |= selector->lead != 0; /* as the main clause was met more often */
}

static void review_lead(struct selector *selector)
{
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < selector->criteria->clause_count; i++) {
        const size_t count = count_marks(selector, selector->clauses[i].marks);
        if (count < fewest && !selector->criteria->clauses[i].is_forbidden) {
            fewest = count;
            selector->lead = i;
        }
    }
    selector->slices_to_review = SLICES_PER_REVIEW;
}

static void combine_clauses(struct selector *selector, const struct window *window)
{
    const bool may_narrow = selector->criteria->can_match_one_line;
    const bool is_review = may_narrow && selector->slices_to_review-- == 0;
    const uint64_t lines = count_marks(selector, selector->clauses[selector->lead].marks);
    if (may_narrow && !is_review && lines * BYTES_PER_LONE_LINE < selector->end - selector->start)
        combine_by_line(selector, window);
    else
        combine_whole_slice(selector, window);
    if (is_review)
        review_lead(selector);
    selector->has_marks = true;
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

    selector->has_marks = mark_lines(selector, selector->lead, window);
    if (criteria->clause_count > 1)
        combine_clauses(selector, window);
    if (criteria->invert && criteria->log.records == RECORDS_NONE) {
        criteria->kernels->invert_line_ends(window_span(window, selector->start, end),
                                            criteria->terminator, selector->marks);
        selector->has_marks = true;
    }
    return true;
}

size_t selector_count(const struct selector *selector)
{
    return selector->has_marks ? count_marks(selector, selector->marks) : 0;
}

size_t selector_list(struct selector *selector)
{
    return selector->criteria->kernels->list_bits(
        selector->marks, selector->has_marks ? slice_words(selector) : 0, selector->ends);
}

static bool selects(const struct selector *selector, bool is_record)
{
    const struct criteria *criteria = selector->criteria;
    bool holds = true;
    for (size_t i = 0; i < criteria->clause_count; i++) {
        const struct clause_state *clause = &selector->clauses[i];
        holds &= (is_record ? clause->in_record : clause->in_open_line) !=
                 criteria->clauses[i].is_forbidden;
    }
    return holds != criteria->invert;
}

/* A forbidden clause comes last. */
static bool forbids(const struct criteria *criteria)
{
    return criteria->clauses[criteria->clause_count - 1].is_forbidden;
}

bool selector_selects_open_line(const struct selector *selector)
{
    return selects(selector, false);
}

bool selector_is_sure_of_open_line(const struct selector *selector)
{
    return !selector->criteria->invert && !forbids(selector->criteria) && selects(selector, false);
}

void selector_add_line_to_record(struct selector *selector, uint32_t end)
{
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        selector->clauses[i].in_record |= bits_test(selector->clauses[i].marks, end);
}

void selector_add_open_line_to_record(struct selector *selector)
{
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        selector->clauses[i].in_record |= selector->clauses[i].in_open_line;
}

void selector_forget_record(struct selector *selector)
{
    for (size_t i = 0; i < selector->criteria->clause_count; i++)
        selector->clauses[i].in_record = false;
}

bool selector_selects_record(const struct selector *selector)
{
    return selects(selector, true);
}

bool selector_is_sure_of_record(const struct selector *selector)
{
    const struct criteria *criteria = selector->criteria;
    return forbids(criteria) ? selector->clauses[criteria->clause_count - 1].in_record
                             : selects(selector, true) != criteria->invert;
}
