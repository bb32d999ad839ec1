/* The plainest possible search, as the reference for the matcher, and the means to feed the matcher
 * the same text in windows of any size. */
#ifndef KMPGREP_TESTS_NAIVE_H
#define KMPGREP_TESTS_NAIVE_H

#include "base/memory.h"
#include "base/utf8.h"
#include "match/stream.h"

#include <stdlib.h>

struct problem {
    struct patterns patterns;
    struct match_settings settings;
    struct span text;
};

struct found {
    struct match *matches;
    size_t count;
    size_t capacity;
};

static inline void found_add(void *context, const struct match *matches, size_t count)
{
    struct found *found = context;
    found->matches =
        memory_grow(found->matches, &found->capacity, found->count + count, sizeof *matches);
    memcpy(found->matches + found->count, matches, count * sizeof *matches);
    found->count += count;
}

static inline bool found_equal(const struct found *a, const struct found *b)
{
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->matches, b->matches, a->count * sizeof *a->matches) == 0);
}

static inline struct utf8_character naive_first(const struct problem *problem, struct span text)
{
    return problem->settings.charset.utf8 ? utf8_first(text)
                                          : (struct utf8_character){text.bytes[0], 1, true};
}

/* How many bytes of text the pattern matches at `start`; 0 for none. */
static inline size_t naive_length(const struct problem *problem, struct span pattern, size_t start)
{
    const struct charset *charset = &problem->settings.charset;
    struct span text = span_after(problem->text, start);
    if (!problem->settings.ignore_case)
        return pattern.length > 0 && pattern.length <= text.length &&
                       memcmp(pattern.bytes, text.bytes, pattern.length) == 0
                   ? pattern.length
                   : 0;
    while (pattern.length > 0) {
        if (text.length == 0)
            return 0;
        const struct utf8_character wanted = naive_first(problem, pattern);
        const struct utf8_character seen = naive_first(problem, text);
        if (!seen.valid || charset_upper(charset, wanted.code) != charset_upper(charset, seen.code))
            return 0;
        pattern = span_after(pattern, wanted.length);
        text = span_after(text, seen.length);
    }
    return problem->text.length - text.length - start;
}

static inline bool naive_is_word(const struct problem *problem, struct utf8_character character)
{
    return character.valid && charset_is_word(&problem->settings.charset, character.code);
}

static inline bool naive_fits(const struct problem *problem, size_t start, size_t end)
{
    const struct match_settings *settings = &problem->settings;
    const struct span before = {problem->text.bytes, start};
    struct span after = span_after(problem->text, end);
    if (settings->has_lines && memchr(before.bytes + start, settings->terminator, end - start))
        return false;
    if (settings->bounds == MATCH_WHOLE_LINES) {
        if (settings->optional_cr && after.length > 0 && after.bytes[0] == '\r')
            after = span_after(after, 1);
        return (start == 0 || before.bytes[start - 1] == settings->terminator) &&
               (after.length == 0 || after.bytes[0] == settings->terminator);
    }
    if (settings->bounds == MATCH_ANYWHERE)
        return true;
    if (start > 0 &&
        naive_is_word(problem, settings->charset.utf8
                                   ? utf8_last(before)
                                   : naive_first(problem, span_after(before, start - 1))))
        return false;
    return after.length == 0 || !naive_is_word(problem, naive_first(problem, after));
}

/* The shortest occurrence at `start` that is longer than `length`; of length 0 if there is none. */
static inline struct match naive_next(const struct problem *problem, size_t start, size_t length)
{
    struct match best = {start, 0, 0};
    for (size_t i = 0; i < problem->patterns.count; i++) {
        const size_t tried = naive_length(problem, patterns_get(&problem->patterns, i), start);
        if (tried > length && (best.length == 0 || tried < best.length) &&
            naive_fits(problem, start, start + tried))
            best = (struct match){start, (uint32_t)tried, (uint32_t)i};
    }
    return best;
}

