/* Jobs are numbered as they are claimed, and live in a ring. The job whose number equals `turn` is
 * the only one that may deliver output; the others fill their output buffers meanwhile. A thread
 * that completes a job out of turn leaves it in the ring and claims another, so nobody waits unless
 * an output buffer or the ring is full. */
#include "jobs/scheduler.h"

#include "base/thread.h"

#include <stdatomic.h>
#include <stdlib.h>

/* Twice a chunk, so that printing every line with its prefixes seldom has to wait for the turn. */
enum { OUTPUT_BUFFER_SIZE = 512 * KIB };

struct helper {
    pthread_t thread;
    struct scheduler *scheduler;
    void *worker;
};

struct scheduler {
    const struct schedule *schedule;
    struct job *jobs; /* a ring */
    size_t job_count;

    /* Any thread changes these, under `claiming`. That may be slow, as when it lists a directory,
     * so it has a lock of its own. */
    pthread_mutex_t claiming;
    uint64_t claimed;
    bool is_exhausted;
    struct helper *helpers;
    size_t helper_count;
    size_t helper_limit;

    /* Any thread changes these under `lock`, and may read them without. */
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    _Atomic uint64_t turn;
    atomic_bool has_ended;
};

size_t scheduler_open_jobs(size_t threads)
{
    return threads > 1 ? 2 * threads + 4 : 1;
}

/* False if the schedule ends first. */
static bool await_turn(struct scheduler *scheduler, uint64_t turn)
{
    if (scheduler->turn < turn) {
        pthread_mutex_lock(&scheduler->lock);
        while (scheduler->turn < turn && !scheduler->has_ended)
            pthread_cond_wait(&scheduler->turn_passed, &scheduler->lock);
        pthread_mutex_unlock(&scheduler->lock);
    }
    return !scheduler->has_ended;
}

static bool continue_if(struct scheduler *scheduler, bool condition)
{
    if (!condition) {
        pthread_mutex_lock(&scheduler->lock);
        scheduler->has_ended = true;
        pthread_cond_broadcast(&scheduler->turn_passed);
        pthread_mutex_unlock(&scheduler->lock);
    }
    return condition;
}

bool job_is_next(const struct job *job)
{
    return job->scheduler->turn == job->index;
}

bool job_is_cancelled(const struct job *job)
{
    return job->scheduler->has_ended;
}

bool job_take_turn(struct job *job)
{
    struct scheduler *scheduler = job->scheduler;
    const struct schedule *schedule = scheduler->schedule;
    if (!job->has_turn && await_turn(scheduler, job->index))
        job->has_turn =
            continue_if(scheduler, !schedule->accepts_output ||
                                       schedule->accepts_output(schedule->context, job));
    return job->has_turn && !scheduler->has_ended;
}

bool job_flush(struct job *job)
{
    const struct schedule *schedule = job->scheduler->schedule;
    const struct pool_callbacks *pool = &schedule->pool;
    const bool has_turn = job_take_turn(job);
    if (has_turn && schedule->complete_output)
        schedule->complete_output(schedule->context, job);
    const struct span bytes = output_take(&job->output);
    return has_turn && continue_if(job->scheduler, pool->deliver(pool->context, bytes));
}

static void drain(struct output_buffer *output)
{
    job_flush((struct job *)output);
}

static struct job *job_at(const struct scheduler *scheduler, uint64_t index)
{
    return &scheduler->jobs[index % scheduler->job_count];
}

/* Whoever completes the job that has the turn also finishes those that were waiting behind it. */
static void complete(struct scheduler *scheduler, struct job *job)
{
    const struct schedule *schedule = scheduler->schedule;
    pthread_mutex_lock(&scheduler->lock);
    job->is_done = true;
    for (bool has_turn = job->index == scheduler->turn; has_turn && !scheduler->has_ended;) {
        pthread_mutex_unlock(&scheduler->lock);
        if (job_flush(job))
            continue_if(scheduler, schedule->finish(schedule->context, job));
        pthread_mutex_lock(&scheduler->lock);
        job->is_done = false;
        job = job_at(scheduler, ++scheduler->turn);
        has_turn = job->is_done;
        pthread_cond_broadcast(&scheduler->turn_passed);
    }
    pthread_mutex_unlock(&scheduler->lock);
}

static void open_job(struct job *job, uint64_t index)
{
    job->output.next = job->output.start;
    job->output.drained = 0;
    job->index = index;
    job->has_turn = false;
}

