/* Runs jobs on several threads, and lets their output leave in the order in which they were
 * claimed. The scheduler knows nothing of what the jobs do.
 *
 * Each job writes to an output buffer of bounded size, and only so many jobs are open at once. A
 * job that fills its output buffer, or must do something in order, waits for its turn and keeps it
 * to its end. */
#ifndef KMPGREP_JOBS_SCHEDULER_H
#define KMPGREP_JOBS_SCHEDULER_H

#include "base/output_buffer.h"

/* A job belongs to the thread that runs it, and once it is done, to whichever finishes it. */
struct job {
    struct output_buffer output; /* first, so that its drain finds the job */
    void *data;                  /* what `claim` filled in */
    uint64_t index;
    bool has_turn;
    bool is_done; /* changed under the scheduler's lock */
    struct scheduler *scheduler;
};

enum claim { CLAIM_NOTHING, CLAIM_LAST, CLAIM_MORE_TO_COME };

/* Callbacks that allocate per-thread state and write finished output. */
struct pool_callbacks {
    void *context;

    /* Allocates the state that a new thread keeps from job to job. On NULL the thread is not
     * started. */
    void *(*new_worker)(void *context);
    void (*free_worker)(void *worker);

    /* Called in job order. False ends the schedule. */
    bool (*deliver)(void *context, struct span bytes);
};

struct schedule {
    struct pool_callbacks pool;
    size_t threads;
    bool opens_files; /* jobs use none but those that they open, and the standard three */
    size_t data_size;
    void *context;

    /* One thread at a time. Every job that is claimed is run. */
    enum claim (*claim)(void *context, void *data);
    void (*run)(void *context, void *worker, struct job *job);

    /* These two are called in job order, and false ends the schedule. `accepts_output`, which
     * may be NULL, is called when a job's turn comes; on false, none of the job's output is
     * delivered. */
    bool (*accepts_output)(void *context, const struct job *job);
    bool (*finish)(void *context, const struct job *job);

    /* May be NULL. Called when the job has its turn, before each delivery of its output. */
    void (*complete_output)(void *context, struct job *job);
};

/* The most jobs that are open at once. */
size_t scheduler_open_jobs(size_t threads);

/* The caller takes part, with its own worker. Other threads start only while there is more to
 * claim, and if they can. Returns how many took part; 0 if there was no memory to begin. */
size_t scheduler_run(const struct schedule *schedule, void *worker);

/* Waits until every earlier job has finished. False if the schedule has ended. */
bool job_take_turn(struct job *job);

/* Takes the turn, and delivers the output so far. */
bool job_flush(struct job *job);

/* True if job_take_turn would not block. */
bool job_is_next(const struct job *job);

bool job_is_cancelled(const struct job *job);

#endif
