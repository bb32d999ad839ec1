#include "search/drive/task.h"

#include <stdio.h>
#include <time.h>

/* Among many files, a bar for each small one would only flicker. */
enum { LEAST_FILE_WITH_BAR = 16 * MIB };

static void report_progress(struct task *task, uint64_t bytes)
{
    struct run *run = task->context.run;
    const struct input *input = task->input;
    const uint64_t end = task->pass.reader->window.end;
    const bool is_due = progress_add(&run->progress, bytes);
    if (!is_due || (input->size == 0 && run->plan.settings->progress != PROGRESS_ALWAYS))
        return;
    const bool has_bar = !run->has_several_files || input->size >= LEAST_FILE_WITH_BAR;
    progress_draw(&run->progress, task->haystack->target.name,
                  input->decoded ? input_consumed(input) : end, has_bar ? input->size : 0);
}

/* A timestamp without a year takes it from the file's time of modification. A pipe may run for
 * days, so it uses the current time. */
static void set_reference_year(const struct task *task)
{
    const struct input *input = task->input;
    if (!log_needs_times(&task->pass.criteria->log))
        return;
    const time_t seconds =
        input->may_wait && input_is_file(input) ? time(NULL) : input->status.st_mtime;
    const int64_t bounded =
        seconds < 0 ? 0 : (int64_t)min_u64((uint64_t)seconds, LAST_SECOND_OF_9999);
    timestamp_reader_set_reference(task->pass.times.reader, bounded * MICROSECONDS_PER_SECOND);
}

/* What has been found is written out before waiting for more input, so that a live pipe is live. */
static bool advance(struct pass *pass, uint64_t keep_from)
{
    struct task *task = (struct task *)pass;
    struct reader *reader = pass->reader;
    struct job *job = task->context.job;
    const struct stdout_writer *writer = &task->context.run->writer;
    if (writer->is_unbuffered && !task->is_chunk && job_is_next(job) &&
        !output_is_empty(&job->output))
        output_make_room(&job->output);
    if (reader->window.end >= task->uncounted_end)
        task_publish_lines(task); /* while the chunk's end is still in memory */
    struct run *run = task->context.run;
    const uint64_t bytes = saturating_subtract(reader->window.end, task->reported_to);
    task->reported_to = reader->window.end;
    if (run->shows_progress)
        report_progress(task, bytes);
    const struct search_observer *observer = &run->plan.settings->observer;
    if (observer->advanced &&
        !observer->advanced(observer->context, bytes, pass->tally.selected > 0))
        run->is_stopped = true;
    if (reader->window.final || run->is_stopped || job_is_cancelled(job) || writer->error ||
        reader_has_lost(reader, reader->window.end))
        return false;

    /* A job whose input may block has taken its turn already, and so may look at the writer. */
    const bool has_unwritten_output =
        task->input->may_wait && (writer->length > 0 || !output_is_empty(&job->output));
    enum source_status status =
        reader_advance(reader, keep_from, has_unwritten_output ? SOURCE_NO_WAIT : SOURCE_WAIT);
    if (status == SOURCE_WOULD_WAIT) {
        if (!run_flush(&task->context))
            return false;
        status = reader_advance(reader, keep_from, SOURCE_WAIT);
    }
    if (task->input->may_wait)
        set_reference_year(task);
    return status != SOURCE_FAILED && !task_is_skipped(task);
}

uint64_t task_count_lines(const struct task *task, uint64_t start, uint64_t end)
{
    const struct pass *pass = &task->pass;
    struct reader *reader = &pass->worker->second_reader;
    uint64_t count = 0;
    reader_seek(reader, task->input, task->haystack->kind.is_binary, start);
    reader_limit(reader, (struct read_range){.start = start, .end = end});
    for (uint64_t counted = start; !reader->window.final; counted = reader->window.end) {
        if (reader_advance(reader, counted, SOURCE_WAIT) == SOURCE_FAILED) {
            reader_fail(pass->reader, reader->failure);
            break;
        }
        count += pass->criteria->kernels->count_byte(
            window_span(&reader->window, counted, reader->window.end), reader->text.terminator);
    }
    return count;
}

