#include "compare/engines/support/keys.h"

#include "compare/distinct.h"

#include <stdlib.h>

struct keys keys_of_patterns(struct arena *arena, const struct patterns *patterns)
{
    struct span *items = arena_scratch(arena, patterns->count, sizeof *items);
    for (size_t i = 0; i < patterns->count; i++)
        items[i] = patterns_get(patterns, i);
    return (struct keys){items, patterns->count};
}

struct keys keys_reverse(struct arena *arena, struct keys keys, size_t limit)
{
    size_t total = 0;
    for (size_t i = 0; i < keys.count; i++)
        total += min_size(keys.items[i].length, limit);

    struct span *items = arena_scratch(arena, keys.count, sizeof *items);
    uint8_t *bytes = arena_scratch(arena, total, 1);
    for (size_t i = 0; i < keys.count; i++) {
        items[i] = (struct span){bytes, min_size(keys.items[i].length, limit)};
        for (size_t j = items[i].length; j-- > 0;)
            *bytes++ = keys.items[i].bytes[j];
    }
    return (struct keys){items, keys.count};
}

size_t keys_shortest(struct keys keys)
{
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < keys.count; i++)
        shortest = min_size(shortest, keys.items[i].length);
    return shortest;
}

static size_t common_prefix(struct span a, struct span b)
{
    size_t length = 0;
    while (length < a.length && length < b.length && a.bytes[length] == b.bytes[length])
        length++;
    return length;
}

size_t keys_count_prefixes(struct arena *arena, struct keys keys)
{
    struct span *sorted = arena_scratch(arena, keys.count, sizeof *sorted);
    memcpy(sorted, keys.items, keys.count * sizeof *sorted);
    qsort(sorted, keys.count, sizeof *sorted, distinct_order_spans);

    size_t count = 1 + sorted[0].length;
    for (size_t i = 1; i < keys.count; i++)
        count += sorted[i].length - common_prefix(sorted[i - 1], sorted[i]);
    return count;
}
