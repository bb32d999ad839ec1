/* Gives a line its time: that of its own timestamp, or else of the nearest earlier line with one.
 * A timeline only moves forward, and never looks at a line twice. */
#ifndef KMPGREP_SEARCH_SELECT_TIMELINE_H
#define KMPGREP_SEARCH_SELECT_TIMELINE_H

#include "base/text.h"
#include "time/timestamp.h"

#include <pthread.h>

/* The last timestamp among the lines that start before `covered_to`. */
struct last_stamp {
    uint64_t covered_to;
    bool exists;
    uint64_t line; /* its start */
    int64_t instant;
};

/* The passes over one file tell each other of the long runs without a timestamp that they have
 * been through. Otherwise each would go all the way back. Any may change it, under the lock. */
struct stamp_board {
    pthread_mutex_t lock;
    struct last_stamp posted;
};

struct timeline {
    struct text *text;
    struct timestamp_reader *reader;
    struct stamp_board *board;
    struct last_stamp last;
};

/* `end` is where the line ends, or at least TIMESTAMP_REACH past its start. */
ALWAYS_INLINE bool timeline_own_time(const struct timeline *timeline, uint64_t start, uint64_t end,
                                     int64_t *instant)
{
    const struct span head = text_get(timeline->text, start, min_u64(end, start + TIMESTAMP_REACH));
    return head.length > 0 && head.bytes[0] != ' ' && head.bytes[0] != '\t' &&
           timestamp_find(timeline->reader, head, instant);
}

/* Takes in the lines that start before `limit`. The last of them ends at `limit` - 1, or has more
 * than TIMESTAMP_REACH bytes before it. Afterwards only the text from there on is needed. */
void timeline_cover(struct timeline *timeline, uint64_t limit);

/* Covers a stream as far as its lines' heads have come, and returns how far that is. Its last line
 * starts at `line_start`, and has come up to `end`. */
uint64_t timeline_cover_arrived(struct timeline *timeline, uint64_t line_start, uint64_t end,
                                bool is_final);

/* Makes `last` the timestamp that gives this line its time. */
ALWAYS_INLINE void timeline_move(struct timeline *timeline, uint64_t start, uint64_t end)
{
    struct last_stamp *last = &timeline->last;
    if (start < last->covered_to)
        return;
    if (timeline_own_time(timeline, start, end, &last->instant)) {
        last->exists = true;
        last->line = start;
    } else {
        timeline_cover(timeline, start);
    }
    last->covered_to = end + 1;
}

/* Posts what the next pass may want to know. */
void timeline_finish(const struct timeline *timeline);

#endif
