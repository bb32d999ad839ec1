/* The timestamps that are known without a --time-format. */
#ifndef KMPGREP_TIME_BUILT_IN_H
#define KMPGREP_TIME_BUILT_IN_H

#include "time/stamp.h"

enum { CLOCK_LENGTH = sizeof "14:00:05" - 1 };

/* Where a stamp was found. */
struct built_in_place {
    size_t clock;
    bool year_may_follow; /* otherwise the bytes before the clock settle the date */
};

/* The leftmost stamp in `line`. */
bool built_in_find(struct span line, struct stamp *stamp, struct built_in_place *place);

/* Takes 14:00:05, then any fraction and zone. Unlike those of stamp.h, it may move `*text` even if
 * it fails. */
ALWAYS_INLINE bool built_in_take_time(struct span *text, struct stamp *stamp)
{
    if (text->length < CLOCK_LENGTH)
        return false;
    /* All eight bytes at once. Each digit becomes its value and each colon 0; adding the room that
     * is left under 128 then sets the top bit of any byte that was something else. */
    const uint64_t values = bits_load(text->bytes) ^ bits_load((const uint8_t *)"00:00:00");
    if ((values | (values + UINT64_C(0x76767F76767F7676))) & UINT64_C(0x8080808080808080))
        return false;
    const uint64_t pairs = values * 10 + (values >> 8);
    *text = span_after(*text, CLOCK_LENGTH);
    if (!stamp_set_clock(stamp, (uint8_t)pairs, (uint8_t)(pairs >> 24), (uint8_t)(pairs >> 48)) ||
        stamp_is_digit(stamp_peek(*text, 0)))
        return false;
    stamp->microsecond = 0;
    stamp->has_offset = false;
    stamp_take_fraction(text, &stamp->microsecond);
    stamp_take_trailing_zone(text, stamp);
    return true;
}

#endif
