#include "time/argument.h"

#include "time/stamp.h"

static const char UNKNOWN[] = "write 2026-03-01, 2026-03-01T14:00[:05][Z|+01:00], 14:00[:05], "
                              "today, yesterday, 90s, 15m, 2h, 3d or @SECONDS";
static const char TOO_FAR[] = "it is too far from 1970";

/* A count too great for any time comes out as one past the greatest. */
static bool take_count(struct span *text, int64_t *count)
{
    const size_t length = text->length;
    *count = 0;
    for (int digit = 0; stamp_take_digits(text, 1, &digit);)
        *count = *count > LAST_SECOND_OF_9999 ? *count : *count * 10 + digit;
    return text->length < length;
}

/* 1772373605, -1 or 1772373605.250 */
static const char *parse_seconds(struct span text, int64_t *instant)
{
    const int sign = stamp_take_byte(&text, '-') ? -1 : 1;
    int64_t seconds = 0;
    int32_t microsecond = 0;
    if (!take_count(&text, &seconds))
        return UNKNOWN;
    stamp_take_fraction(&text, &microsecond);
    if (text.length > 0)
        return UNKNOWN;
    if (seconds > LAST_SECOND_OF_9999)
        return "@ takes seconds, and so many lead past the year 9999";
    *instant = sign * (seconds * MICROSECONDS_PER_SECOND + microsecond);
    return NULL;
}

/* 0 if it is no unit. */
static int64_t seconds_in(uint8_t unit)
{
    switch (unit) {
    case 's':
        return 1;
    case 'm':
        return SECONDS_PER_MINUTE;
    case 'h':
        return SECONDS_PER_HOUR;
    case 'd':
        return SECONDS_PER_DAY;
    default:
        return 0;
    }
}

/* 15m, less its unit. */
static const char *parse_age(struct span text, int64_t unit, int64_t now, int64_t *instant)
{
    int64_t count = 0;
    if (!take_count(&text, &count) || text.length > 0)
        return UNKNOWN;
    if (count > LAST_SECOND_OF_9999 / unit)
        return TOO_FAR;
    *instant = now - count * unit * MICROSECONDS_PER_SECOND;
    return NULL;
}

/* 14:00[:05[.250]] */
static const char *take_clock(struct span *text, struct stamp *stamp)
{
    int hour = 0, minute = 0, second = 0;
    if (!stamp_take_digits(text, 2, &hour) || !stamp_take_byte(text, ':') ||
        !stamp_take_digits(text, 2, &minute))
        return UNKNOWN;
    if (stamp_take_byte(text, ':')) {
        if (!stamp_take_digits(text, 2, &second))
            return UNKNOWN;
        stamp_take_fraction(text, &stamp->microsecond);
    }
    return stamp_set_clock(stamp, hour, minute, second) ? NULL : "there is no such time of day";
}

/* 2026-03-01, then a clock if wanted, then a zone if wanted. */
static const char *take_date(struct span *text, struct stamp *stamp)
{
    struct date date = {0};
    if (!stamp_take_digits(text, 4, &date.year) || !stamp_take_byte(text, '-') ||
        !stamp_take_digits(text, 2, &date.month) || !stamp_take_byte(text, '-') ||
        !stamp_take_digits(text, 2, &date.day))
        return UNKNOWN;
    if (!stamp_set_date(stamp, date))
        return "there is no such date";
    if (stamp_take_byte(text, 'T') || stamp_take_byte(text, ' ')) {
        const char *refusal = take_clock(text, stamp);
        if (refusal)
            return refusal;
    }
    stamp_take_zone(text, stamp);
    return NULL;
}

const char *time_argument_parse(const char *text, int64_t now, int64_t *instant)
{
    struct span rest = span_of_string(text);
    if (stamp_take_byte(&rest, '@'))
        return parse_seconds(rest, instant);

    struct zone zone = {0};
    struct stamp stamp = {0};
    const bool is_yesterday = strcmp(text, "yesterday") == 0;
    if (is_yesterday || strcmp(text, "today") == 0) {
        *instant = stamp_instant_on(&stamp, zone_day_at(&zone, now) - is_yesterday, &zone);
        return NULL;
    }

    const int64_t unit = rest.length > 0 ? seconds_in(rest.bytes[rest.length - 1]) : 0;
    if (unit > 0)
        return parse_age((struct span){rest.bytes, rest.length - 1}, unit, now, instant);

    const bool is_today = stamp_peek(rest, 2) == ':';
    const char *refusal = is_today ? take_clock(&rest, &stamp) : take_date(&rest, &stamp);
    if (refusal || rest.length > 0)
        return refusal ? refusal : UNKNOWN;
    *instant = stamp_instant_on(&stamp, is_today ? zone_day_at(&zone, now) : stamp.day, &zone);
    return NULL;
}