static void *run_helper(void *argument);

static void start_helper(struct scheduler *scheduler)
{
    const struct pool_callbacks *pool = &scheduler->schedule->pool;
    struct helper *helper = &scheduler->helpers[scheduler->helper_count];
    helper->scheduler = scheduler;
    helper->worker = pool->new_worker(pool->context);
    if (helper->worker && thread_start(&helper->thread, run_helper, helper)) {
        scheduler->helper_count++;
        return;
    }
    if (helper->worker)
        pool->free_worker(helper->worker);
    scheduler->helper_limit = scheduler->helper_count;
}

static struct job *claim(struct scheduler *scheduler)
{
    const struct schedule *schedule = scheduler->schedule;
    pthread_mutex_lock(&scheduler->claiming);
    struct job *job = job_at(scheduler, scheduler->claimed);
    enum claim result = CLAIM_NOTHING;
    if (!scheduler->is_exhausted &&
        await_turn(scheduler, saturating_subtract(scheduler->claimed + 1, scheduler->job_count)))
        result = schedule->claim(schedule->context, job->data);

    scheduler->is_exhausted = result != CLAIM_MORE_TO_COME;
    if (result != CLAIM_NOTHING)
        open_job(job, scheduler->claimed++);
    if (result == CLAIM_MORE_TO_COME && scheduler->helper_count < scheduler->helper_limit)
        start_helper(scheduler);
    pthread_mutex_unlock(&scheduler->claiming);
    return result == CLAIM_NOTHING ? NULL : job;
}

static void work(struct scheduler *scheduler, void *worker)
{
    for (struct job *job = NULL; (job = claim(scheduler));) {
        scheduler->schedule->run(scheduler->schedule->context, worker, job);
        complete(scheduler, job);
    }
}

static void *run_helper(void *argument)
{
    const struct helper *helper = argument;
    if (helper->scheduler->schedule->opens_files)
        thread_own_descriptors();
    work(helper->scheduler, helper->worker);
    return NULL;
}

/* When memory is short, jobs get the smallest output buffers, and so wait more. */
static uint8_t *make_jobs(struct scheduler *scheduler)
{
    const size_t data_size = bits_words(scheduler->schedule->data_size) * WORD_BITS;
    size_t output_size = OUTPUT_BUFFER_SIZE;
    uint8_t *memory = NULL;
    while (!(memory = malloc(scheduler->job_count * (data_size + output_size)))) {
        if (output_size == OUTPUT_BUFFER_MIN_SIZE)
            return NULL;
        output_size = max_size(output_size / 16, OUTPUT_BUFFER_MIN_SIZE);
    }
    uint8_t *buffers = memory + scheduler->job_count * data_size;
    for (size_t i = 0; i < scheduler->job_count; i++) {
        uint8_t *buffer = buffers + i * output_size;
        scheduler->jobs[i] =
            (struct job){.output = {buffer, buffer, buffer + output_size, .drain = drain},
                         .data = memory + i * data_size,
                         .scheduler = scheduler};
    }
    return memory;
}

size_t scheduler_run(const struct schedule *schedule, void *worker)
{
    const size_t max_threads = thread_fit_in_memory(schedule->threads);
    const size_t job_count = scheduler_open_jobs(max_threads);
    struct scheduler scheduler = {
        .schedule = schedule,
        .jobs = calloc(job_count, sizeof *scheduler.jobs),
        .job_count = job_count,
        .claiming = PTHREAD_MUTEX_INITIALIZER,
        .helpers = calloc(max_threads, sizeof *scheduler.helpers),
        .helper_limit = max_threads - 1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .turn_passed = PTHREAD_COND_INITIALIZER,
    };
    uint8_t *job_memory = scheduler.jobs && scheduler.helpers ? make_jobs(&scheduler) : NULL;
    if (job_memory)
        work(&scheduler, worker);
    const size_t threads = job_memory ? scheduler.helper_count + 1 : 0;

    for (size_t i = 0; i < scheduler.helper_count; i++) {
        pthread_join(scheduler.helpers[i].thread, NULL);
        schedule->pool.free_worker(scheduler.helpers[i].worker);
    }
    pthread_mutex_destroy(&scheduler.claiming);
    pthread_mutex_destroy(&scheduler.lock);
    pthread_cond_destroy(&scheduler.turn_passed);
    free(job_memory);
    free(scheduler.helpers);
    free(scheduler.jobs);
    return threads;
}
