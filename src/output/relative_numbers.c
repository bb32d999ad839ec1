/* The text round a placeholder can be any bytes, so each one says where the one before it is. */
#include "output/relative_numbers.h"

struct placeholder {
    uint64_t previous_end;
    uint64_t number;
    uint64_t width;
};

_Static_assert(sizeof(struct placeholder) >= sizeof "18446744073709551615",
               "a number must fit in its placeholder's room");

void relative_numbers_put_placeholder(struct relative_numbers *numbers,
                                      struct output_buffer *output, uint64_t number, unsigned width)
{
    output_reserve(output, sizeof(struct placeholder));
    const struct placeholder placeholder = {numbers->last_end, number, width};
    memcpy(output->next, &placeholder, sizeof placeholder);
    output->next += sizeof placeholder;
    numbers->last_end = output_written(output);
}

/* Takes the newest placeholder off the list, and returns where it is. */
static uint8_t *pop(struct relative_numbers *numbers, const struct output_buffer *output,
                    struct placeholder *placeholder)
{
    uint8_t *place =
        output->start + (size_t)(numbers->last_end - output->drained) - sizeof *placeholder;
    memcpy(placeholder, place, sizeof *placeholder);
    numbers->last_end = placeholder->previous_end;
    return place;
}

void relative_numbers_rewind(struct relative_numbers *numbers, const struct output_buffer *output,
                             uint64_t length)
{
    struct placeholder placeholder;
    while (numbers->last_end > max_u64(length, output->drained))
        pop(numbers, output, &placeholder);
}

/* Returns the start of the bytes, which now end at `end`. */
static uint8_t *move_before(uint8_t *end, const uint8_t *from, const uint8_t *to)
{
    return memmove(end - (to - from), from, (size_t)(to - from));
}

/* Works backwards, as the list runs. So the finished text gathers at the end, and the room that
 * the numbers leave is closed last. */
void relative_numbers_resolve(struct relative_numbers *numbers, struct output_buffer *output,
                              uint64_t base)
{
    uint8_t *unfinished_end = output->next;
    uint8_t *finished = output->next;
    while (numbers->last_end > output->drained) {
        struct placeholder placeholder;
        uint8_t *place = pop(numbers, output, &placeholder);
        uint8_t bytes[OUTPUT_BUFFER_MIN_SIZE];
        struct output_buffer digits = {bytes, bytes, bytes + sizeof bytes, .drain = NULL};
        output_number(&digits, base + placeholder.number, (unsigned)placeholder.width);
        finished = move_before(finished, place + sizeof placeholder, unfinished_end);
        finished = move_before(finished, digits.start, digits.next);
        unfinished_end = place;
    }
    const size_t excess = (size_t)(finished - unfinished_end);
    memmove(unfinished_end, finished, (size_t)(output->next - finished));
    output->next -= excess;
    output->drained += excess; /* so that the positions that a writer has noted stay right */
    numbers->excess += excess;
}
