/* A codec is the glue to one library, and decompresses one member of a file at a time. Telling
 * members, padding and formats apart is the decompressor's job. */
#ifndef KMPGREP_INPUT_DECODE_CODEC_H
#define KMPGREP_INPUT_DECODE_CODEC_H

#include "base/common.h"
#include "base/library.h"
#include "base/span.h"

/* The largest window that a member may ask for is 2 GiB. */
enum { CODEC_WINDOW_BITS = 31 };

enum codec_status {
    CODEC_GOING,
    CODEC_MEMBER_ENDED,
    CODEC_DAMAGED,
    CODEC_OUT_OF_MEMORY,
    CODEC_WINDOW_TOO_LARGE,
};

/* One call's buffers, each under 4 GiB, and what became of them. */
struct codec_step {
    struct span input;
    uint8_t *output;
    size_t room;

    size_t consumed;
    size_t produced;    /* also when the call fails */
    size_t next_ration; /* the most input that the next call may get, if the codec minds */
    const char *damage; /* what is wrong, if the library says */
};

struct codec {
    const char *library;
    size_t state_size; /* the state starts zeroed */
    bool (*load)(void *state, char failure[LIBRARY_FAILURE_MAX]);
    bool (*start_member)(void *state); /* false if memory is short */
    enum codec_status (*step)(void *state, struct codec_step *step);
    void (*release)(void *state); /* after a successful load; NULL if there is nothing to do */
};

/* libzstd and liblz4 do not say what a failed call had written. So that damage never hides the
 * good block before it, a call gets one block or one header, and nothing while output is pending.
 * `hint` is the size that the library asks for: a block and the header that follows it. */
static inline void codec_ration(struct codec_step *step, size_t hint, size_t header_size)
{
    if (step->produced == step->room)
        step->next_ration = 0;
    else
        step->next_ration = hint > header_size ? hint - header_size : hint;
}

/* Each exists only in a build that has its library. */
extern const struct codec codec_isal, codec_zlib, codec_zstd, codec_xz, codec_bzip2, codec_lz4;

#endif
