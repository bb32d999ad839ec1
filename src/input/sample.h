/* A copy of the first and last bytes that pass through a reader, as they were before any NUL was
 * changed. It is the evidence for hints, from input that may not be there to read again. */
#ifndef KMPGREP_INPUT_SAMPLE_H
#define KMPGREP_INPUT_SAMPLE_H

#include "base/span.h"

/* The head is the owner's buffer. The owner also frees `tail_buffer`, which is allocated on demand.
 */
struct sample {
    uint8_t *head;
    size_t head_room;
    size_t head_length;
    size_t tail_room; /* the most to keep of what comes after the head */
    uint8_t *tail_buffer;
    struct span tail;
    uint64_t length; /* of all that has passed */
};

/* Bytes that can be read again are left out of the tail, as are all if memory is short. */
void sample_add(struct sample *sample, struct span bytes, bool can_be_read_again);

static inline void sample_clear(struct sample *sample)
{
    sample->length = sample->head_length = sample->tail.length = 0;
}

#endif
