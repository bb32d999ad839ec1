/* Lets every thread list directories ahead of the walk, which only one can step at a time.
 *
 * It queues the directories that are known but not yet entered, in the order in which the walk will
 * meet them. It only ever saves time: what it lacks, for whatever reason, the walk lists itself. */
#ifndef KMPGREP_TREE_LOOKAHEAD_H
#define KMPGREP_TREE_LOOKAHEAD_H

#include "tree/directory.h"

#include <pthread.h>

struct lookahead {
    pthread_mutex_t lock;
    pthread_cond_t listed;
    /* Any thread may change these, under the lock. */
    struct queued_directory *first;
    size_t held_bytes;
};

void lookahead_init(struct lookahead *lookahead);
void lookahead_free(struct lookahead *lookahead);

/* The walk has listed `directory` itself, and prints `prefix` before its entries. It has to ask for
 * each subdirectory, in order, before it frees the directory. */
void lookahead_queue(struct lookahead *lookahead, struct directory *directory, const char *prefix);

/* The walk enters entry `index` of `parent`. NULL if it has to list that itself. */
struct directory *lookahead_take(struct lookahead *lookahead, const struct directory *parent,
                                 size_t index);

/* Lists one directory, on any thread. False if none is due. */
bool lookahead_advance(struct lookahead *lookahead);

#endif
