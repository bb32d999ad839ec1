/* Any block may be the last, so the end of each is copied. The tail slides along a buffer of twice
 * its size, so that short blocks seldom have to move it. */
#include "input/sample.h"

#include <stdlib.h>

/* A whole tail from each block would slow a long stream, so that gets only a short one. */
enum { LONG_STREAM = 8 * MIB, LONG_STREAM_TAIL = 4 * KIB };

static struct span last_of(struct span bytes, size_t most)
{
    return span_after(bytes, bytes.length - min_size(bytes.length, most));
}

static void add_to_tail(struct sample *sample, struct span bytes)
{
    const size_t buffer_size = 2 * sample->tail_room;
    if (!sample->tail_buffer) {
        sample->tail.bytes = sample->tail_buffer = malloc(buffer_size);
        if (!sample->tail_buffer) {
            sample->tail_room = 0;
            return;
        }
    }
    const size_t room =
        min_size(sample->tail_room, sample->length > LONG_STREAM ? LONG_STREAM_TAIL : SIZE_MAX);
    const struct span added = last_of(bytes, room);
    const struct span kept = last_of(sample->tail, room - added.length);
    size_t start = (size_t)(kept.bytes - sample->tail_buffer);
    if (kept.length == 0 || start + kept.length + added.length > buffer_size) {
        memmove(sample->tail_buffer, kept.bytes, kept.length);
        start = 0;
    }
    memcpy(sample->tail_buffer + start + kept.length, added.bytes, added.length);
    sample->tail = (struct span){sample->tail_buffer + start, kept.length + added.length};
}

void sample_add(struct sample *sample, struct span bytes, bool can_be_read_again)
{
    const size_t for_head = min_size(bytes.length, sample->head_room - sample->head_length);
    memcpy(sample->head + sample->head_length, bytes.bytes, for_head);
    sample->head_length += for_head;
    sample->length += bytes.length;
    if (!can_be_read_again && sample->tail_room > 0 && bytes.length > for_head)
        add_to_tail(sample, span_after(bytes, for_head));
}
