/* For --last on an input that cannot be read from its end: copies of the lines that would be
 * printed if it ended now. A *unit* is a selected line, or all the lines of a selected record.
 * A record's adjoining lines may be given as one, so that each does not cost a copy of its own. */
#ifndef KMPGREP_SEARCH_SELECT_BACKLOG_H
#define KMPGREP_SEARCH_SELECT_BACKLOG_H

#include "output/printer.h"

struct held_line {
    struct text text; /* first, so that its callbacks find the line; has a margin on each side */
    struct line line;
    bool opens_unit;
    struct held_line *next;
    uint64_t file_offset;
    uint64_t file_offsets[]; /* of each byte, if they are wanted; the bytes follow */
};

struct backlog {
    uint64_t most_units;
    uint64_t before_context;
    uint64_t margin;      /* of text on each side of a line, which its matches can depend on */
    bool locates_matches; /* so each byte's offset in the file is kept, where that differs */

    struct held_line *first;
    struct held_line *last;
    struct held_line *oldest_unit;
    uint64_t units;
    uint64_t lines_before_oldest;
};

/* Copies a line, and drops those that it makes needless. A line of a dropped unit that stays as
 * context is no longer selected. False when memory is short. */
bool backlog_add(struct backlog *backlog, struct text *text, const struct line *line,
                 bool opens_unit);

/* Frees the first line. */
void backlog_drop_first(struct backlog *backlog);

#endif
