/* A task is a pass (select/pass.h) together with its job and its input. It supplies the pass's
 * callbacks, which read on and wait for other threads. */
#ifndef KMPGREP_SEARCH_DRIVE_TASK_H
#define KMPGREP_SEARCH_DRIVE_TASK_H

#include "jobs/prefix_sums.h"
#include "search/drive/haystack.h"
#include "search/drive/run.h"
#include "search/select/pass.h"

/* The part of an input that a task searches. */
struct range {
    uint64_t start; /* in the file's own bytes */
    uint64_t end;   /* may be READER_NO_END */
    enum cut cut;
    bool start_is_clean; /* no match that was chosen before `start` reaches past it */
    bool is_opened;      /* the reader stands at the text's start, and holds its head */
};

struct task {
    struct pass pass; /* first, so that the callbacks can find the task */
    struct job_context context;
    struct haystack *haystack;
    struct input *input; /* the haystack's */

    bool is_chunk;                   /* other threads are searching the same input */
    struct prefix_sums *line_counts; /* of the chunks, if they number lines */
    uint64_t uncounted_end;          /* of the chunk, until it has published its count; else 0 */
    uint64_t reported_to;            /* as progress */
};

/* What some chunks or blocks found. It outlasts their workers' readers, which go on to other jobs.
 */
struct partial_result {
    struct tally tally;
    char failure[SOURCE_FAILURE_MAX]; /* empty if there was none */
};

struct task task_make(const struct job_context *context, struct haystack *haystack);

/* A task for one chunk or block of the caller's input. */
struct task task_make_chunk(const struct task *caller, struct worker *worker, struct job *job);

void task_save_result(const struct task *task, struct partial_result *result);

/* False if the part failed. */
bool partial_result_add(struct partial_result *sum, const struct partial_result *part);

/* -I gives up on a binary file. */
static inline bool task_is_skipped(const struct task *task)
{
    return task->pass.reader->is_binary && task->haystack->target.skips_binary;
}

/* The terminators between two offsets of a seekable input, which is read for that. */
uint64_t task_count_lines(const struct task *task, uint64_t start, uint64_t end);

/* Tells the later chunks how many lines this one has, unless it has done so. */
void task_publish_lines(struct task *task);

/* Sets the haystack's route, for a range that is about to be searched. */
void task_choose_route(struct task *task, uint64_t start, uint64_t end);

/* Moves the pass's count of each pattern to the run's counts, or the file's, or drops it. */
void task_merge_pattern_counts(const struct task *task, bool are_wanted);

#endif
