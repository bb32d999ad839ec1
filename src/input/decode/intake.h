/* A decoder's input buffer: the bytes drawn from a source and not yet used. */
#ifndef KMPGREP_INPUT_DECODE_INTAKE_H
#define KMPGREP_INPUT_DECODE_INTAKE_H

#include "input/source.h"

/* An intake never asks its source for fewer bytes than this. */
enum { INTAKE_LEAST_READ = 128 * KIB };

struct intake {
    struct source *source;
    uint8_t *buffer;
    size_t capacity;    /* besides some bytes for alignment */
    struct span unused; /* the owner steps over what it has used */
    /* SOURCE_OK until the source has ended or failed; unused bytes may remain even then. */
    enum source_status status;
    uint64_t drawn; /* bytes so far, the head's among them */
};

/* Takes over `source`, and starts with a copy of `head`. On false, memory is short and the source
 * is still the caller's. */
bool intake_init(struct intake *intake, struct source *source, struct span head);

void intake_close(struct intake *intake);

/* Where in the input the unused bytes start. */
static inline uint64_t intake_offset(const struct intake *intake)
{
    return intake->drawn - intake->unused.length;
}

/* To be called before a refill if many bytes are unused. False if memory is short. */
bool intake_make_room(struct intake *intake);

/* Adds to the unused bytes, which may move, or notes that no more will come. False if that would
 * have meant waiting. */
bool intake_refill(struct intake *intake, enum source_patience patience);

/* Reads as from the source itself, unused bytes first. */
struct source_result intake_read(struct intake *intake, uint8_t *into, size_t capacity,
                                 enum source_patience patience);

#endif
