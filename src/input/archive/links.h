/* What it takes to search the hard links of one tar, which has a file's bytes only under the first
 * of its names. Memory is bounded, and nothing is read twice. */
#ifndef KMPGREP_INPUT_ARCHIVE_LINKS_H
#define KMPGREP_INPUT_ARCHIVE_LINKS_H

#include "input/archive/region.h"

struct links;

/* NULL if memory is short. */
struct links *links_new(void);
void links_free(struct links *links);

/* Gives a member's bytes, and copies them as they pass. Closing the result leaves `bytes` open. */
struct source *links_watch(struct links *links, struct source *bytes);

/* Ends the watch. A member is blank if its search came to just what an empty file's would. False
 * if memory ran short. */
bool links_settle(struct links *links, const char *name, bool is_blank);

/* Sets `bytes` to what may be searched in place of an earlier member that was watched: its own, or
 * none if it was blank. They last until the next links_settle. False if they could not be kept. */
bool links_find(const struct links *links, const char *name, struct region *bytes);

#endif
