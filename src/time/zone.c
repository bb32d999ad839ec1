/* The C library converts an instant to local time, and a log needs the reverse. For one
 * local day, the offset is asked for at an instant surely before it and at one surely after. If the
 * two differ, the clocks changed in between, and bisection finds the second. No zone changes twice
 * within those three days. */
#include "time/zone.h"

#include "base/ascii.h"
#include "time/names.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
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

/* A folder of zones, or a table that lies among them, is not a zone. */
static bool is_zone_file(const char *path)
{
    char magic[4] = {0};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    const ssize_t length = read(descriptor, magic, sizeof magic);
    close(descriptor);
    return length == sizeof magic && memcmp(magic, "TZif", sizeof magic) == 0;
}

/* POSIX's rules start with a name and an offset, as EST5EDT and <+03>-3 do. */
static bool is_rule(const char *text)
{
    size_t length = 0;
    while (ascii_is_letter((uint8_t)text[length]))
        length++;
    if (text[0] == '<' && strchr(text, '>'))
        length = strcspn(text, ">") + 1;
    const char *offset = text + length + (text[length] == '+' || text[length] == '-');
    return length >= 3 && ascii_is_digit((uint8_t)*offset);
}

bool zone_is_installed(void)
{
    const char *name = getenv("TZ");
    if (!name)
        return true;
    name += name[0] == ':';
    if (!name[0] || is_rule(name) || names_is_among(span_of_string(name), "utc gmt uct z "))
        return true;
    if (name[0] == '/')
        return is_zone_file(name);
    const char *const folders[] = {getenv("TZDIR"), "/usr/share/zoneinfo", "/etc/zoneinfo"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char path[PATH_MAX];
        if (folders[i] && snprintf(path, sizeof path, "%s/%s", folders[i], name) < PATH_MAX &&
            is_zone_file(path))
            return true;
    }
    return false;
}

struct local_rule {
    int32_t offset;
    zone_name name;
};

/* What is in force at so many seconds since 1970. Not cached. Under a lock, as tm_zone points into
 * the C library's own memory, which another thread's call may write. */
static struct local_rule rule_at(struct zone *zone, int64_t seconds)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    if (!zone->has_read_tz)
        tzset(); /* which localtime_r need not call */
    zone->has_read_tz = true;
    const time_t time = within_reach(seconds);
    struct tm local;
    struct local_rule rule = {0};
    if (localtime_r(&time, &local))
        rule = (struct local_rule){(int32_t)local.tm_gmtoff,
                                   local.tm_zone ? zone_name_of(span_of_string(local.tm_zone)) : 0};
    pthread_mutex_unlock(&lock);
    return rule;
}

int32_t zone_offset_at(struct zone *zone, int64_t seconds)
{
    return rule_at(zone, seconds).offset;
}

void zone_learn_day(struct zone *zone, int64_t day, struct zone_day *into)
{
    int64_t early = day * SECONDS_PER_DAY - WIDEST_OFFSET;
    int64_t late = (day + 1) * SECONDS_PER_DAY + WIDEST_OFFSET;
    const struct local_rule first = rule_at(zone, early), last = rule_at(zone, late);
    const int32_t before = first.offset, after = last.offset;
    while (before != after && late - early > 1) {
        const int64_t middle = early + (late - early) / 2;
        if (zone_offset_at(zone, middle) == before)
            early = middle;
        else
            late = middle;
    }
    /* The greater offset leads past the wall times that are repeated or skipped. */
    const int64_t change = late + (before > after ? before : after);
    *into = (struct zone_day){true,   day,   change,
                              before, after, last.name != first.name ? last.name : 0};
}

static bool uses_name(struct zone *zone, zone_name name, int64_t day)
{
    enum { DAYS_APART = 91 };
    if (!zone->has_names || zone->named_day != day) {
        for (int i = 0; i < ZONE_NAMES_KEPT; i++) {
            const int64_t sampled = day + (int64_t)(i - ZONE_NAMES_KEPT / 2) * DAYS_APART;
            zone->names[i] = rule_at(zone, sampled * SECONDS_PER_DAY).name;
        }
        zone->has_names = true;
        zone->named_day = day;
    }
    bool is_used = false;
    for (int i = 0; i < ZONE_NAMES_KEPT; i++)
        is_used |= zone->names[i] == name;
    return is_used;
}

int32_t zone_offset_named(struct zone *zone, zone_name name, int64_t day, int32_t second)
{
    int32_t offset = zone_offset_of(zone, day, second);
    if (!uses_name(zone, name, day)) {
        zone_name_offset(name, &offset);
        return offset;
    }
    const struct zone_day *kept = &zone->days[(uint64_t)day % ZONE_DAYS_KEPT];
    const int64_t repeated_from = kept->change - (kept->before - kept->after);
    const bool is_second_occurrence =
        name == kept->name_after && day * SECONDS_PER_DAY + second >= repeated_from;
    return is_second_occurrence ? kept->after : offset;
}

/* Without TZ, the machine's zone is the file that /etc/localtime links to. */
static zone_name local_place(void)
{
    char target[256] = "";
    const char *path = getenv("TZ");
    if (!path)
        path = readlink("/etc/localtime", target, sizeof target - 1) > 0 ? target : "";
    const char *folder = strstr(path, "zoneinfo/");
    return zone_name_of_place(
        span_of_string(folder ? folder + strlen("zoneinfo/") : path + (*path == ':')));
}

bool zone_knows_name(struct zone *zone, zone_name name, int64_t day)
{
    if (zone->place == 0)
        zone->place = local_place();
    if (name == zone->place)
        return true;
    int32_t offset = 0;
    return zone_name_offset(name, &offset) || uses_name(zone, name, day);
}

int64_t zone_day_at(struct zone *zone, int64_t instant)
{
    const int64_t seconds = calendar_floor(instant, MICROSECONDS_PER_SECOND);
    return calendar_floor(seconds + zone_offset_at(zone, seconds), SECONDS_PER_DAY);
}
