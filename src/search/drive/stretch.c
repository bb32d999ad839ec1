/* A stretch starts at some byte, but its lines and matches depend on the text before it. So the
 * reader starts a little earlier, and the scan at the nearest place from which it will find just
 * what a scan of the whole would. What it finds outside the stretch it does not report. */
#include "search/drive/stretch.h"

#include "search/select/count_scan.h"
#include "search/select/line_scan.h"
#include "search/select/match_scan.h"
#include "search/select/record_rule.h"
#include "search/select/record_scan.h"

#include <errno.h>

enum {
    CONTEXT_LEAD = 2 * KIB, /* read before a piece, for the lines whose context may reach it */
    UNTANGLING_LEAD = 256,
};

struct attempt {
    struct errand *errand;
    struct pass *pass; /* the errand's */
    struct stretch stretch;
    enum stretch_outcome outcome;
};

/* Whether a range's first group has a separator depends on all the file before it. */
bool stretch_can_jump(const struct errand *errand)
{
    return errand->input->is_seekable &&
           !(errand->pass.criteria->has_context && errand->pass.follows_groups);
}

static void limit_reader(const struct attempt *attempt)
{
    const struct criteria *criteria = attempt->pass->criteria;
    struct range range = {.start = attempt->stretch.start, .end = attempt->stretch.end};
    if (attempt->stretch.cut == CUT_AT_LINES) {
        const uint64_t context = criteria->before_context;
        range.lines =
            criteria->log.records != RECORDS_NONE ? UNLIMITED : saturating_add(context, 1);
        range.overrun = criteria->spans_lines ? criteria->reach : 0;
        range.slack = context * attempt->stretch.line_length;
    } else if (attempt->stretch.cut == CUT_AT_MATCHES) {
        range.slack = criteria->reach;
    }
    reader_limit(attempt->pass->reader, range);
}

static void aim_reader(const struct attempt *attempt, uint64_t offset)
{
    const struct errand *errand = attempt->errand;
    reader_seek(attempt->pass->reader, errand->input, errand->subject->is_binary,
                max_u64(offset, errand->input->start));
    limit_reader(attempt);
}

static bool read_until(struct pass *pass, uint64_t offset)
{
    while (pass->reader->window.end < offset)
        if (!pass_advance(pass, 0))
            return false;
    return true;
}

/* Reads on to the range's first line. False if it has none. */
static bool find_first_line(struct pass *pass)
{
    struct reader *reader = pass->reader;
    const struct window *window = &reader->window;
    for (uint64_t searched = window->start;;) {
        if (reader->range.start <= reader->text.start) {
            pass->start = reader->text.start;
            return pass->start < reader->range.end;
        }
        const uint64_t from = max_u64(reader->range.start - 1, searched);
        const uint64_t limit = min_u64(window->end, saturating_subtract(reader->range.end, 1));
        const uint64_t end = from < limit ? text_line_end(&reader->text, from, limit) : limit;
        pass->start = end + 1;
        if (end < limit)
            return true;
        if (window->end >= reader->range.end)
            return false;
        if (pass->criteria->numbers_lines && window->end > pass->counter.offset)
            line_counter_move(&pass->counter, window->end);
        searched = saturating_subtract(window->end, 1);
        if (!pass_advance(pass, searched))
            return false;
    }
}

/* Goes back far enough to know what context the first line has, whether it starts a group, and
 * whether a match reaches it from the lines before. */
static void back_up(const struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    struct text *text = &pass->reader->text;
    const struct criteria *criteria = pass->criteria;
    uint64_t lines = criteria->has_context ? saturating_add(criteria->after_context, 1) : 0;
    pass->start = text_lines_back(text, text->start, pass->start, &lines);
    if (criteria->spans_lines && pass->start > text->start)
        pass->start = text_line_start(
            text, text->start,
            max_u64(text->start, saturating_subtract(pass->start, criteria->reach)));
    if (pass->start < text->held.start && !pass->reader->failure)
        aim_reader(attempt, pass->start);
}

struct untangling {
    uint64_t cut;
    uint64_t covered_to;
    uint64_t clean; /* the latest place that no occurrence straddles; READER_NO_END if none */
};

