/* A pass is one thread's search of one range of an input, by one of the scans. The struct holds
 * what the scans and the consumers have in common, and belongs to that thread alone. What depends
 * on other threads, or on the rest of the search, comes through its callbacks. */
#ifndef KMPGREP_SEARCH_SELECT_PASS_H
#define KMPGREP_SEARCH_SELECT_PASS_H

#include "match/prefix_counts.h"
#include "search/select/line_counter.h"
#include "search/select/record_rule.h"
#include "search/select/time_order.h"
#include "search/select/worker.h"

/* Things that happen once, in whichever pass comes first in the order of the output. */
enum first_time { FIRST_OUTPUT_OF_INPUT, FIRST_INPUT_WITH_OUTPUT, FIRST_GROUP };

struct pass;

struct pass_callbacks {
    /* Moves the reader on. False at the end, or if the pass has failed or is no longer wanted. */
    bool (*advance)(struct pass *pass, uint64_t keep_from);

    /* These two may wait for other threads. */
    uint64_t (*lines_before)(struct pass *pass);
    bool (*is_first)(struct pass *pass, enum first_time what);
};

/* What a chunk that is cut at any byte knows of the two lines that it shares with its
 * neighbours. */
struct line_edges {
    bool has_line_end;
    bool selects_first_line; /* going by the chunk's own part of it */
    bool open_line_matches;
};

struct pass {
    const struct criteria *criteria;
    const struct pass_callbacks *callbacks;
    struct worker *worker;
    struct reader *reader; /* the worker's */
    struct printer printer;
    struct line_counter counter;
    struct line_times times;
    struct time_order order; /* of a stream under --sorted */

    /* Where and how far to scan. */
    uint64_t start; /* what lies between it and the reader's range is scanned but not reported */
    uint64_t limit; /* of selected lines */
    uint64_t selects_from; /* the lines that start before it can only be context */
    uint64_t keeps_last;   /* so many selected lines, to print at the end; 0 prints as it goes */
    bool expects_log;      /* the input was named, so no records is an error */
    bool follows_groups;   /* groups before the range count as printed, for --range */
    bool skips_holes;      /* the file has some, and nothing in them can be selected */

    /* The results. */
    struct tally tally;
    uint64_t resume; /* the end of the last selected line or match */
    struct line_edges edges;
    uint64_t framed_bytes; /* of output, without the headers, if it is written in frames */

    /* Private. */
    bool has_pending_context; /* so the scan goes on, even if nothing more can be selected */
    bool is_ready_to_print;
    uint64_t item_end;    /* of the line or match that is being printed, in the text */
    uint64_t item_output; /* where it began in the output buffer */
};

static inline bool pass_advance(struct pass *pass, uint64_t keep_from)
{
    return pass->callbacks->advance(pass, keep_from);
}

void pass_fail_as_too_long(struct pass *pass);

/* Fails the pass, and returns false, if an input that cannot seek must not hold this much. */
ALWAYS_INLINE bool pass_may_hold(struct pass *pass, uint64_t bytes)
{
    if (bytes <= pass->criteria->max_line_size || reader_can_seek(pass->reader))
        return true;
    pass_fail_as_too_long(pass);
    return false;
}

/* If the scan has come to `offset` in a hole of the file, moves the reader on to near the hole's
 * end. Returns where the scan is to start again, or else `offset`. */
uint64_t pass_skip_hole(struct pass *pass, uint64_t offset);

/* How much text before a line its matches can depend on. Where they span lines, the match stream
 * starts a reach before the line, or carries on from up to two before it, and looks back one
 * more. */
static inline uint64_t pass_look_back(const struct pass *pass)
{
    return (uint64_t)pass->criteria->reach * (pass->criteria->spans_lines ? 3 : 1);
}

/* True if the entry that starts at this offset is in the pass's range. */
ALWAYS_INLINE bool pass_owns(const struct pass *pass, uint64_t start)
{
    return start >= pass->reader->range.start && start < pass->reader->range.end;
}

/* Goes back from a line's start by so many lines or records, or to `floor`. */
static inline uint64_t pass_entries_back(struct pass *pass, uint64_t floor, uint64_t line_start,
                                         uint64_t count)
{
    uint64_t lines = 0;
    return record_rule_back(&pass->criteria->log, &pass->times, floor, line_start, count, &lines);
}

