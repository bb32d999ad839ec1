/* The C library leads from an instant to its local time, and a log needs the way back. For one
 * local day, the offset is asked for at an instant surely before it and at one surely after. If the
 * two differ, the clocks changed in between, and bisection finds the second. No zone changes twice
 * within those three days. */
#include "time/zone.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { WIDEST_OFFSET = 25 * SECONDS_PER_HOUR }; /* that TZ can spell */

/* A 32-bit time_t ends in 2038. Dates fall on the same weekdays every 28 years, and so do the
 * changes of summer time. */
static time_t within_reach(int64_t seconds)
{
    const int64_t cycle = (int64_t)(28 * 365 + 7) * SECONDS_PER_DAY;
    if (sizeof(time_t) < sizeof seconds && seconds > INT32_MAX)
        return (time_t)(seconds - ((seconds - INT32_MAX) / cycle + 1) * cycle);
    if (sizeof(time_t) < sizeof seconds && seconds < INT32_MIN)
        return INT32_MIN;
    return (time_t)seconds;
}

bool zone_is_installed(void)
{
    const char *name = getenv("TZ");
    if (!name || name[strcspn(name, "/,")] != '/') /* a rule has slashes only after a comma */
        return true;
    name += name[0] == ':';
    if (name[0] == '/')
        return access(name, R_OK) == 0;
    const char *const folders[] = {getenv("TZDIR"), "/usr/share/zoneinfo", "/etc/zoneinfo"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        char path[PATH_MAX];
        if (folders[i] && snprintf(path, sizeof path, "%s/%s", folders[i], name) < PATH_MAX &&
            access(path, R_OK) == 0)
            return true;
    }
    return false;
}

int32_t zone_offset_at(struct zone *zone, int64_t seconds)
{
    if (!zone->has_read_tz)
        tzset(); /* which localtime_r need not call */
    zone->has_read_tz = true;
    const time_t time = within_reach(seconds);
    struct tm local;
    return localtime_r(&time, &local) ? (int32_t)local.tm_gmtoff : 0;
}

void zone_learn_day(struct zone *zone, int64_t day, struct zone_day *into)
{
    int64_t early = day * SECONDS_PER_DAY - WIDEST_OFFSET;
    int64_t late = (day + 1) * SECONDS_PER_DAY + WIDEST_OFFSET;
    const int32_t before = zone_offset_at(zone, early);
    const int32_t after = zone_offset_at(zone, late);
    while (before != after && late - early > 1) {
        const int64_t middle = early + (late - early) / 2;
        if (zone_offset_at(zone, middle) == before)
            early = middle;
        else
            late = middle;
    }
    /* The greater offset leads past the wall times that are repeated or skipped. */
    *into = (struct zone_day){true, day, late + (before > after ? before : after), before, after};
}

int64_t zone_day_at(struct zone *zone, int64_t instant)
{
    const int64_t seconds = calendar_floor(instant, MICROSECONDS_PER_SECOND);
    return calendar_floor(seconds + zone_offset_at(zone, seconds), SECONDS_PER_DAY);
}