static void note_occurrences(void *context, const struct match *matches, size_t count)
{
    struct untangling *untangling = context;
    for (size_t i = 0; i < count && matches[i].start < untangling->cut; i++) {
        if (matches[i].start >= untangling->covered_to)
            untangling->clean = matches[i].start;
        untangling->covered_to =
            max_u64(untangling->covered_to, matches[i].start + matches[i].length);
    }
}

static uint64_t untangling_lead(const struct criteria *criteria)
{
    return 2 * (uint64_t)criteria->reach + UNTANGLING_LEAD;
}

/* From a place that no occurrence straddles, the choice of matches is that of the whole file. */
static bool find_clean_start(struct pass *pass, uint64_t cut)
{
    const struct reader *reader = pass->reader;
    const uint64_t reach = pass->criteria->reach;
    read_until(pass, cut + reach);
    const uint64_t from =
        max_u64(reader->text.start, saturating_subtract(cut, untangling_lead(pass->criteria)));
    struct untangling untangling = {cut, from + reach, READER_NO_END};
    if (from == reader->text.start)
        untangling.covered_to = untangling.clean = from;

    const uint64_t end = min_u64(reader->window.end, cut + reach);
    const struct window around =
        window_until(&reader->window, end, reader->window.final && end == reader->window.end);
    match_stream_start(pass->worker->lister, min_u64(from, end));
    match_stream_list(pass->worker->lister, &around, MATCH_LONGEST_AT_EACH_START,
                      (struct match_consumer){note_occurrences, &untangling});
    pass->start = untangling.covered_to <= cut ? cut : untangling.clean;
    return pass->start != READER_NO_END;
}

static bool start_at_line(const struct attempt *attempt)
{
    const bool has_line = find_first_line(attempt->pass);
    if (has_line)
        back_up(attempt);
    return has_line;
}

static bool start_between_matches(struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    if (attempt->stretch.start_is_clean || pass->criteria->choice != MATCH_LEFTMOST_LONGEST ||
        find_clean_start(pass, pass->start))
        return read_until(pass, pass->start);
    if (attempt->errand->is_piece) {
        attempt->outcome = STRETCH_ENTANGLED;
        return false;
    }
    pass->start = pass->reader->text.start;
    aim_reader(attempt, pass->start);
    return true;
}

/* Goes back for the occurrences that the cut runs through. */
static bool start_inside_line(struct pass *pass)
{
    struct text *text = &pass->reader->text;
    if (!read_until(pass, pass->start))
        return false;
    const uint64_t floor = saturating_subtract(pass->start, pass->criteria->reach);
    pass->start = text_line_start(text, max_u64(floor, text->start), pass->start);
    return true;
}

/* How much of the text before a stretch its start depends on, as a rule. */
static uint64_t lead_of(const struct criteria *criteria, const struct stretch *stretch)
{
    if (stretch->cut == CUT_AT_LINES)
        return criteria->has_context || criteria->spans_lines
                   ? CONTEXT_LEAD + criteria->reach + criteria->after_context * stretch->line_length
                   : RECORD_RULE_LOOK_BACK;
    return criteria->reach +
           (stretch->cut == CUT_AT_MATCHES ? untangling_lead(criteria) : criteria->reach);
}

/* Starts reading a seekable file a little before the stretch. */
static bool jump(struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    const struct stretch *stretch = &attempt->stretch;
    aim_reader(attempt, saturating_subtract(stretch->start, lead_of(pass->criteria, stretch)));
    pass->counter.offset = attempt->errand->reported_to = pass->start =
        max_u64(stretch->start, pass->reader->text.start);
    if (!pass_advance(pass, 0))
        return false;
    if (!pass->defers_lines)
        errand_publish_lines(attempt->errand);

    if (stretch->cut == CUT_AT_LINES)
        return start_at_line(attempt);
    return stretch->cut == CUT_AT_MATCHES ? start_between_matches(attempt)
                                          : start_inside_line(pass);
}

