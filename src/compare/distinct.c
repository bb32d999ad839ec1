#include "compare/distinct.h"

#include "base/common.h"
#include "base/memory.h"

#include <stdlib.h>

int distinct_order_spans(const void *left, const void *right)
{
    const struct span *a = left;
    const struct span *b = right;
    const int order = memcmp(a->bytes, b->bytes, min_size(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

struct patterns distinct_patterns(const struct patterns *patterns)
{
    struct span *sorted = memory_allocate(patterns->count, sizeof *sorted);
    for (size_t i = 0; i < patterns->count; i++)
        sorted[i] = patterns_get(patterns, i);
    qsort(sorted, patterns->count, sizeof *sorted, distinct_order_spans);

    struct patterns distinct = {0};
    for (size_t i = 0; i < patterns->count; i++)
        if (i == 0 || distinct_order_spans(&sorted[i - 1], &sorted[i]) != 0)
            patterns_add(&distinct, sorted[i]);
    free(sorted);
    return distinct;
}
