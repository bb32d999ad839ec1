/* Most lines of a log start like the line before, and thousands in a row are of one hour. A
 * template is the start of a line that has been parsed in full, with the minutes, seconds and
 * fraction left open, and any short numbers before the timestamp:
 *
 *     #.#.#.# - - [01/Mar/2026:14:__:__ +0100
 *
 * If another line fits, the grammar, the calendar and the zone are not needed: its instant is that
 * of the hour, plus the digits. A template is only a cache, and never changes a result. */
#ifndef KMPGREP_TIME_TEMPLATE_H
#define KMPGREP_TIME_TEMPLATE_H

#include "time/grammar.h"
#include "time/vectors.h"

enum { TEMPLATE_PARTS = 3, TEMPLATE_LONGEST_PREFIX = 96 };

/* Sixteen bytes, each of which may be from `least` up to `least` + `leeway`. */
struct template_part {
    size_t start;
    uint8_t least[16];
    uint8_t leeway[16];
};

/* Places count from the timestamp's start. */
struct stamp_template {
    size_t
        shortest; /* text that the parts can be compared with; SIZE_MAX if there is no template */
    struct template_part parts[TEMPLATE_PARTS]; /* which may overlap */
    size_t end;
    size_t seconds_end;
    size_t decimals_end;    /* past the last that counts */
    uint64_t decimals_mask; /* the values of those, in the eight bytes before `decimals_end` */
    uint32_t decimals_unit; /* in microseconds */
    int64_t hour;           /* the instant at which it starts */
    bool lacks_year;
    bool is_complete; /* it has a year and an offset, so no word that follows can change it */

    size_t prefix_length;
    size_t open_numbers;
    uint8_t prefix[TEMPLATE_LONGEST_PREFIX]; /* NUL stands for one to three digits */
};

static inline void template_clear(struct stamp_template *template)
{
    template->shortest = SIZE_MAX;
    template->prefix_length = 0;
}

static inline int64_t template_hour_end(const struct stamp_template *template)
{
    return template->hour + SECONDS_PER_HOUR * MICROSECONDS_PER_SECOND;
}

/* Makes a template of a timestamp, if it is suitable. The caller has checked that the text before
 * it makes it the line's own, and that the clocks do not change in the hour from `hour`. */
void template_make(struct stamp_template *template, struct span line, const struct stamp *stamp,
                   const struct stamp_layout *layout, int64_t hour);

/* What follows the template's prefix in `line`; nothing if the line starts otherwise. */
struct span template_skip_prefix(const struct stamp_template *template, struct span line);

ALWAYS_INLINE struct span template_after_prefix(const struct stamp_template *template,
                                                struct span line)
{
    return template->prefix_length ? template_skip_prefix(template, line) : line;
}

/* The number that eight digits' values spell, the first in the lowest byte. Neighbours are joined,
 * then pairs, then fours. */
ALWAYS_INLINE uint32_t template_join_digits(uint64_t digits)
{
    const uint64_t pairs = (digits * 10 + (digits >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    const uint64_t fours = (pairs * 100 + (pairs >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(fours * 10000 + (fours >> 32));
}

ALWAYS_INLINE bool template_fits(const struct stamp_template *template, struct span text)
{
    if (text.length < template->shortest)
        return false;
    two_words fits = {UINT64_MAX, UINT64_MAX};
#pragma GCC unroll 3
    for (size_t i = 0; i < TEMPLATE_PARTS; i++) {
        const struct template_part *part = &template->parts[i];
        const sixteen_bytes excess =
            sixteen_bytes_at(text.bytes + part->start) - sixteen_bytes_at(part->least);
        fits &= (two_words)(excess <= sixteen_bytes_at(part->leeway));
    }
    return (fits[0] & fits[1]) == UINT64_MAX &&
           (template->is_complete ||
            !grammar_may_continue(span_after(text, template->end), template->lacks_year));
}

/* Whether `line` fits the template, and if so its instant. */
ALWAYS_INLINE bool template_read(const struct stamp_template *template, struct span line,
                                 int64_t *instant)
{
    const struct span text = template_after_prefix(template, line);
    if (!template_fits(template, text))
        return false;
    const uint64_t digits =
        bits_load(text.bytes + template->seconds_end - 8) & UINT64_C(0x0F0F000F0F000000);
    const uint64_t pairs = digits * 10 + (digits >> 8);
    const int seconds = (uint8_t)(pairs >> 24) * SECONDS_PER_MINUTE + (uint8_t)(pairs >> 48);
    const uint32_t fraction = template_join_digits(
        bits_load(text.bytes + template->decimals_end - 8) & template->decimals_mask);
    *instant =
        template->hour + seconds * MICROSECONDS_PER_SECOND + fraction * template->decimals_unit;
    return true;
}

#endif