/* The time of the line's timestamp, or of the last one before it. Lines come in order. */
ALWAYS_INLINE int64_t pass_time_of_line(struct pass *pass, uint64_t start, uint64_t end)
{
    line_times_move(&pass->times, start, end);
    return pass->times.last.exists ? pass->times.last.instant : ENTRY_NO_TIME;
}

/* True under --sorted on a stream. A file is bisected instead. */
static inline bool pass_is_sorted_stream(const struct pass *pass)
{
    const struct log_settings *log = &pass->criteria->log;
    return log->is_sorted && log->has_time_range && !reader_can_seek(pass->reader);
}

/* Whether a sorted stream has nothing more in the time range. */
static inline bool pass_is_past_time_range(const struct pass *pass)
{
    return pass_is_sorted_stream(pass) && !pass->order.is_broken && pass->times.last.exists &&
           log_is_well_after(&pass->criteria->log, pass->times.last.instant);
}

/* How many occurrences some listed matches stand for. */
static inline uint64_t pass_count_matches(const struct pass *pass, const struct match *matches,
                                          size_t count)
{
    return pass->criteria->choice == MATCH_OVERLAPPING_COUNTED
               ? prefix_counts_total(pass->criteria->clauses[0].matcher, matches, count)
               : count;
}

/* The text before the damage in a compressed file is still searched to its end. */
static inline bool pass_has_failed(const struct pass *pass)
{
    return pass->reader->failure && !pass->reader->is_damaged;
}

/* A binary file gets a notice in place of its text, for which one selected line is enough. */
static inline bool pass_suppresses_binary(const struct pass *pass)
{
    return pass->reader->is_binary && pass->criteria->suppresses_binary;
}

/* Makes the pass search its whole range, and keep the last `limit` lines in a tail buffer. */
static inline void pass_keep_last(struct pass *pass)
{
    pass->keeps_last = pass->limit;
    pass->limit = UNLIMITED;
}

/* How many more lines, or records, may be selected. */
static inline uint64_t pass_lines_left(const struct pass *pass)
{
    const uint64_t left = pass->limit - pass->tally.selected;
    return pass_suppresses_binary(pass) ? min_u64(left, !pass->tally.suppressed_text) : left;
}

/* Counts selected lines that go to no formatter. Each counts as one match. */
static inline void pass_count_unprinted(struct pass *pass, uint64_t count)
{
    pass->tally.selected += count;
    pass->tally.matches += count;
    pass->tally.suppressed_text |= count > 0 && pass_suppresses_binary(pass);
}

/* Must precede any printing, while `is_ready_to_print` is false. Returns true if the formatter
 * began the file just now. */
bool pass_get_ready_to_print(struct pass *pass);

/* Call these two before and after printing a line or match. If the file loses that text meanwhile,
 * what was printed of it is rolled back. Space is reserved first, since flushed bytes cannot be. */
ALWAYS_INLINE void pass_begin_item(struct pass *pass, uint64_t start, uint64_t end)
{
    if (!pass->is_ready_to_print)
        pass_get_ready_to_print(pass);
    output_reserve(pass->printer.output,
                   OUTPUT_BUFFER_MIN_SIZE + (size_t)min_u64(end - start, TEXT_CHUNK));
    pass->item_end = end;
    pass->item_output = output_written(pass->printer.output);
}

/* Private: takes back what was printed of the current item. */
void pass_roll_back_item(struct pass *pass);

ALWAYS_INLINE void pass_end_item(struct pass *pass)
{
    if (reader_has_lost(pass->reader, pass->item_end))
        pass_roll_back_item(pass);
}

/* Ends the line of output that the loss of a mapped file's text has cut short, if there is one. */
void pass_end_cut_line(struct pass *pass);

/* The output buffer's guarded_drain, for a pass over a mapped file. */
void pass_drain_mapped(void *guard);

enum printability {
    PRINTABLE,
    UNPRINTABLE_NUL,
    UNPRINTABLE_ENCODING, /* GNU grep then works out context as if the line were unread */
};

enum printability pass_check_text(struct pass *pass, uint64_t start, uint64_t end);

/* Hands a match to the formatter, if it is printable. */
enum printability pass_report_match(struct pass *pass, const struct line *line,
                                    const struct match *match);

#endif
