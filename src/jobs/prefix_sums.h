/* Tells each job of a schedule the sum of some count over the jobs before it, without making it
 * wait for its turn. A job publishes its own count as soon as it can, and asks for the sum only
 * when it needs it. That is how the chunks of a file number their lines in parallel. */
#ifndef KMPGREP_JOBS_PREFIX_SUMS_H
#define KMPGREP_JOBS_PREFIX_SUMS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Any job may change this, under the lock. */
struct prefix_sums {
    pthread_mutex_t lock;
    pthread_cond_t advanced;
    struct prefix_sum *ring;
    size_t size;
    uint64_t summed; /* the jobs before this one have published */
};

/* `before` is the sum before the first job. False when memory is short. */
bool prefix_sums_init(struct prefix_sums *sums, size_t open_jobs, uint64_t before);
void prefix_sums_free(struct prefix_sums *sums);

/* Every job must do this once, and must not wait for a later job until it has. */
void prefix_sums_publish(struct prefix_sums *sums, uint64_t job, uint64_t count);

/* Waits until all earlier jobs have published. */
uint64_t prefix_sums_before(struct prefix_sums *sums, uint64_t job);

#endif
