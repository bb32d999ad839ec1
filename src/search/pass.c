#include "search/pass.h"

#include "base/utf8.h"

/* Among many files, a bar for each small one would only flicker. */
enum { LEAST_FILE_WITH_BAR = 16 * MIB };

struct pass pass_make(struct subject *subject, struct worker *worker, struct job *job)
{
    const struct plan *plan = &subject->run->plan;
    struct pass pass = {
        .plan = plan,
        .subject = subject,
        .worker = worker,
        .job = job,
        .reader = &worker->reader,
        .printer = subject->printer,
        .allowance = plan->max_count,
    };
    pass.printer.sink = &job->sink;
    pass.printer.text = &worker->reader.text;
    return pass;
}

static void report_progress(struct pass *pass)
{
    struct progress *progress = &pass->subject->run->progress;
    const struct input *input = &pass->subject->input;
    const uint64_t end = pass->reader->window.end;
    const bool is_due = progress_add(progress, saturating_subtract(end, pass->reported_to));
    pass->reported_to = end;
    if (!is_due || (input->size == 0 && pass->plan->settings->progress != PROGRESS_ALWAYS))
        return;
    const bool has_bar =
        !pass->subject->run->has_several_files || input->size >= LEAST_FILE_WITH_BAR;
    progress_draw(progress, pass->subject->name, input->decoded ? input_consumed(input) : end,
                  has_bar ? input->size : 0);
}

bool pass_advance(struct pass *pass, uint64_t keep_from)
{
    struct reader *reader = pass->reader;
    struct run *run = pass->subject->run;
    struct outlet *outlet = &run->outlet;
    if (outlet->is_eager && !pass->is_piece && job_is_next(pass->job))
        job_flush(pass->job);
    if (run->shows_progress)
        report_progress(pass);
    if (reader->window.final || job_is_cancelled(pass->job) || outlet->error)
        return false;

    /* An input that can keep us waiting has the turn already. */
    const bool has_news = pass->subject->input.bytes.may_wait &&
                          (outlet->length > 0 || !sink_is_empty(&pass->job->sink));
    enum source_status status =
        reader_advance(reader, keep_from, has_news ? SOURCE_NO_WAIT : SOURCE_WAIT);
    if (status == SOURCE_WOULD_WAIT) {
        if (!run_flush(run, pass->job))
            return false;
        status = reader_advance(reader, keep_from, SOURCE_WAIT);
    }
    return status != SOURCE_FAILED && !pass_is_skipped(pass);
}

bool pass_may_hold(struct pass *pass, uint64_t bytes)
{
    if (pass->subject->input.is_seekable || bytes <= pass->plan->settings->max_line_size)
        return true;
    reader_fail(pass->reader, "a line, with its context, is longer than --max-line-size allows");
    return false;
}

static uint64_t count_terminators(struct pass *pass, uint64_t start, uint64_t end)
{
    struct text *text = &pass->reader->text;
    uint64_t count = 0;
    for (struct span part; text_next(text, &start, end, &part);)
        count += pass->plan->scan->count_byte(part, text->terminator);
    return count;
}

uint64_t pass_count_ahead(struct pass *pass, uint64_t end)
{
    struct milestones *milestones = &pass->milestones;
    milestones->start = pass->counted_to;
    milestones->spacing = saturating_subtract(end, milestones->start) / MOST_MILESTONES + 1;
    uint64_t count = 0;
    for (uint64_t at = milestones->start; at < end; at += milestones->spacing) {
        milestones->terminators[milestones->count++] = count;
        count += count_terminators(pass, at, min_u64(at + milestones->spacing, end));
    }
    return count;
}

static void skip_to_milestone(struct pass *pass, uint64_t offset)
{
    const struct milestones *milestones = &pass->milestones;
    const uint64_t index =
        min_u64(saturating_subtract(offset, milestones->start) / milestones->spacing,
                milestones->count - 1);
    const uint64_t place = milestones->start + index * milestones->spacing;
    if (place > pass->counted_to && place <= offset) {
        pass->counted_to = place;
        pass->terminators = milestones->terminators[index];
    }
}

uint64_t pass_count_to(struct pass *pass, uint64_t offset)
{
    if (pass->milestones.count > 0 && offset > pass->counted_to + pass->milestones.spacing)
        skip_to_milestone(pass, offset);
    if (offset >= pass->counted_to)
        pass->terminators += count_terminators(pass, pass->counted_to, offset);
    else
        pass->terminators -= count_terminators(pass, offset, pass->counted_to);
    pass->counted_to = offset;
    return pass->terminators;
}

bool pass_is_first_to(struct pass *pass, atomic_bool *flag)
{
    return !*flag && job_take_turn(pass->job) && !atomic_exchange(flag, true);
}

enum fitness pass_judge(struct pass *pass, uint64_t start, uint64_t end)
{
    struct text *text = &pass->reader->text;
    if (pass->plan->settings->withhold_invalid_utf8 &&
        !text_is_valid(text, start, end, utf8_lenient_length))
        return UNFIT_ENCODING;
    return pass->plan->hides_nuls && text_has_nul(text, start, end) ? UNFIT_NUL : FIT_TO_PRINT;
}

enum fitness pass_report_match(struct pass *pass, const struct line *line,
                               const struct match *match)
{
    const uint64_t end = match->start + match->length;
    struct hit hit = {match->start, end, match->start, end, match->pattern};
    if (pass->plan->judges_hits) {
        const uint64_t characters = pass->plan->settings->window;
        hit.shown_start = text_characters_back(&pass->reader->text, hit.start, characters);
        hit.shown_end = text_characters_on(&pass->reader->text, hit.end, characters);
        const enum fitness fitness = pass_judge(pass, hit.shown_start, hit.shown_end);
        if (fitness != FIT_TO_PRINT) {
            pass->tally.hid_text = true;
            return fitness;
        }
    }
    pass->plan->formatter->match(&pass->printer, line, &hit);
    return FIT_TO_PRINT;
}
