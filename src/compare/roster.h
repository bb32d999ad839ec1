/* The engines that exist, and a choice among them. A new engine is added in roster.c. */
#ifndef KMPGREP_COMPARE_ROSTER_H
#define KMPGREP_COMPARE_ROSTER_H

#include "compare/engine.h"

enum { ROSTER_MAX = 32 };

struct roster {
    const struct engine *engines[ROSTER_MAX];
    size_t count;
};

struct roster roster_all(void);

/* The engines in a list of names joined by commas, each once, in that order. Reports an unknown
 * name, with the known ones, and returns false. */
bool roster_choose(struct roster *roster, const char *names);

#endif
