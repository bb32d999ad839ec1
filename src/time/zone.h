/* Local time, by TZ. The C library is asked about each day once, since it answers slowly and under
 * a lock that all threads share.
 *
 * Where the clocks change, a time that occurs twice or never is read by the offset in force before
 * the change. So the repeated hour is its first occurrence, and a skipped 02:30 is 03:30. */
#ifndef KMPGREP_TIME_ZONE_H
#define KMPGREP_TIME_ZONE_H

#include "time/calendar.h"

enum { ZONE_DAYS_KEPT = 64 };

/* Offsets are seconds east of UTC. */
struct zone_day {
    bool is_known;
    int64_t day;
    int64_t change; /* in wall seconds: `before` holds up to here, and `after` from here */
    int32_t before;
    int32_t after;
};

/* For one thread. A zeroed one is ready. */
struct zone {
    bool has_read_tz;
    struct zone_day days[ZONE_DAYS_KEPT];
};

/* False if TZ names a place, such as Europe/Berlin, that has no file here. The C library would take
 * it for UTC without a word. */
bool zone_is_installed(void);

/* The offset at so many seconds since 1970. Not remembered. */
int32_t zone_offset_at(struct zone *zone, int64_t seconds);

void zone_learn_day(struct zone *zone, int64_t day, struct zone_day *into);

/* The offset of a local time: `second` of `day`. */
static inline int32_t zone_offset_of(struct zone *zone, int64_t day, int32_t second)
{
    struct zone_day *kept = &zone->days[(uint64_t)day % ZONE_DAYS_KEPT];
    if (!kept->is_known || kept->day != day)
        zone_learn_day(zone, day, kept);
    return day * SECONDS_PER_DAY + second < kept->change ? kept->before : kept->after;
}

/* The local day that holds an instant. */
int64_t zone_day_at(struct zone *zone, int64_t instant);

#endif
