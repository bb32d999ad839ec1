/* Lets every thread list directories ahead of the walk, which only one can step at a time.
 *
 * It queues the directories that are known but not yet entered, in the order in which the walk will
 * meet them. It only ever saves time: what it lacks, for whatever reason, the walk lists itself. */
#ifndef KMPGREP_INPUT_LOOKAHEAD_H
#define KMPGREP_INPUT_LOOKAHEAD_H

#include "base/span.h"
#include "tree/exclude.h"
#include "tree/listing.h"

#include <pthread.h>

struct lookahead {
    const struct exclusions *exclusions;
    pthread_mutex_t lock;
    pthread_cond_t listed;
    struct queued_directory *first;
    size_t held_bytes;
};

void lookahead_init(struct lookahead *lookahead, const struct exclusions *exclusions);
void lookahead_free(struct lookahead *lookahead);

/* The walk has listed a directory itself. `prefix` goes before the name of each entry. */
void lookahead_queue(struct lookahead *lookahead, struct span prefix,
                     const struct listing *listing);

/* The walk enters `path`. False if it has to list that itself. */
bool lookahead_take(struct lookahead *lookahead, const char *path, struct listing *listing);

/* Lists one directory, on any thread. False if none is due. */
bool lookahead_advance(struct lookahead *lookahead);

#endif
