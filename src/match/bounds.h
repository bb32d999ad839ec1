/* Whether an occurrence starts and ends where a word or a line does, as far as that is asked. */
#ifndef KMPGREP_MATCH_BOUNDS_H
#define KMPGREP_MATCH_BOUNDS_H

#include "match/match.h"

/* What one side of an occurrence must be the edge of. */
enum bound { BOUND_NONE, BOUND_WORD, BOUND_LINE };

/* What the one byte beside an occurrence tells. */
enum edge { EDGE_NO, EDGE_YES, EDGE_DEPENDS };

struct bounds {
    const struct match_settings *settings;
    enum bound start_rule;
    enum bound end_rule;
    bool starts_characters;
    bool allow_all;
    uint8_t before[256]; /* whether a match may follow each byte, as an enum edge */
    uint8_t after[256];  /* and whether each byte may follow a match */
};

/* With `starts_characters`, a match may not start inside a character of UTF-8. */
void bounds_compile(struct bounds *bounds, const struct match_settings *settings,
                    bool starts_characters);

/* The slow halves of the two functions below, for EDGE_DEPENDS. */
bool bounds_judge_start(const struct bounds *bounds, const struct window *text, uint64_t start);
bool bounds_judge_end(const struct bounds *bounds, const struct window *text, uint64_t end);

/* `text` reaches a character beyond the occurrence on each side, unless the input ends there. */
ALWAYS_INLINE bool bounds_allow_start(const struct bounds *bounds, const struct window *text,
                                      uint64_t start)
{
    if (start <= text->start)
        return true;
    const uint8_t edge = bounds->before[*window_at(text, start - 1)];
    return edge == EDGE_DEPENDS ? bounds_judge_start(bounds, text, start) : edge;
}

ALWAYS_INLINE bool bounds_allow_end(const struct bounds *bounds, const struct window *text,
                                    uint64_t end)
{
    if (end >= text->end)
        return true;
    const uint8_t edge = bounds->after[*window_at(text, end)];
    return edge == EDGE_DEPENDS ? bounds_judge_end(bounds, text, end) : edge;
}

/* Marks each line between `start` and `end` in which the empty pattern fits the bounds. Bit 0 of
 * `marks` is `start`. */
void bounds_mark_empty(const struct bounds *bounds, const struct window *text, uint64_t start,
                       uint64_t end, uint64_t *marks);

#endif
