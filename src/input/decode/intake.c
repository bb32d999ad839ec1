#include "input/decode/intake.h"

#include <stdlib.h>

bool intake_init(struct intake *intake, struct source *source, struct span head)
{
    const size_t capacity = max_size(head.length, (size_t)2 * INTAKE_LEAST_READ);
    uint8_t *buffer = malloc(capacity);
    if (!buffer)
        return false;
    if (head.length > 0)
        memcpy(buffer, head.bytes, head.length);
    *intake = (struct intake){source, buffer, capacity, {buffer, head.length}, SOURCE_OK};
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
    return result;
}

bool intake_refill(struct intake *intake, enum source_patience patience)
{
    const size_t kept = intake->unused.length;
    memmove(intake->buffer, intake->unused.bytes, kept);
    const struct source_result result =
        draw(intake, intake->buffer + kept, intake->capacity - kept, patience);
    intake->unused = (struct span){intake->buffer, kept + result.length};
    return result.status != SOURCE_WOULD_WAIT;
}

struct source_result intake_hand_over(struct span *bytes, uint8_t *into, size_t capacity)
{
    const size_t length = min_size(bytes->length, capacity);
    memcpy(into, bytes->bytes, length);
    *bytes = span_after(*bytes, length);
    return (struct source_result){SOURCE_OK, length};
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
    return intake_hand_over(&intake->unused, into, capacity);
}
