/* The timestamps that are known without a --time-format. */
#ifndef KMPGREP_TIME_BUILT_IN_H
#define KMPGREP_TIME_BUILT_IN_H

#include "time/stamp.h"

/* No more bytes before a clock than this have a say in what date it has. */
enum { BUILT_IN_DATE_REACH = sizeof "[01/Mar/2026:" - 1 };

/* Where a stamp is in its line. */
struct built_in_place {
    size_t clock;
    size_t decimals; /* how many the clock has */
    size_t end;
    bool lacks_ctime_year; /* which would have followed `end` */
};

/* The leftmost stamp in `line`. `first_clock` is what clock_next gives from the line's start. */
bool built_in_find(struct span line, size_t first_clock, struct stamp *stamp,
                   struct built_in_place *place);

/* Whether `after` is plainly no further part of the stamp that it follows: no digit, fraction or
 * zone. False when in doubt. */
ALWAYS_INLINE bool built_in_ends_before(struct span after)
{
    const uint8_t first = stamp_peek(after, 0), second = stamp_peek(after, 1);
    if (first != ' ')
        return !ascii_is_word(first) && !ascii_is_digit(second);
    if (second == '+' || second == '-')
        return !ascii_is_digit(stamp_peek(after, 2));
    return second != 'U' && second != 'Z';
}

#endif
