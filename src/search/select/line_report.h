/* Takes the lines of a pass to the formatter, with their matches, and counts the selected ones. */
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
    uint64_t fit_start;     /* all the text between these is known to be fit to print */
    uint64_t fit_end;
    uint64_t unfit_end; /* of the text in which an open line was last found unfit */

    bool is_in_record;
    bool record_has_line;
    uint64_t record_start;
    uint64_t matches_before_record;
};

struct line_report line_report_begin(struct pass *pass);

/* Prints the backlog, and frees what the report holds. */
void line_report_end(struct line_report *report, const struct selector *selector);

/* Judges some text at once, to save doing so for each of the many lines to be printed from it. */
void line_report_judge_ahead(struct line_report *report, uint64_t start, uint64_t end);

/* Judges a long line that has not ended yet as far as `end`, while that text is at hand. */
void line_report_judge_open_line(struct line_report *report, uint64_t start, uint64_t end);

/* These print a line if it is in the range. False if GNU grep withholds it as invalid UTF-8, and so
 * goes on as if it had not got this far. */
bool line_report_select(struct line_report *report, const struct line *line);
bool line_report_context(struct line_report *report, const struct line *line);

/* Starts a group of lines. A separator belongs to the range that the group after it starts in. */
void line_report_separate(const struct line_report *report, uint64_t group_start);

/* A record is a group of its own, whose lines the caller counts as one. */
void line_report_open_record(struct line_report *report, uint64_t start);
void line_report_record_line(struct line_report *report, const struct line *line);
void line_report_close_record(struct line_report *report);

/* Whether several of a record's lines may be given as one. The backlog parts them again, but could
 * not find their offsets in a decoded file. */
static inline bool line_report_takes_runs(const struct line_report *report)
{
    return report->backlog.most_units > 0 && !report->pass->reader->text.locate;
}

#endif
