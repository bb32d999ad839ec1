/* The lines of a log mostly have their stamps in one shape, and thousands in a row are of one hour.
 * A template is a stamp that has been read in full, with its minutes, seconds and fraction left
 * open:
 *
 *     2026-03-01T14:__:__.___Z
 *
 * Three vector comparisons say whether another stamp fits it. If so, the calendar and the zone need
 * not be consulted: its instant is that of the hour, plus the digits. */
#ifndef KMPGREP_TIME_TEMPLATE_H
#define KMPGREP_TIME_TEMPLATE_H

#include "time/built_in.h"
#include "time/clock_scan.h"

enum { TEMPLATE_PARTS = 3 };

/* Sixteen bytes, each of which may be from `least` up to `least` + `leeway`. */
struct template_part {
    size_t start;
    uint8_t least[16];
    uint8_t leeway[16];
};

enum template_kind {
    TEMPLATE_NONE,
    TEMPLATE_LEADING,  /* starts where the line does */
    TEMPLATE_FLOATING, /* goes where the line's first clock is */
};

/* Places count from the template's own start. */
struct stamp_template {
    enum template_kind kind;
    struct template_part parts[TEMPLATE_PARTS]; /* which may overlap; the last ends last */
    size_t first_clock;                         /* in "2026:14:00:05" it is not the true one */
    size_t clock;
    size_t end;
    size_t decimals_end;    /* past the last that counts */
    uint64_t decimals_mask; /* the values of those, in the eight bytes before `decimals_end` */
    uint32_t decimals_unit; /* in microseconds */
    int64_t hour;           /* the instant at which it starts */
};

/* Makes a template of the stamp at `place`, if that lends itself to one. The caller has made sure
 * that the hour runs evenly from the instant `hour`. */
void template_make(struct stamp_template *template, struct span line, size_t first_clock,
                   struct built_in_place place, int64_t hour);

/* The number that eight digits' values spell, the first in the lowest byte. Neighbours are joined,
 * then pairs, then fours. */
ALWAYS_INLINE uint32_t template_join_digits(uint64_t digits)
{
    const uint64_t pairs = (digits * 10 + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    const uint64_t fours = (pairs * 100 + (pairs >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(fours * 10000 + (fours >> 32));
}

/* Whether `text` starts with a stamp that fits, and if so its instant. */
ALWAYS_INLINE bool template_read(const struct stamp_template *template, struct span text,
                                 int64_t *instant)
{
    if (text.length < template->parts[TEMPLATE_PARTS - 1].start + 16)
        return false;
    two_words fits = {UINT64_MAX, UINT64_MAX};
#pragma GCC unroll 3
    for (size_t i = 0; i < TEMPLATE_PARTS; i++) {
        const struct template_part *part = &template->parts[i];
        const sixteen_bytes excess =
            sixteen_bytes_at(text.bytes + part->start) - sixteen_bytes_at(part->least);
        fits &= (two_words)(excess <= sixteen_bytes_at(part->leeway));
    }
    if ((fits[0] & fits[1]) != UINT64_MAX || !built_in_ends_before(span_after(text, template->end)))
        return false;

    const uint64_t digits = bits_load(text.bytes + template->clock) & UINT64_C(0x0F0F000F0F000000);
    const uint64_t pairs = digits * 10 + (digits >> 8);
    const int seconds = (uint8_t)(pairs >> 24) * SECONDS_PER_MINUTE + (uint8_t)(pairs >> 48);
    const uint32_t fraction = template_join_digits(
        bits_load(text.bytes + template->decimals_end - 8) & template->decimals_mask);
    *instant =
        template->hour + seconds * MICROSECONDS_PER_SECOND + fraction * template->decimals_unit;
    return true;
}

#endif
