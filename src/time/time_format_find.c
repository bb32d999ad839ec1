/* Follows the steps of a format through a line, from each place in turn, and makes a stamp of the
 * fields that they read. As in strptime, no step goes back on what an earlier one took. */
#include "time/names.h"
#include "time/time_format.h"

struct reading {
    struct span text; /* what is left */
    int values[TIME_FIELDS];
    int64_t since_1970;
    struct stamp *stamp; /* takes the fraction and the zone at once */
};

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

/* Takes `word`, which is in lower case, in any case. */
static bool take_word(struct span *text, const char *word)
{
    size_t length = 0;
    for (; word[length]; length++) {
        if ((stamp_peek(*text, length) | 0x20) != word[length])
            return false;
    }
    *text = span_after(*text, length);
    return true;
}

/* Zeros in front may be left out, or be a space; but a year in full has all its digits. */
static bool take_number(struct span *text, struct time_step step, int *value)
{
    if (step.most_digits == 4)
        return stamp_take_digits(text, 4, value) && *value >= step.least;
    stamp_take_byte(text, ' ');
    size_t count = 0;
    *value = 0;
    for (; count < step.most_digits && ascii_is_digit(stamp_peek(*text, count)); count++)
        *value = *value * 10 + (text->bytes[count] - '0');
    *text = span_after(*text, count);
    return count > 0 && *value >= step.least && *value <= step.greatest;
}

/* A month or a weekday, in full or as three letters. */
static bool take_name(struct span *text, bool is_month, int *value)
{
    static const char *const rest_of_month[] = {"uary", "ruary",  "ch",   "il",    "",     "e", "y",
                                                "ust",  "tember", "ober", "ember", "ember"};
    static const char *const rest_of_weekday[] = {"day", "sday",  "nesday", "rsday",
                                                  "day", "urday", "day"};
    if (text->length < 3)
        return false;
    const uint8_t letters[] = {text->bytes[0] & 0xDF, text->bytes[1] | 0x20, text->bytes[2] | 0x20};
    *value = is_month ? names_month(letters) : names_weekday(letters);
    if (*value == 0)
        return false;
    *text = span_after(*text, 3);
    take_word(text, (is_month ? rest_of_month : rest_of_weekday)[*value - 1]);
    return true;
}

static bool take_since_1970(struct span *text, int64_t *seconds)
{
    const size_t length = text->length;
    *seconds = 0;
    for (int digit = 0; *seconds <= LAST_SECOND_OF_9999 && stamp_take_digits(text, 1, &digit);)
        *seconds = *seconds * 10 + digit;
    return text->length < length && *seconds <= LAST_SECOND_OF_9999;
}

/* Only the names of UTC say what the offset is. Any other is taken to name the local zone. */
static bool take_zone_name(struct span *text, struct stamp *stamp)
{
    struct span name = {text->bytes, 0};
    while (ascii_is_letter(stamp_peek(*text, name.length)))
        name.length++;
    if (name.length == 0)
        return stamp_take_offset(text, false, stamp); /* some zones have no other name */
    *text = span_after(*text, name.length);
    if (!stamp->has_offset &&
        (take_word(&name, "utc") || take_word(&name, "gmt") || take_word(&name, "z")) &&
        name.length == 0) {
        stamp->has_offset = true;
        stamp->offset = 0;
    }
    return true;
}

static bool take_step(struct reading *reading, struct time_step step)
{
    struct span *text = &reading->text;
    int *value = &reading->values[step.field];
    switch (step.field) {
    case TIME_BYTE:
        return stamp_take_byte(text, step.byte);
    case TIME_BLANKS:
        while (is_blank(stamp_peek(*text, 0)))
            *text = span_after(*text, 1);
        return true;
    case TIME_MONTH_NAME:
        return take_name(text, true, &reading->values[TIME_MONTH]);
    case TIME_WEEKDAY_NAME:
        return take_name(text, false, value);
    case TIME_HALF_OF_DAY:
        *value = take_word(text, "pm");
        return *value || take_word(text, "am");
    case TIME_DECIMALS:
        return stamp_take_decimals(text, &reading->stamp->microsecond);
    case TIME_SINCE_1970:
        return take_since_1970(text, &reading->since_1970);
    case TIME_OFFSET:
        return stamp_take_zone(text, reading->stamp);
    case TIME_ZONE_NAME:
        return take_zone_name(text, reading->stamp);
    default:
        return take_number(text, step, value);
    }
}

