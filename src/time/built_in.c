/* Each clock in the line is tried in turn, and the text before it says which format it belongs to,
 * if any. */
#include "time/built_in.h"

#include "time/clock_scan.h"
#include "time/names.h"

/* The last `count` bytes of `text`, or none if it is shorter. */
ALWAYS_INLINE struct span last_bytes(struct span text, size_t count)
{
    return span_after(text, text.length >= count ? text.length - count : text.length);
}

/* The byte that stands before the last `count`, or NUL. */
ALWAYS_INLINE uint8_t byte_before_last(struct span text, size_t count)
{
    return text.length > count ? text.bytes[text.length - count - 1] : '\0';
}

ALWAYS_INLINE bool take_month(struct span *text, int *month)
{
    if (text->length < 3 || (*month = names_month(text->bytes)) == 0)
        return false;
    *text = span_after(*text, 3);
    return true;
}

/* In the functions below, `before` is the line up to a clock, and they read the date at its end. */

/* "2026-03-01T", "2026-03-01 " or "2026/03/01 " */
static bool read_iso_date(struct span before, struct stamp *stamp)
{
    enum { LENGTH = sizeof "2026-03-01T" - 1 };
    struct span text = last_bytes(before, LENGTH);
    const uint8_t dash = stamp_peek(text, 4) == '/' ? '/' : '-';
    struct date date;
    return stamp_take_digits(&text, 4, &date.year) && stamp_take_byte(&text, dash) &&
           stamp_take_digits(&text, 2, &date.month) && stamp_take_byte(&text, dash) &&
           stamp_take_digits(&text, 2, &date.day) &&
           (text.bytes[0] == 'T' || text.bytes[0] == 't' || text.bytes[0] == ' ') &&
           !ascii_is_digit(byte_before_last(before, LENGTH)) && stamp_set_date(stamp, date);
}

/* "01/Mar/2026:", or with a space at the end as Django and Python's http.server write it. */
static bool read_access_date(struct span before, struct stamp *stamp)
{
    enum { LENGTH = sizeof "01/Mar/2026:" - 1 };
    struct span text = last_bytes(before, LENGTH);
    struct date date;
    return stamp_take_digits(&text, 2, &date.day) && stamp_take_byte(&text, '/') &&
           take_month(&text, &date.month) && stamp_take_byte(&text, '/') &&
           stamp_take_digits(&text, 4, &date.year) &&
           (text.bytes[0] == ':' || text.bytes[0] == ' ') &&
           !ascii_is_digit(byte_before_last(before, LENGTH)) && stamp_set_date(stamp, date);
}

/* "I0301 ", or "I20260301 " as glog's later releases write it, and nothing before that. */
static bool read_glog_date(struct span before, struct stamp *stamp)
{
    const bool has_year = before.length == sizeof "I20260301 " - 1;
    const uint8_t level = stamp_peek(before, 0);
    if ((!has_year && before.length != sizeof "I0301 " - 1) ||
        (level != 'I' && level != 'W' && level != 'E' && level != 'F'))
        return false;
    struct span text = span_after(before, 1);
    struct date date;
    if ((has_year && !stamp_take_digits(&text, 4, &date.year)) ||
        !stamp_take_digits(&text, 2, &date.month) || !stamp_take_digits(&text, 2, &date.day) ||
        !stamp_take_byte(&text, ' '))
        return false;
    return has_year ? stamp_set_date(stamp, date)
                    : stamp_set_yearless_date(stamp, date.month, date.day);
}

