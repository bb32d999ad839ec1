#include "input/decode/intake.h"

#include <stdlib.h>

enum { USUAL_CAPACITY = 2 * INTAKE_LEAST_READ };

bool intake_init(struct intake *intake, struct source *source, struct span head)
{
    const size_t capacity = max_size(head.length, USUAL_CAPACITY);
    uint8_t *buffer = malloc(capacity + SOURCE_ALIGNMENT);
    if (!buffer)
        return false;
    if (head.length > 0)
        memcpy(buffer, head.bytes, head.length);
    *intake =
        (struct intake){source, buffer, capacity, {buffer, head.length}, SOURCE_OK, head.length};
    return true;
}

void intake_close(struct intake *intake)
{
    source_close(intake->source);
    free(intake->buffer);
}

static struct source_result draw(struct intake *intake, uint8_t *into, size_t capacity,
                                 enum source_patience patience)
{
    if (intake->status != SOURCE_OK)
        return (struct source_result){intake->status, 0};
    const struct source_result result = source_read(intake->source, into, capacity, patience);
    if (result.status != SOURCE_WOULD_WAIT)
        intake->status = result.status;
    intake->drawn += result.length;
    return result;
}

/* The unused bytes are kept to half of the buffer, so that they are seldom moved. */
bool intake_make_room(struct intake *intake)
{
    if (intake->unused.length <= intake->capacity / 2)
        return true;
    const size_t start = (size_t)(intake->unused.bytes - intake->buffer);
    const size_t capacity = 2 * intake->unused.length + USUAL_CAPACITY;
    uint8_t *buffer = realloc(intake->buffer, capacity + SOURCE_ALIGNMENT);
    if (!buffer)
        return false;
    intake->buffer = buffer;
    intake->capacity = capacity;
    intake->unused.bytes = buffer + start;
    return true;
}

bool intake_refill(struct intake *intake, enum source_patience patience)
{
    const size_t kept = intake->unused.length;
    size_t start = (size_t)(intake->unused.bytes - intake->buffer);
    const size_t home = source_aligned_place(intake->buffer, intake_offset(intake));
    const size_t end = home + intake->capacity;
    if (home + kept < start || start + kept + INTAKE_LEAST_READ > end ||
        start % SOURCE_ALIGNMENT != home) {
        memmove(intake->buffer + home, intake->unused.bytes, kept);
        start = home;
    }
    const size_t room = min_size(end - start - kept, USUAL_CAPACITY);
    const struct source_result result = draw(intake, intake->buffer + start + kept, room, patience);
    intake->unused = (struct span){intake->buffer + start, kept + result.length};
    return result.status != SOURCE_WOULD_WAIT;
}

struct source_result intake_read(struct intake *intake, uint8_t *into, size_t capacity,
                                 enum source_patience patience)
{
    if (intake->unused.length == 0) {
        if (capacity >= INTAKE_LEAST_READ)
            return draw(intake, into, capacity, patience);
        if (!intake_refill(intake, patience))
            return (struct source_result){SOURCE_WOULD_WAIT, 0};
        if (intake->unused.length == 0)
            return (struct source_result){intake->status, 0};
    }
    return source_hand_over(&intake->unused, into, capacity);
}
