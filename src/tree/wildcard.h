/* Shell wildcards on paths, as gitignore(5) has them. They work on bytes, in any locale.
 *
 * `*`, `?` and `[...]` never match a slash. Two or more stars that are a whole component match any
 * number of directories. A backslash quotes. A malformed pattern matches nothing. */
#ifndef KMPGREP_TREE_WILDCARD_H
#define KMPGREP_TREE_WILDCARD_H

#include "base/ascii.h"

#include <stdbool.h>

/* Takes time linear in the path for each part of the pattern, and no memory.
 *
 * `ignore_case` is git's: it is for ASCII, and a capital that is quoted or stands alone in brackets
 * matches nothing. A pattern in lower case has no such surprise. */
bool wildcard_matches(const char *pattern, const char *path, bool ignore_case);

/* What follows the first byte, quoted byte or bracket expression of `pattern`, which is not empty.
 * NULL if that is malformed. */
const char *wildcard_skip(const char *pattern);

#endif
