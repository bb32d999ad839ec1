#include "match/patterns.h"

#include "base/diag.h"
#include "base/memory.h"

#include <stdlib.h>

void patterns_add(struct patterns *patterns, struct span pattern)
{
    const size_t used = patterns_joined(patterns).length;
    if (max_size(pattern.length, 1) > PATTERNS_MAX_BYTES - used - patterns->empty_count)
        diag_die(NULL, "the patterns together exceed the limit of 256M");

    patterns->bytes =
        memory_grow(patterns->bytes, &patterns->byte_capacity, used + pattern.length, 1);
    patterns->bounds = memory_grow(patterns->bounds, &patterns->bound_capacity, patterns->count + 2,
                                   sizeof *patterns->bounds);
    if (pattern.length > 0)
        memcpy(patterns->bytes + used, pattern.bytes, pattern.length);
    else
        patterns->empty_count++;
    patterns->longest = max_size(patterns->longest, pattern.length);
    patterns->bounds[patterns->count] = (uint32_t)used;
    patterns->bounds[++patterns->count] = (uint32_t)(used + pattern.length);
}

void patterns_free(struct patterns *patterns)
{
    free(patterns->bytes);
    free(patterns->bounds);
    *patterns = (struct patterns){0};
}
