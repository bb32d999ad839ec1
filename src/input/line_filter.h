/* Finds, in text that still has its escape sequences, the lines that may hold some strings once
 * those are stripped. That is much quicker than stripping them. Each text must be followed by twice
 * BYTES_PADDING readable bytes. */
#ifndef KMPGREP_INPUT_LINE_FILTER_H
#define KMPGREP_INPUT_LINE_FILTER_H

#include "base/bytes.h"

enum { LINE_FILTER_MOST_STRINGS = 4, LINE_FILTER_STEP = 16 * KIB };

struct line_filter {
    struct span strings[LINE_FILTER_MOST_STRINGS];
    size_t count;      /* 0 if any line may be wanted */
    bool ignores_case; /* of ASCII letters */
    uint8_t terminator;
    const struct byte_kernels *kernels;
};

/* Cuts each string down to the few bytes that are rarest at the start of `text`. False if even
 * those are in so many lines that filtering would only add to the work. */
bool line_filter_narrow(struct line_filter *filter, struct span text);

/* Sets a bit in each line that may hold one of a narrowed filter's strings. The text is no longer
 * than LINE_FILTER_STEP. */
void line_filter_mark(const struct line_filter *filter, struct span text, uint64_t *marks);

#endif
