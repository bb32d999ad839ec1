#include "search/select/line_counter.h"

static uint64_t count(const struct line_counter *counter, uint64_t start, uint64_t end)
{
    uint64_t terminators = 0;
    for (struct span part; text_next(counter->text, &start, end, &part);)
        terminators += counter->kernels->count_byte(part, counter->text->terminator);
    return terminators;
}

uint64_t line_counter_peek(const struct line_counter *counter, uint64_t offset)
{
    return offset >= counter->offset
               ? counter->terminators + count(counter, counter->offset, offset)
               : counter->terminators - count(counter, offset, counter->offset);
}

uint64_t line_counter_move(struct line_counter *counter, uint64_t offset)
{
    counter->terminators = line_counter_peek(counter, offset);
    counter->offset = offset;
    return counter->terminators;
}
