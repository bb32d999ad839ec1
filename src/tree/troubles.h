/* What went wrong while a directory's rules were being gathered.
 *
 * A directory may be listed ahead of its turn, on any thread, so nothing is printed then: the
 * warnings wait here until the walk arrives. A failed allocation is noted here too, and whoever
 * made it carries on as if a file were missing; the directory's listing is then thrown away. A
 * zeroed record is empty. */
#ifndef KMPGREP_TREE_TROUBLES_H
#define KMPGREP_TREE_TROUBLES_H

#include "base/common.h"

#include <stdbool.h>

enum { MOST_WARNINGS = 4 };

struct troubles {
    char *warnings[MOST_WARNINGS]; /* each a path and then a message, as two strings */
    size_t count;
    bool is_out_of_memory;
};

/* Keeps the first warning about each path, while there is room. */
void troubles_warn(struct troubles *troubles, const char *path, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The first warning, for the caller to free; NULL if there is none. */
char *troubles_take(struct troubles *troubles);

/* Passes on the result of an allocation, and notes if it failed. */
void *troubles_check(struct troubles *troubles, void *allocated);

/* A new string, or NULL. */
char *troubles_format(struct troubles *troubles, const char *format, ...) PRINTF_LIKE(2, 3);

void troubles_free(struct troubles *troubles);

#endif