/* "Mar 01 ", "Mar  1 " or "Mar 1 " */
static bool read_syslog_date(struct span before, struct stamp *stamp, bool *has_weekday)
{
    const bool is_padded = !ascii_is_letter(byte_before_last(before, sizeof " 1 " - 1));
    const size_t length = is_padded ? sizeof "Mar 01 " - 1 : sizeof "Mar 1 " - 1;
    struct span text = last_bytes(before, length);
    int month = 0, day = 0;
    if (!take_month(&text, &month) || !stamp_take_byte(&text, ' '))
        return false;
    stamp_take_byte(&text, ' ');
    if (!stamp_take_digits(&text, 2, &day) && !stamp_take_digits(&text, 1, &day))
        return false;
    /* A month is a word of its own, but a colour's escape sequence ends in m. */
    const uint8_t previous = byte_before_last(before, length);
    if (!stamp_take_byte(&text, ' ') || text.length > 0 ||
        (ascii_is_letter(previous) && previous != 'm'))
        return false;
    const struct span with_weekday = last_bytes(before, length + sizeof "Sun " - 1);
    *has_weekday = previous == ' ' && with_weekday.length > 0 && names_weekday(with_weekday.bytes);
    return stamp_set_yearless_date(stamp, month, day);
}

/* date(1) names the zone between the clock and the year. An abbreviation such as CST stands for
 * several, so the time is taken as local. */
static void skip_zone_name(struct span *text)
{
    enum { SHORTEST = 3, LONGEST = 5 };
    size_t letters = 0;
    while (letters < LONGEST && stamp_peek(*text, 1 + letters) >= 'A' &&
           stamp_peek(*text, 1 + letters) <= 'Z')
        letters++;
    if (stamp_peek(*text, 0) == ' ' && letters >= SHORTEST)
        *text = span_after(*text, 1 + letters);
}

/* Takes the " 2026" that ctime writes after the clock. */
static bool take_ctime_year(struct span *text, struct stamp *stamp, int *year)
{
    struct span rest = *text;
    skip_zone_name(&rest);
    if (!stamp_take_byte(&rest, ' ') || !stamp_take_digits(&rest, 4, year) ||
        ascii_is_digit(stamp_peek(rest, 0)))
        return false;
    if (!stamp->has_offset)
        stamp_take_trailing_zone(&rest, stamp);
    *text = rest;
    return true;
}

static bool take_clock(struct span *text, struct stamp *stamp)
{
    int hour = 0, minute = 0, second = 0;
    return stamp_take_digits(text, 2, &hour) && stamp_take_byte(text, ':') &&
           stamp_take_digits(text, 2, &minute) && stamp_take_byte(text, ':') &&
           stamp_take_digits(text, 2, &second) && !ascii_is_digit(stamp_peek(*text, 0)) &&
           stamp_set_clock(stamp, hour, minute, second);
}

static bool read_stamp(struct span line, size_t clock, struct stamp *stamp,
                       struct built_in_place *place)
{
    const struct span before = {line.bytes, clock};
    struct span after = span_after(line, clock);
    bool has_weekday = false;
    *stamp = (struct stamp){0};
    if (ascii_is_digit(byte_before_last(before, 0)) || !take_clock(&after, stamp) ||
        !(read_iso_date(before, stamp) || read_access_date(before, stamp) ||
          read_glog_date(before, stamp) || read_syslog_date(before, stamp, &has_weekday)))
        return false;

    *place = (struct built_in_place){.clock = clock};
    if (stamp_take_fraction(&after, &stamp->microsecond))
        place->decimals = line.length - after.length - (clock + CLOCK_LENGTH + 1);
    stamp_take_trailing_zone(&after, stamp);

    struct date date = stamp->date;
    const bool has_ctime_year = has_weekday && take_ctime_year(&after, stamp, &date.year);
    place->lacks_ctime_year = has_weekday && !has_ctime_year;
    place->end = line.length - after.length;
    return !has_ctime_year || stamp_set_date(stamp, date);
}

bool built_in_find(struct span line, size_t first_clock, struct stamp *stamp,
                   struct built_in_place *place)
{
    for (size_t clock = first_clock; clock < line.length; clock = clock_next(line, clock + 1)) {
        if (read_stamp(line, clock, stamp, place))
            return true;
    }
    return false;
}
