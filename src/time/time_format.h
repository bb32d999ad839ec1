/* A --time-format: the directives of strptime, with English names in every locale. */
#ifndef KMPGREP_TIME_TIME_FORMAT_H
#define KMPGREP_TIME_TIME_FORMAT_H

#include "time/stamp.h"

enum { TIME_FORMAT_MOST_STEPS = 128 };

/* What one directive, or one byte of the format, reads. */
struct time_format_step {
    uint8_t directive; /* its letter, a space for any blanks, or NUL for a byte as it stands */
    uint8_t byte;
};

struct time_format {
    struct time_format_step steps[TIME_FORMAT_MOST_STEPS];
    size_t step_count;
    unsigned fields; /* a bit for each field that a step reads */
};

/* NULL if `text` is a format, or else why not, as a static phrase to follow a colon. */
const char *time_format_check(const char *text);

/* The same, and fills in `format`. */
const char *time_format_compile(struct time_format *format, const char *text);

/* The leftmost stamp in `line` that fits the format and does not start inside a word. */
bool time_format_find(const struct time_format *format, struct span line, struct stamp *stamp);

#endif