/* What may follow any format: a fraction of the seconds that end it, and a zone. */
static bool take_ending(const struct time_format *format, struct reading *reading)
{
    const struct time_step last = format->steps[format->step_count - 1];
    if (last.most_digits > 0 && ascii_is_digit(stamp_peek(reading->text, 0)))
        return false;
    if (last.field == TIME_SECOND || last.field == TIME_SINCE_1970)
        stamp_take_fraction(&reading->text, &reading->stamp->microsecond);
    if (!reading->stamp->has_offset &&
        (time_format_has(format, TIME_HOUR) || time_format_has(format, TIME_HOUR_OF_TWELVE)))
        stamp_take_trailing_zone(&reading->text, reading->stamp);
    return true;
}

static int year_of(const struct time_format *format, const int *values)
{
    enum { FIRST_YEAR_OF_1900S = 69 }; /* as POSIX has it */
    const int year = values[TIME_YEAR_OF_CENTURY];
    if (time_format_has(format, TIME_YEAR))
        return values[TIME_YEAR];
    if (time_format_has(format, TIME_CENTURY))
        return values[TIME_CENTURY] * 100 + year;
    return year + (year >= FIRST_YEAR_OF_1900S ? 1900 : 2000);
}

static bool set_date(const struct time_format *format, const int *values, struct stamp *stamp)
{
    const int month = values[TIME_MONTH] > 0 ? values[TIME_MONTH] : 1;
    const int day = values[TIME_DAY] > 0 ? values[TIME_DAY] : 1;
    if (!time_format_has(format, TIME_YEAR) && !time_format_has(format, TIME_YEAR_OF_CENTURY)) {
        stamp->dating = STAMP_WITHOUT_DATE;
        return values[TIME_MONTH] == 0 || stamp_set_yearless_date(stamp, month, day);
    }
    const int year = year_of(format, values);
    if (values[TIME_DAY] > 0 || values[TIME_DAY_OF_YEAR] == 0)
        return stamp_set_date(stamp, (struct date){year, month, day});
    if (!stamp_set_date(stamp, (struct date){year, 1, 1}))
        return false;
    stamp->day += values[TIME_DAY_OF_YEAR] - 1;
    return values[TIME_DAY_OF_YEAR] <= 365 + calendar_is_leap(year);
}

static bool make_stamp(const struct time_format *format, const struct reading *reading)
{
    struct stamp *stamp = reading->stamp;
    if (time_format_has(format, TIME_SINCE_1970)) {
        *stamp = (struct stamp){.dating = STAMP_DATED,
                                .day = reading->since_1970 / SECONDS_PER_DAY,
                                .second = (int32_t)(reading->since_1970 % SECONDS_PER_DAY),
                                .microsecond = stamp->microsecond,
                                .has_offset = true};
        return true;
    }
    const int *values = reading->values;
    const int hour = time_format_has(format, TIME_HOUR_OF_TWELVE)
                         ? values[TIME_HOUR_OF_TWELVE] % 12 + 12 * values[TIME_HALF_OF_DAY]
                         : values[TIME_HOUR];
    return stamp_set_clock(stamp, hour, values[TIME_MINUTE], values[TIME_SECOND]) &&
           set_date(format, values, stamp);
}

/* A quick test that spares most places the steps. */
static bool may_start(struct time_step step, uint8_t byte)
{
    if (step.field == TIME_BYTE)
        return byte == step.byte;
    if (step.most_digits > 0 || step.field == TIME_SINCE_1970)
        return ascii_is_digit(byte);
    return !is_blank(byte);
}

bool time_format_find(const struct time_format *format, struct span line, struct stamp *stamp)
{
    /* A try that gets to the end has read every field of the format afresh, and the rest stay 0. */
    struct reading reading = {.stamp = stamp};
    for (size_t start = 0; start < line.length; start++) {
        if (!may_start(format->steps[0], line.bytes[start]) ||
            (start > 0 && ascii_is_word(line.bytes[start - 1]) && ascii_is_word(line.bytes[start])))
            continue;
        reading.text = span_after(line, start);
        stamp->microsecond = 0;
        stamp->has_offset = false;
        size_t taken = 0;
        while (taken < format->step_count && take_step(&reading, format->steps[taken]))
            taken++;
        if (taken == format->step_count && take_ending(format, &reading) &&
            make_stamp(format, &reading))
            return true;
    }
    return false;
}
