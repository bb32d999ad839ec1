/* The bad-character table, on which Boyer-Moore and its descendants skip. */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_SKIPS_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_SKIPS_H

#include "compare/engine.h"

struct skips {
    struct span pattern;
    uint32_t distance[ENGINE_ALPHABET];
};

/* distance[c] is how far the pattern must slide to bring a `c` of its first `position` bytes under
 * the text byte that is now at `position`; with no such `c`, to pass that byte. */
static inline const struct skips *skips_build(struct arena *arena, struct span pattern,
                                              size_t position)
{
    struct skips *skips = arena_table(arena, 1, sizeof *skips);
    skips->pattern = pattern;
    for (size_t c = 0; c < ENGINE_ALPHABET; c++)
        skips->distance[c] = (uint32_t)position + 1;
    for (size_t j = 0; j < position; j++)
        skips->distance[pattern.bytes[j]] = (uint32_t)(position - j);
    return skips;
}

#endif
