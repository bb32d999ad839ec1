/* Counts the selected lines of a pass, and prints them with their context, as GNU grep does. */
#ifndef KMPGREP_SEARCH_SELECT_LINE_REPORT_H
#define KMPGREP_SEARCH_SELECT_LINE_REPORT_H

#include "search/select/backlog.h"
#include "search/select/line_matches.h"
#include "search/select/spanning_matches.h"

struct line_report {
    struct pass *pass;
    struct line_matches matches;
    struct spanning_matches spanning;
    struct backlog backlog; /* has room for no units unless the pass keeps its last lines */
    uint64_t selected_end;  /* past the last selected line's terminator; 0 before the first */
    uint64_t printed_end;
    uint64_t printed_index; /* of the line that starts there */
    bool has_printed;
    uint64_t context_owed;
    uint64_t fit_start; /* all the text between these is known to be fit to print */
    uint64_t fit_end;
    uint64_t unfit_end; /* of the text in which an open line was last found unfit */

    bool is_in_record;
    bool record_has_line;
    uint64_t matches_before_record;
};

struct line_report line_report_begin(struct pass *pass);

/* Prints the backlog, and frees what the report holds. */
void line_report_end(struct line_report *report, const struct selector *selector);

/* Judges some text at once, to save doing so for each of the many lines to be printed from it. */
void line_report_judge_ahead(struct line_report *report, uint64_t start, uint64_t end);

/* Judges a long line that has not ended yet as far as `end`, while that text is at hand. */
void line_report_judge_open_line(struct line_report *report, uint64_t start, uint64_t end);

void line_report_select(struct line_report *report, const struct line *line);

/* A record is a group of its own, whose lines the caller counts as one. */
void line_report_open_record(struct line_report *report, uint64_t start);
void line_report_record_line(struct line_report *report, const struct line *line);
void line_report_close_record(struct line_report *report);

/* Prints the context that is owed, up to a line's start or the input's end. */
void line_report_catch_up(struct line_report *report, uint64_t limit);

/* The start of the context that the line at `line_start` would have. */
uint64_t line_report_context_start(const struct line_report *report, uint64_t line_start);

/* A quirk of GNU grep -F. When it withholds a selected line as invalid UTF-8, it still owes the
 * context after it, and pays with the lines that follow the last one that it printed, however far
 * back that is. This is copied within the head, where it does not depend on how grep reads. */
static inline bool line_report_may_look_far_back(const struct criteria *criteria,
                                                 uint64_t line_start)
{
    return criteria->has_context && criteria->withholds_invalid_utf8 && line_start < READER_HEAD;
}

#endif
