/* Finds a line's stamp, and supplies what that leaves out: the year, or the whole date. Now and
 * then a stamp that had to be read in full becomes the template for those that follow. */
#include "time/timestamp.h"

/* Making a template costs more than reading a stamp, and in a jumbled log few would fit it. */
enum { FULL_READINGS_PER_TEMPLATE = 8 };

void timestamp_reader_init(struct timestamp_reader *reader, const char *format)
{
    memset(reader, 0, sizeof *reader);
    reader->has_format = format && !time_format_compile(&reader->format, format);
    timestamp_reader_set_reference(reader, 0);
}

void timestamp_reader_set_reference(struct timestamp_reader *reader, int64_t reference)
{
    const int64_t day = SECONDS_PER_DAY * MICROSECONDS_PER_SECOND;
    const int64_t farthest = LAST_SECOND_OF_9999 * MICROSECONDS_PER_SECOND;
    reader->reference = reference < -farthest  ? -farthest
                        : reference > farthest ? farthest
                                               : reference;
    /* A day of grace, and up to two more for a zone that is ahead of UTC. */
    reader->latest_year = calendar_year_of(calendar_floor(reader->reference, day) + 3);
    reader->knows_reference_day = false;
    reader->template.kind = TEMPLATE_NONE;
    reader->full_readings = 0;
}

static bool choose_year(struct timestamp_reader *reader, const struct stamp *stamp,
                        int64_t *instant)
{
    const int64_t latest = reader->reference + SECONDS_PER_DAY * MICROSECONDS_PER_SECOND;
    struct date date = stamp->date;
    for (date.year = reader->latest_year; date.year >= 1; date.year--) {
        if (!calendar_has(date))
            continue;
        const int64_t day = calendar_day_of(date);
        if ((day - 2) * SECONDS_PER_DAY * MICROSECONDS_PER_SECOND > latest)
            continue; /* in any zone, so the zone need not be asked */
        const int64_t candidate = stamp_instant_on(stamp, day, &reader->zone);
        if (candidate <= latest) {
            *instant = candidate;
            return true;
        }
    }
    return false;
}

static bool complete(struct timestamp_reader *reader, const struct stamp *stamp, int64_t *instant)
{
    if (stamp->dating == STAMP_WITHOUT_YEAR)
        return choose_year(reader, stamp, instant);
    if (stamp->dating == STAMP_WITHOUT_DATE && !reader->knows_reference_day) {
        reader->reference_day = zone_day_at(&reader->zone, reader->reference);
        reader->knows_reference_day = true;
    }
    const int64_t day = stamp->dating == STAMP_DATED ? stamp->day : reader->reference_day;
    *instant = stamp_instant_on(stamp, day, &reader->zone);
    return true;
}

/* The instant at which the stamp's hour starts. False if the clocks change in that hour, or the
 * year that is chosen for it does. */
static bool find_even_hour(struct timestamp_reader *reader, struct stamp stamp, int64_t *start)
{
    int64_t last = 0;
    stamp.is_leap_second = false;
    stamp.second -= stamp.second % SECONDS_PER_HOUR;
    stamp.microsecond = 0;
    if (!complete(reader, &stamp, start))
        return false;
    stamp.second += SECONDS_PER_HOUR - 1;
    stamp.microsecond = MICROSECONDS_PER_SECOND - 1;
    return complete(reader, &stamp, &last) &&
           last + 1 - *start == SECONDS_PER_HOUR * MICROSECONDS_PER_SECOND;
}

/* These two are kept out of line, so that the quick way has no registers to save. */

__attribute__((noinline)) static bool read_in_full(struct timestamp_reader *reader,
                                                   struct span line, size_t first_clock,
                                                   int64_t *instant)
{
    struct stamp stamp;
    struct built_in_place place;
    if (!built_in_find(line, first_clock, &stamp, &place))
        return false;
    int64_t hour = 0;
    if (reader->full_readings++ % FULL_READINGS_PER_TEMPLATE == 0 &&
        find_even_hour(reader, stamp, &hour))
        template_make(&reader->template, line, first_clock, place, hour);
    return complete(reader, &stamp, instant);
}

__attribute__((noinline)) static bool read_by_format(struct timestamp_reader *reader,
                                                     struct span line, int64_t *instant)
{
    struct stamp stamp = {0};
    return time_format_find(&reader->format, line, &stamp) && complete(reader, &stamp, instant);
}

bool timestamp_find(struct timestamp_reader *reader, struct span line, int64_t *instant)
{
    const struct stamp_template *template = &reader->template;
    line.length = min_size(line.length, TIMESTAMP_REACH);
    if (template->kind == TEMPLATE_LEADING && template_read(template, line, instant))
        return true;
    if (reader->has_format)
        return read_by_format(reader, line, instant);

    const size_t clock = clock_next(line, 0);
    if (clock == line.length)
        return false;
    if (template->kind == TEMPLATE_FLOATING && clock >= template->first_clock &&
        template_read(template, span_after(line, clock - template->first_clock), instant))
        return true;
    return read_in_full(reader, line, clock, instant);
}