/* Sets the pass's start, with the window there. False if there is nothing to search. */
static bool find_start(struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    const struct stretch *stretch = &attempt->stretch;
    const struct input *input = attempt->errand->input;
    if (!stretch->is_opened || (stretch->start > 0 && stretch_can_jump(attempt->errand)))
        return jump(attempt);

    if (input->is_mapped)
        aim_reader(attempt, 0); /* so that the head is mapped too */
    else
        limit_reader(attempt);
    pass->counter.offset = pass->start = pass->reader->text.start;

    /* What comes before a range in a stream is scanned too, if the lines in it depend on that. */
    const struct criteria *criteria = pass->criteria;
    return stretch->cut == CUT_AT_MATCHES || criteria->has_context ||
           criteria_judge_each_line(criteria) || criteria->log.records != RECORDS_NONE ||
           find_first_line(pass);
}

static void scan(struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    if (pass->allowance == 0 || !find_start(attempt))
        return;
    if (pass->criteria->numbers_lines)
        line_counter_move(&pass->counter, pass->start);
    else
        pass->counter.offset = pass->start;
    if (pass->criteria->ignores_lines)
        match_scan(pass);
    else if (pass->criteria->log.records != RECORDS_NONE)
        record_scan(pass);
    else if (attempt->errand->is_piece && attempt->stretch.cut == CUT_AT_ANY_BYTE)
        count_scan(pass);
    else
        line_scan(pass);
}

static void search(struct attempt *attempt)
{
    scan(attempt);
    errand_publish_lines(attempt->errand);
}

/* A mapped file that shrinks ends there, as one that is read would. Any other loss is an error. */
static void search_mapped(struct attempt *attempt)
{
    struct pass *pass = attempt->pass;
    struct sink *sink = pass->printer.sink;
    sink->guarded_drain = pass_drain_mapped;
    sink->guard = pass;
    search(attempt);
    sink->guarded_drain = NULL;
    if (!reader_has_lost(pass->reader, pass->reader->window.end))
        return;

    if (pass->is_ready_to_print && pass->criteria->formatter)
        sink_end_line(sink, attempt->errand->post.run->plan.form.formatter.binary_notice
                                ? pass->criteria->terminator
                                : '\n');
    pass->tally.hid_text = false; /* the zeros after the file's new end are no NULs of its own */
    attempt->outcome = STRETCH_FILE_ENDED;
    if (!reader_check_size(pass->reader))
        reader_fail(pass->reader, strerror(EIO));
}

enum stretch_outcome stretch_search(struct errand *errand, struct stretch stretch)
{
    struct pass *pass = &errand->pass;
    const struct reader *reader = pass->reader;
    const struct sink *sink = pass->printer.sink;
    const uint64_t written = sink_written(sink);
    struct attempt attempt = {errand, pass, stretch, STRETCH_SEARCHED};
    errand->uncounted_end = errand->numbering ? stretch.end : 0;
    pass->defers_lines = errand->numbering && stretch.is_quiet && errand->input->is_mapped &&
                         errand_can_defer(errand);
    if (errand->input->is_mapped)
        search_mapped(&attempt);
    else
        search(&attempt);

    pass->tally.printed = sink_written(sink) - written;
    pass->tally.bytes =
        saturating_subtract(min_u64(reader->window.end, reader->range.end), reader->range.start);
    const bool ended_early = reader->text.held.final && reader->text.held.end < stretch.end;
    return ended_early && attempt.outcome == STRETCH_SEARCHED ? STRETCH_FILE_ENDED
                                                              : attempt.outcome;
}

uint64_t stretch_lines_before(struct errand *errand, uint64_t offset)
{
    const struct pass *pass = &errand->pass;
    struct reader *reader = &pass->worker->line_reader;
    uint64_t count = 0;
    reader_seek(reader, errand->input, errand->subject->is_binary, 0);
    reader_limit(reader, (struct range){.end = offset});
    for (uint64_t counted = 0; !reader->window.final; counted = reader->window.end) {
        if (reader_advance(reader, counted, SOURCE_WAIT) == SOURCE_FAILED) {
            reader_fail(pass->reader, reader->failure);
            break;
        }
        count += pass->criteria->kernels->count_byte(
            window_span(&reader->window, counted, reader->window.end), reader->text.terminator);
    }
    return count;
}
