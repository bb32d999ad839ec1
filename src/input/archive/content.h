/* The bytes of the member whose header libarchive has just read, as a source. */
#ifndef KMPGREP_INPUT_ARCHIVE_CONTENT_H
#define KMPGREP_INPUT_ARCHIVE_CONTENT_H

#include "input/archive/feed.h"

struct content {
    struct source source;
    const struct feed *feed;
    uint64_t least_size;
    uint64_t position;
    struct span block;
    uint64_t block_start;
    enum source_status status; /* what comes after the block */
    bool is_fatal;             /* it has failed, and no other member can be read either */
};

/* Starts on a member. If its blocks end before `least_size`, a hole makes up the rest. */
void content_begin(struct content *content, uint64_t least_size);

/* The source's method. It always waits, since libarchive cannot be stopped and resumed. */
struct source_result content_read(struct source *source, uint8_t *into, size_t capacity,
                                  enum source_patience patience);

#endif
