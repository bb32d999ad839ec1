/* Which repository a directory belongs to. A directory's path is absolute, and ends with a slash.
 */
#ifndef KMPGREP_TREE_GIT_DISCOVERY_H
#define KMPGREP_TREE_GIT_DISCOVERY_H

#include "tree/git/location.h"

#include <string.h>

/* The repository that GIT_DIR, GIT_WORK_TREE, GIT_COMMON_DIR and GIT_INDEX_FILE speak of. They bear
 * on that one alone, and not on others that the walk meets. */
struct named_repository {
    char *root; /* the top of its work tree; NULL if there is none */
    struct git_location location;
    const char *index; /* or NULL */
};

struct named_repository discovery_named(struct troubles *troubles);
void discovery_free(struct named_repository *named);

static inline bool discovery_is_named(const struct named_repository *named, const char *directory)
{
    return named->root && strcmp(named->root, directory) == 0;
}

/* Whether `directory` is the top of a work tree. */
bool discovery_at(const char *directory, const struct named_repository *named,
                  struct git_location *location, struct troubles *troubles);

/* Looks for the top at `directory` and above, as git does. Returns how much of the path that is, or
 * 0 if it is in no work tree. */
size_t discovery_above(const char *directory, const struct named_repository *named,
                       struct git_location *location, struct troubles *troubles);

#endif
