/* What the test and the fuzzer of timestamps share. */
#ifndef KMPGREP_TESTS_STAMPING_H
#define KMPGREP_TESTS_STAMPING_H

#include "time/timestamp.h"

#include <stdlib.h>

/* Berlin's rules, spelled out so that they need no zone files. */
#define SAMPLE_ZONE "CET-1CEST,M3.5.0,M10.5.0/3"

/* 2026-10-24T12:30:00Z, so that a stamp without a year changes year in the middle of an hour. */
#define SAMPLE_REFERENCE (INT64_C(1792845000) * MICROSECONDS_PER_SECOND)

static const char *const SAMPLE_LINES[] = {
    "2026-03-29T02:00:05.250Z INFO x",
    "2026-10-25 02:59:59,250 - root - INFO",
    "{\"log\":\"x\",\"ts\":\"2026-03-01T14:00:05.123456789+01:00\"}",
    "[2026/03/01 14:00:05 UTC] x",
    "2026-03-01 14:00:05+01 x",
    "192.0.2.1 - - [01/Mar/2020:14:00:05 +0100] x",
    "[01/Mar/2020:14:00:05] x",
    "[Sun Mar 01 14:00:05.250 2026] x",
    "at Sun Mar  1 14:00:05 CET 2026 x",
    "Sun Mar  1 14:00:05 host x",
    "Oct 25 13:30:00 host x",
    "<34>Feb 9 14:00:05 host",
    "I0301 14:00:05.250000 1 x",
    "2026-13-01 14:00:05 and 2026-03-01 14:00:05 x",
};

/* Whether `used` reads the line as a reader does that has read nothing. It gets a copy with no room
 * round it, so that a sanitizer sees any read outside. */
static inline bool reads_as_if_new(struct timestamp_reader *used, const char *format,
                                   struct span line)
{
    uint8_t *copy = malloc(line.length + !line.length);
    if (!copy)
        abort();
    memcpy(copy, line.bytes, line.length);
    struct timestamp_reader fresh;
    timestamp_reader_init(&fresh, format);
    timestamp_reader_set_reference(&fresh, used->reference);
    int64_t wanted = 0, got = 0;
    const bool is_found = timestamp_find(used, (struct span){copy, line.length}, &got);
    free(copy);
    return is_found == timestamp_find(&fresh, line, &wanted) && got == wanted;
}

/* A reader whose template, if it has one, is made of `line`. */
static inline void prime_reader(struct timestamp_reader *reader, const char *format,
                                struct span line)
{
    int64_t instant = 0;
    timestamp_reader_init(reader, format);
    timestamp_reader_set_reference(reader, SAMPLE_REFERENCE);
    timestamp_find(reader, line, &instant);
}

#endif