void task_publish_lines(struct task *task)
{
    struct line_counter *counter = &task->pass.counter;
    if (task->uncounted_end > 0)
        prefix_sums_publish(task->line_counts, task->context.job->index,
                            line_counter_peek(counter, task->uncounted_end));
    task->uncounted_end = 0;
}

void task_choose_route(struct task *task, uint64_t start, uint64_t end)
{
    struct haystack *haystack = task->haystack;
    haystack->route =
        route_choose(&task->context.run->plan, task->pass.criteria, &haystack->kind, start, end);
    task->pass.skips_holes = haystack->route.skips_holes;
}

static uint64_t lines_before(struct pass *pass)
{
    struct task *task = (struct task *)pass;
    if (pass->printer.relative_numbers)
        return 0;
    task_publish_lines(task);
    return task->line_counts ? prefix_sums_before(task->line_counts, task->context.job->index)
                             : pass->printer.lines_before;
}

/* Only the job that has the turn may set a shared flag. Once the flag is set, no job need wait. */
static bool is_first(struct pass *pass, enum first_time what)
{
    const struct task *task = (struct task *)pass;
    struct run *run = task->context.run;
    atomic_bool *flag = what == FIRST_OUTPUT_OF_INPUT ? &task->haystack->has_output
                        : what == FIRST_GROUP         ? &run->has_group
                                                      : &run->has_input_with_output;
    const bool is_shared = what != FIRST_OUTPUT_OF_INPUT || task->is_chunk;
    return !*flag && (!is_shared || job_take_turn(task->context.job)) &&
           !atomic_exchange(flag, true);
}

struct task task_make(const struct job_context *context, struct haystack *haystack)
{
    static const struct pass_callbacks callbacks = {advance, lines_before, is_first};
    struct reader *reader = &context->worker->reader;
    struct task task = {
        .pass = {.criteria = haystack->criteria,
                 .callbacks = &callbacks,
                 .worker = context->worker,
                 .reader = reader,
                 .printer = haystack->printer,
                 .counter = {.text = &reader->text, .kernels = haystack->criteria->kernels},
                 .times = {.text = &reader->text,
                           .reader = &context->worker->timestamps,
                           .shared = &haystack->times},
                 .selects_from = haystack->selects_from,
                 .expects_log = haystack_is_named(haystack),
                 .limit = context->run->plan.max_count,
                 .follows_groups = haystack->target.range_start > 0,
                 .skips_holes = haystack->route.skips_holes},
        .context = *context,
        .haystack = haystack,
        .input = haystack->target.input,
    };
    task.pass.printer.output = &context->job->output;
    task.pass.printer.text = &reader->text;
    task.pass.printer.pattern_tally = &context->worker->pattern_tally;
    set_reference_year(&task);
    return task;
}

struct task task_make_chunk(const struct task *caller, struct worker *worker, struct job *job)
{
    struct task task =
        task_make(&(struct job_context){caller->context.run, worker, job}, caller->haystack);
    task.is_chunk = true;
    task.pass.limit = caller->pass.limit;
    return task;
}

void task_save_result(const struct task *task, struct partial_result *result)
{
    const char *failure = task->pass.reader->failure;
    result->tally = task->pass.tally;
    snprintf(result->failure, sizeof result->failure, "%s", failure ? failure : "");
}

bool partial_result_add(struct partial_result *sum, const struct partial_result *part)
{
    tally_add(&sum->tally, &part->tally);
    memcpy(sum->failure, part->failure, sizeof sum->failure);
    return part->failure[0] == '\0';
}

void task_merge_pattern_counts(const struct task *task, bool are_wanted)
{
    struct run *run = task->context.run;
    struct pattern_tally *tally = &task->context.worker->pattern_tally;
    if (tally->counted_count == 0)
        return;
    pthread_mutex_lock(&run->counts_lock);
    if (are_wanted && run->plan.form.traits.tallies_each_file) {
        pattern_tally_move(tally, &run->split_file_counts);
        task->haystack->has_split_counts = true;
    }
    pattern_tally_empty(tally, are_wanted ? run->pattern_counts : NULL);
    pthread_mutex_unlock(&run->counts_lock);
}
