/* A copy of the first and last bytes that pass through a reader, as they were before any NUL was
 * changed. It is the evidence for hints, from input that may not be there to read again. */
#ifndef KMPGREP_INPUT_SAMPLE_H
#define KMPGREP_INPUT_SAMPLE_H

#include "base/span.h"

/* Any block may be the last, so the end of each is copied. This much costs nothing measurable. */
enum { SAMPLE_TAIL = 4 * KIB };

/* Both buffers are the owner's. */
struct sample {
    uint8_t *head;
    size_t head_room;
    size_t head_length;
    uint8_t *tail; /* SAMPLE_TAIL bytes, for what comes after the head; NULL for none */
    size_t tail_length;
    uint64_t length; /* of all that has passed */
};

void sample_add(struct sample *sample, struct span bytes);

static inline void sample_clear(struct sample *sample)
{
    sample->length = sample->head_length = sample->tail_length = 0;
}

#endif
