/* Turns offsets in text that was stripped of its accents into those of the text, and back.
 *
 * A cluster is a character with the marks that follow it. Only the clusters that stripping changed,
 * or that have marks, are recorded. Between them the two texts run in step. */
#ifndef KMPGREP_MATCH_CLUSTERS_H
#define KMPGREP_MATCH_CLUSTERS_H

#include "base/common.h"

#include <stdbool.h>

struct cluster {
    uint64_t text_start;
    uint64_t stripped_start;
    uint16_t text_length;
    uint16_t stripped_length; /* 0 for accents that start a line, and so have no letter */
};

struct clusters {
    struct cluster *list; /* in order, and never empty */
    size_t count;
};

/* Makes room for so many that are not yet forgotten. False when memory is short. */
bool clusters_init(struct clusters *clusters, size_t capacity);
void clusters_free(struct clusters *clusters);

/* Both texts begin at `offset`. */
void clusters_restart(struct clusters *clusters, uint64_t offset);

static inline void clusters_add(struct clusters *clusters, struct cluster cluster)
{
    clusters->list[clusters->count++] = cluster;
}

static inline struct cluster clusters_last(const struct clusters *clusters)
{
    return clusters->list[clusters->count - 1];
}

static inline uint64_t cluster_text_end(struct cluster cluster)
{
    return cluster.text_start + cluster.text_length;
}

/* No stripped offset before this one will be asked about any more. At most as many clusters are
 * still held before it as after it. */
void clusters_forget(struct clusters *clusters, uint64_t stripped);

/* The cluster that holds a byte of the stripped text, or of the text. Where none is recorded, one
 * of that byte alone. */
struct cluster clusters_at_stripped(const struct clusters *clusters, uint64_t stripped);
struct cluster clusters_at_text(const struct clusters *clusters, uint64_t offset);

#endif
