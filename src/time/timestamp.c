/* Finds a line's stamp, and supplies what that leaves out: the year, or the whole date.
 *
 * In most logs a line opens with its date, and with the same one as the line before. So the reader
 * keeps the last such opening, and where a line repeats it only the clock has to be read. */
#include "time/timestamp.h"

#include "time/built_in.h"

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

ALWAYS_INLINE bool complete(struct timestamp_reader *reader, const struct stamp *stamp,
                            int64_t *instant)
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

/* Keeps the opening only if it alone settles the date of any line that has it and then a clock. A
 * colon in it could belong to an earlier clock. */
static void keep_opening(struct timestamp_opening *opening, struct span line,
                         const struct stamp *stamp, struct built_in_place place)
{
    if (place.clock > sizeof opening->words || line.length < sizeof opening->words ||
        place.year_may_follow || memchr(line.bytes, ':', place.clock))
        return;
    *opening = (struct timestamp_opening){.length = place.clock, .stamp = *stamp};
    memcpy(opening->words, line.bytes, place.clock);
    memset(opening->masks, 0xFF, place.clock);
}

ALWAYS_INLINE bool has_opening(struct span line, const struct timestamp_opening *opening)
{
    uint64_t words[COUNT_OF(opening->words)];
    if (opening->length == 0 || line.length < sizeof words)
        return false;
    memcpy(words, line.bytes, sizeof words);
    return (words[0] & opening->masks[0]) == opening->words[0] &&
           (words[1] & opening->masks[1]) == opening->words[1];
}

/* Kept out of line, so that the quick way in timestamp_find has few registers to save. */
__attribute__((noinline)) static bool find_anywhere(struct timestamp_reader *reader,
                                                    struct span line, int64_t *instant)
{
    struct stamp stamp = {0};
    if (reader->has_format)
        return time_format_find(&reader->format, line, &stamp) && complete(reader, &stamp, instant);
    struct built_in_place place;
    if (!built_in_find(line, &stamp, &place))
        return false;
    keep_opening(&reader->opening, line, &stamp, place);
    return complete(reader, &stamp, instant);
}

bool timestamp_find(struct timestamp_reader *reader, struct span line, int64_t *instant)
{
    line.length = min_size(line.length, TIMESTAMP_REACH);
    if (has_opening(line, &reader->opening)) {
        struct stamp stamp = reader->opening.stamp;
        struct span rest = span_after(line, reader->opening.length);
        if (built_in_take_time(&rest, &stamp))
            return complete(reader, &stamp, instant);
    }
    return find_anywhere(reader, line, instant);
}
