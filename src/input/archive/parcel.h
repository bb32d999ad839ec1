/* A parcel is an input, or a member of one, that may be wrapped in layers of compression and may
 * have an archive inside. */
#ifndef KMPGREP_INPUT_ARCHIVE_PARCEL_H
#define KMPGREP_INPUT_ARCHIVE_PARCEL_H

#include "input/archive/recognise.h"
#include "input/archive/region.h"

/* How many archives and compressions may lie one inside another. */
enum { PARCEL_MOST_LAYERS = 8 };

struct parcel {
    const char *name;       /* for --debug */
    struct source *bytes;   /* the parcel's own, to close */
    struct region whole;    /* the same bytes, if they can be read in any order */
    unsigned layers;        /* that have been taken off, its archives' among them */
    size_t threads;         /* that may decompress it */
    enum archive_kind kind; /* set by parcel_unwrap */
};

/* Whether an input that starts with `head` is compressed or is an archive. `head` is as for
 * archive_recognise. */
bool parcel_is_wrapped(struct span head);

/* Takes off every layer of compression, and sees what kind of archive is inside, if any. A read
 * that fails meanwhile is left for the next reader to meet. On false there is a cause, and `bytes`
 * has been closed. */
bool parcel_unwrap(struct parcel *parcel, char failure[SOURCE_FAILURE_MAX]);

#endif
