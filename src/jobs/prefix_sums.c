#include "jobs/prefix_sums.h"

#include <stdlib.h>

struct prefix_sum {
    uint64_t before;
    uint64_t count;
    bool is_published;
};

bool prefix_sums_init(struct prefix_sums *sums, size_t open_jobs, uint64_t before)
{
    *sums = (struct prefix_sums){
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .advanced = PTHREAD_COND_INITIALIZER,
        .ring = calloc(open_jobs + 1, sizeof *sums->ring),
        .size = open_jobs + 1,
    };
    if (sums->ring)
        sums->ring[0].before = before;
    return sums->ring != NULL;
}

void prefix_sums_free(struct prefix_sums *sums)
{
    pthread_mutex_destroy(&sums->lock);
    pthread_cond_destroy(&sums->advanced);
    free(sums->ring);
}

static struct prefix_sum *slot_of(const struct prefix_sums *sums, uint64_t index)
{
    return &sums->ring[index % sums->size];
}

void prefix_sums_publish(struct prefix_sums *sums, uint64_t job, uint64_t count)
{
    pthread_mutex_lock(&sums->lock);
    slot_of(sums, job)->count = count;
    slot_of(sums, job)->is_published = true;
    for (; slot_of(sums, sums->summed)->is_published; sums->summed++) {
        struct prefix_sum *first = slot_of(sums, sums->summed);
        first->is_published = false;
        slot_of(sums, sums->summed + 1)->before = first->before + first->count;
    }
    pthread_cond_broadcast(&sums->advanced);
    pthread_mutex_unlock(&sums->lock);
}

uint64_t prefix_sums_before(struct prefix_sums *sums, uint64_t job)
{
    pthread_mutex_lock(&sums->lock);
    while (sums->summed < job)
        pthread_cond_wait(&sums->advanced, &sums->lock);
    const uint64_t before = slot_of(sums, job)->before;
    pthread_mutex_unlock(&sums->lock);
    return before;
}
