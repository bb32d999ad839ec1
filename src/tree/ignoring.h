/* The ignore rules in force in one directory: its own, linked to those of the directories above.
 *
 * They are gathered when the directory is listed, and never change after that, so any thread may
 * judge by them or build a subdirectory's on them. A parent's must outlive its children's.
 *
 * Paths here are absolute, and a directory's ends with a slash. */
#ifndef KMPGREP_TREE_IGNORING_H
#define KMPGREP_TREE_IGNORING_H

#include "tree/git/discovery.h"
#include "tree/git/repository.h"
#include "tree/rules.h"

struct rule_file;

struct ignoring {
    const struct named_repository *named;
    const struct rule_file *ignore_files; /* .ignore, the innermost first */
    const struct rule_file *git_files;    /* likewise, and then the repository's and the user's */
    struct repository *repository;        /* NULL outside one */
    bool is_ignored;                      /* git sees only tracked files here */

    /* What is not the parent's. */
    struct rule_file *own_files;
    struct repository *own_repository;
};

/* For a directory at which the walk starts: gathers the rules from the root down. `ignoring` is
 * zeroed, or else is the last operand's, whose repository is kept if it is the same. If this is the
 * only operand, only its part of the index will be held. */
void ignoring_start(struct ignoring *ignoring, const char *directory, bool is_only_operand,
                    const struct named_repository *named, struct troubles *troubles);

/* The rules of a subdirectory, before it adds its own. */
struct ignoring ignoring_inherit(const struct ignoring *parent, bool is_ignored);

/* Adds those, given its entries. */
void ignoring_enter(struct ignoring *ignoring, const char *directory, const struct names *entries,
                    struct troubles *troubles);

void ignoring_free(struct ignoring *ignoring);

/* What is found out about a directory while its entries are judged. It starts zeroed. */
struct ignoring_notes {
    bool has_asked_index;
    bool lacks_index; /* so what git's rules ignore was let through */
    struct tracked tracked;
};

enum sight { SEEN, SEEN_IF_TRACKED, UNSEEN };

/* Only a directory can be SEEN_IF_TRACKED, which speaks of what is in it. `shown` is for --debug.
 */
enum sight ignoring_judge(const struct ignoring *ignoring, struct ignoring_notes *notes,
                          struct candidate candidate, const char *shown);

#endif