/* In UTF-8, the patterns must be valid if case or words matter. */
static inline struct found naive_search(const struct problem *problem, enum match_choice choice)
{
    struct found found = {0};
    for (size_t start = 0; start < problem->text.length;) {
        struct match longest = {0};
        for (struct match next; (next = naive_next(problem, start, longest.length)).length > 0;) {
            longest = next;
            if (choice == MATCH_OVERLAPPING)
                found_add(&found, &next, 1);
        }
        if (choice == MATCH_LEFTMOST_LONGEST && longest.length > 0)
            found_add(&found, &longest, 1);
        start += choice == MATCH_LEFTMOST_LONGEST ? max_size(longest.length, 1) : 1;
    }
    return found;
}

/* The first window ends at `first`, and each later one `step` further on. */
struct cuts {
    size_t first;
    size_t step;
};

/* Shows a copy of no more than the contract promises, so that a sanitizer sees any look beyond. */
static inline struct window cut_window(const struct problem *problem, uint64_t start, size_t end)
{
    const size_t length = end - (size_t)start;
    uint8_t *copy = memory_allocate(length, 1);
    memcpy(copy, problem->text.bytes + start, length);
    return (struct window){copy, start, end, end == problem->text.length};
}

static inline struct found stream_list(const struct problem *problem, const struct matcher *matcher,
                                       struct match_stream *stream, enum match_choice choice,
                                       struct cuts cuts)
{
    struct found found = {0};
    uint64_t settled = 0;
    match_stream_start(stream, 0);
    for (size_t end = cuts.first, done = false; !done; end += cuts.step) {
        const struct window window =
            cut_window(problem, saturating_subtract(settled, matcher_reach(matcher)),
                       min_size(end, problem->text.length));
        settled =
            match_stream_list(stream, &window, choice, (struct match_consumer){found_add, &found});
        done = window.final;
        free((void *)window.bytes);
    }
    return found;
}

/* Sets, in `lines`, a flag at the start of each line that the stream marks. */
static inline void stream_mark(const struct problem *problem, const struct matcher *matcher,
                               struct match_stream *stream, struct cuts cuts, bool *lines)
{
    uint64_t *marks = memory_allocate(bits_words(matcher_slice_size(matcher)), sizeof *marks);
    size_t at = 0;
    size_t line = 0;
    match_stream_start(stream, 0);
    for (size_t end = cuts.first; at < problem->text.length; end += cuts.step) {
        const struct window window =
            cut_window(problem, saturating_subtract(at, matcher_reach(matcher)),
                       min_size(end, problem->text.length));
        for (uint64_t slice_end = 0; (slice_end = match_stream_slice_end(stream, &window)) > at;) {
            match_stream_mark(stream, &window, slice_end, marks);
            for (size_t bit = 0; at < slice_end; bit++, at++) {
                lines[line] |= bits_test(marks, bit);
                line = problem->text.bytes[at] == problem->settings.terminator ? at + 1 : line;
            }
        }
        free((void *)window.bytes);
    }
    free(marks);
}

static inline bool marks_agree(const struct problem *problem, const struct matcher *matcher,
                               struct match_stream *stream, struct cuts cuts,
                               const struct found *wanted)
{
    const size_t length = problem->text.length;
    bool *expected = memory_allocate(length, sizeof *expected);
    bool *got = memory_allocate(length, sizeof *got);
    for (size_t at = 0, line = 0, next = 0; at < length; at++) {
        for (; next < wanted->count && wanted->matches[next].start == at; next++)
            expected[line] = true;
        line = problem->text.bytes[at] == problem->settings.terminator ? at + 1 : line;
    }
    stream_mark(problem, matcher, stream, cuts, got);
    const bool agree = memcmp(expected, got, length * sizeof *got) == 0;
    free(expected);
    free(got);
    return agree;
}

/* Whether listing, and marking if there are lines, give what the naive search did. */
static inline bool stream_agrees(const struct problem *problem, const struct matcher *matcher,
                                 struct match_stream *stream, enum match_choice choice,
                                 struct cuts cuts, const struct found *wanted)
{
    const struct found got = stream_list(problem, matcher, stream, choice, cuts);
    const bool agrees = found_equal(&got, wanted);
    free(got.matches);
    return agrees &&
           (!problem->settings.has_lines || marks_agree(problem, matcher, stream, cuts, wanted));
}

#endif
