/* The preparation of an engine that has no tables. */
#ifndef KMPGREP_COMPARE_ENGINES_SUPPORT_BARE_H
#define KMPGREP_COMPARE_ENGINES_SUPPORT_BARE_H

#include "compare/engine.h"

/* Returns the pattern itself, as a `const struct span *`. */
static inline const void *bare_prepare(const struct engine_setup *setup, struct span pattern)
{
    struct span *kept = arena_table(setup->arena, 1, sizeof *kept);
    *kept = pattern;
    return kept;
}

#endif
