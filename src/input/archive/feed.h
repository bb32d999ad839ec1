/* A handle of libarchive's, and the bytes that it draws on. */
#ifndef KMPGREP_INPUT_ARCHIVE_FEED_H
#define KMPGREP_INPUT_ARCHIVE_FEED_H

#include "input/archive/libarchive.h"
#include "input/archive/peek.h"
#include "input/archive/recognise.h"
#include "input/archive/region.h"

struct feed {
    const struct libarchive *library;
    struct archive *handle;
    enum archive_kind kind;

    struct peek *bytes;
    struct region whole; /* the same bytes, if they can be read in any order */
    struct span last;    /* what libarchive was given last */
    uint64_t position;   /* of the end of that */
    bool is_dry;         /* libarchive has asked for more than there is */
    const char *failure; /* why, if that was not the end */
};

/* The arguments are those of unpacker_open. The feed must not move, and must be closed even if this
 * fails. */
bool feed_open(struct feed *feed, struct source *bytes, struct region whole, enum archive_kind kind,
               char failure[SOURCE_FAILURE_MAX]);

void feed_close(struct feed *feed);

/* How far into the bytes libarchive has got. */
uint64_t feed_used(const struct feed *feed);

/* Why the last call on the handle failed. */
void feed_explain(const struct feed *feed, char failure[SOURCE_FAILURE_MAX]);

/* Reads to the end, so that a decompressor gets to its checksum. Returns whether there were only
 * zeros from `offset` on. */
bool feed_drain(struct feed *feed, uint64_t offset);

#endif
