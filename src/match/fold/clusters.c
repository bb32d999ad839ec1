#include "match/fold/clusters.h"

#include <stdlib.h>
#include <string.h>

bool clusters_init(struct clusters *clusters, size_t capacity)
{
    *clusters = (struct clusters){.list = calloc(capacity + 2, sizeof *clusters->list)};
    return clusters->list != NULL;
}

void clusters_free(struct clusters *clusters)
{
    free(clusters->list);
}

void clusters_restart(struct clusters *clusters, uint64_t offset)
{
    clusters->count = 0;
    clusters_add(clusters, (struct cluster){offset, offset, 0, 0});
}

enum side { TEXT, STRIPPED };

ALWAYS_INLINE uint64_t start_on(enum side side, const struct cluster *cluster)
{
    return side == TEXT ? cluster->text_start : cluster->stripped_start;
}

/* The index of the last cluster that starts at `offset` or before. */
ALWAYS_INLINE size_t last_up_to(const struct clusters *clusters, enum side side, uint64_t offset)
{
    size_t low = 0;
    for (size_t span = clusters->count; span > 1; span -= span / 2)
        low += start_on(side, &clusters->list[low + span / 2]) <= offset ? span / 2 : 0;
    return low;
}

void clusters_forget(struct clusters *clusters, uint64_t stripped)
{
    const size_t forgotten = last_up_to(clusters, STRIPPED, stripped);
    if (forgotten < clusters->count - forgotten)
        return;
    clusters->count -= forgotten;
    memmove(clusters->list, clusters->list + forgotten, clusters->count * sizeof *clusters->list);
}

/* The one byte that lies `distance` past the end of `cluster`. */
static struct cluster byte_after(struct cluster cluster, uint64_t distance)
{
    return (struct cluster){cluster_text_end(cluster) + distance,
                            cluster.stripped_start + cluster.stripped_length + distance, 1, 1};
}

struct cluster clusters_at_stripped(const struct clusters *clusters, uint64_t stripped)
{
    const struct cluster last = clusters->list[last_up_to(clusters, STRIPPED, stripped)];
    const uint64_t end = last.stripped_start + last.stripped_length;
    return stripped < end ? last : byte_after(last, stripped - end);
}

struct cluster clusters_at_text(const struct clusters *clusters, uint64_t offset)
{
    const struct cluster last = clusters->list[last_up_to(clusters, TEXT, offset)];
    const uint64_t end = cluster_text_end(last);
    return offset < end ? last : byte_after(last, offset - end);
}
