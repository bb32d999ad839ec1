/* A cutter turns the selector's bits into entries: lines, or records. This is the part that both
 * kinds share: the batch of entries for the consumers, and the search for a line's start. */
#ifndef KMPGREP_SEARCH_SELECT_CUTTER_H
#define KMPGREP_SEARCH_SELECT_CUTTER_H

#include "search/select/consumer.h"

struct cutter {
    void (*take_slice)(struct cutter *cutter); /* the selector's latest */
    void (*end_window)(struct cutter *cutter); /* after its last slice, unless the scan is over */

    struct pass *pass;
    struct selector *selector;
    struct consumer *consumers;
    size_t batched; /* entries, in the worker */

    uint64_t searched_to; /* for terminators */
    uint64_t line_start;  /* of the line that `searched_to` is in */
    bool is_past_end;     /* of the range of bytes, or of times */

    /* Only records set these two, which otherwise stay UNLIMITED. */
    uint64_t undecided_from; /* lines that have ended, and may still become an entry */
    uint64_t unexamined_from;
    bool is_mid_entry; /* only part of a record has been emitted */
};

static inline struct cutter cutter_make(struct pass *pass)
{
    return (struct cutter){.pass = pass,
                           .selector = &pass->worker->selector,
                           .searched_to = pass->start,
                           .line_start = pass->start,
                           .undecided_from = UNLIMITED,
                           .unexamined_from = UNLIMITED};
}

/* True once nothing more can be selected. Context may still be pending. */
static inline bool cutter_is_over(const struct cutter *cutter)
{
    return cutter->is_past_end || pass_has_failed(cutter->pass) ||
           (!cutter->is_mid_entry && pass_lines_left(cutter->pass) == 0);
}

/* False if a count of the selector's bits is all that the consumers would make of the entries. */
static inline bool cutter_makes_entries(const struct cutter *cutter)
{
    const need_set needs = cutter->pass->criteria->needs;
    return needs & ENTRY_NEEDS || (needs & NEED_OUTPUT && !pass_suppresses_binary(cutter->pass));
}

/* `offset` never goes back. */
ALWAYS_INLINE uint64_t cutter_find_line_start(struct cutter *cutter, uint64_t offset)
{
    const uint64_t start =
        text_line_start(&cutter->pass->reader->text, cutter->searched_to, offset);
    if (start > cutter->searched_to)
        cutter->line_start = start;
    cutter->searched_to = offset;
    return cutter->line_start;
}

static inline void cutter_flush(struct cutter *cutter)
{
    const size_t count = cutter->batched;
    cutter->batched = 0;
    consumer_take(cutter->consumers, cutter->pass->worker->entries, count);
}

/* How many more entries the batch has room for. It never holds more than the limit allows, so no
 * work is done on a line past the last that is wanted. */
static inline size_t cutter_room(const struct cutter *cutter)
{
    const uint64_t most = min_u64(pass_lines_left(cutter->pass), MAX_BATCHED_ENTRIES);
    return (size_t)saturating_subtract(most, cutter->batched);
}

#endif
