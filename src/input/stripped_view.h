/* The text of a plain file from some offset on, without its escape sequences. Stripping starts
 * afresh on each line, so a view is right from its first line end, wherever it starts. */
#ifndef KMPGREP_INPUT_STRIPPED_VIEW_H
#define KMPGREP_INPUT_STRIPPED_VIEW_H

#include "base/isa.h"
#include "input/input.h"
#include "input/line_filter.h"

struct view_range {
    uint64_t start;
    uint64_t likely_end; /* the view reads on past it, but in small steps */

    /* A line that the filter rejects may come as an empty line. This applies from the second line
     * after `filters_from`. */
    struct line_filter filter;
    uint64_t filters_from;
    bool keeps_line_count; /* otherwise several such lines in a row come as one */
};

/* A stream whose offsets count from the range's start, and are located in the file. `file` must
 * outlast its reads. NULL when memory is short. */
struct input *stripped_view_open(const struct input *file, struct view_range range,
                                 uint8_t terminator, enum isa isa);

/* Takes a view or NULL. */
void stripped_view_close(struct input *view);

#endif
