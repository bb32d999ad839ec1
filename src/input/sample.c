#include "input/sample.h"

void sample_add(struct sample *sample, struct span bytes)
{
    const size_t for_head = min_size(bytes.length, sample->head_room - sample->head_length);
    memcpy(sample->head + sample->head_length, bytes.bytes, for_head);
    sample->head_length += for_head;
    sample->length += bytes.length;
    if (!sample->tail)
        return;

    const size_t added = min_size(bytes.length - for_head, SAMPLE_TAIL);
    const size_t kept = min_size(sample->tail_length, SAMPLE_TAIL - added);
    memmove(sample->tail, sample->tail + sample->tail_length - kept, kept);
    memcpy(sample->tail + kept, bytes.bytes + bytes.length - added, added);
    sample->tail_length = kept + added;
}
