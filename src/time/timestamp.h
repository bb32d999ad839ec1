/* The time of a line of a log: the leftmost timestamp in its first bytes, as microseconds since
 * 1970. A reader remembers things only to be quick: what it gives for a line depends on the line,
 * the format, the reference time and TZ, and never on the lines before. */
#ifndef KMPGREP_TIME_TIMESTAMP_H
#define KMPGREP_TIME_TIMESTAMP_H

#include "time/template.h"
#include "time/time_format.h"

/* No more of a line than this is looked at. */
enum { TIMESTAMP_REACH = 512 };

/* For one thread. It owns nothing, so it can be copied, and needs no closing. */
struct timestamp_reader {
    bool has_format;
    struct time_format format;
    struct zone zone;
    struct stamp_template template;
    unsigned full_readings; /* of stamps that did not fit the template */

    int64_t reference;
    int latest_year; /* that a stamp without one could take */
    bool knows_reference_day;
    int64_t reference_day;
};

/* `format` has passed time_format_check, or is NULL for the built-in formats. */
void timestamp_reader_init(struct timestamp_reader *reader, const char *format);

/* A stamp without a year takes the latest that puts it no more than a day after `reference`: a
 * file's modification time, or the present for a pipe. One without a date takes the local date of
 * `reference`. Cheap enough to call for each block. */
void timestamp_reader_set_reference(struct timestamp_reader *reader, int64_t reference);

/* `line` has no terminator, may be of any length, and needs no padding. Leaves `*instant` alone if
 * it has no timestamp. */
bool timestamp_find(struct timestamp_reader *reader, struct span line, int64_t *instant);

#endif
