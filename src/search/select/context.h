/* Reports selected lines with the lines round them, in groups, as GNU grep does. */
#ifndef KMPGREP_SEARCH_SELECT_CONTEXT_H
#define KMPGREP_SEARCH_SELECT_CONTEXT_H

#include "search/select/line_report.h"

struct context {
    struct line_report *report;
    uint64_t selected_end; /* past the last selected line's terminator; 0 before the first */
    uint64_t printed_end;
    uint64_t printed_index; /* of the line that starts there */
    bool has_printed;
    uint64_t owed; /* lines, after the last selected one */
};

struct context context_begin(struct line_report *report);

/* In place of line_report_select. */
void context_select(struct context *context, const struct line *line);

/* Prints the lines that are owed, up to a line's start or the input's end. */
void context_catch_up(struct context *context, uint64_t limit);

/* The start of the context that the line at `line_start` would have. */
uint64_t context_start(const struct context *context, uint64_t line_start);

/* A quirk of GNU grep -F. When it withholds a selected line as invalid UTF-8, it still owes the
 * context after it, and pays with the lines that follow the last one that it printed, however far
 * back that is. This is copied within the head, where it does not depend on how grep reads. */
static inline bool context_may_look_far_back(const struct criteria *criteria, uint64_t line_start)
{
    return criteria->has_context && criteria->withholds_invalid_utf8 && line_start < READER_HEAD;
}

#endif
