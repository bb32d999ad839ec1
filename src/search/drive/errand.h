/* An errand is a pass together with what only the driver knows of it: its job, its input, and how
 * it waits for the passes before it. It is the pass's host. */
#ifndef KMPGREP_SEARCH_DRIVE_ERRAND_H
#define KMPGREP_SEARCH_DRIVE_ERRAND_H

#include "search/drive/numbering.h"
#include "search/drive/subject.h"
#include "search/select/pass.h"

struct errand {
    struct pass pass; /* first, so that the host's functions find the errand */
    struct post post;
    struct subject *subject;
    struct input *input; /* the subject's */

    bool is_piece;               /* other threads are searching the same input */
    struct numbering *numbering; /* of the pieces, if they number lines */
    uint64_t uncounted_end;      /* of the piece, until it has published its count; else 0 */
    uint64_t reported_to;        /* as progress */
};

struct errand errand_make(const struct post *post, struct subject *subject);

/* -I gives up on a binary file. */
static inline bool errand_is_skipped(const struct errand *errand)
{
    return errand->pass.reader->is_binary && errand->subject->assignment.skips_binary;
}

/* Tells the later pieces how many lines this one has, unless it has done so. */
void errand_publish_lines(struct errand *errand);

/* Whether a piece can put off printing until it has counted its lines, and so be long. */
bool errand_can_defer(const struct errand *errand);

/* Adds what the pass tallied of each pattern to the run's counts, or drops it. */
void errand_hand_in_patterns(const struct errand *errand, bool are_wanted);

#endif
