#include "base/sink.h"

void sink_make_room(struct sink *sink)
{
    if (sink->guarded_drain)
        sink->guarded_drain(sink->guard);
    else
        sink->drain(sink);
}

void sink_write_in_parts(struct sink *sink, struct span bytes)
{
    while (bytes.length > 0) {
        sink_reserve(sink, 1);
        const size_t length = min_size(bytes.length, (size_t)(sink->end - sink->next));
        memcpy(sink->next, bytes.bytes, length);
        sink->next += length;
        bytes = span_after(bytes, length);
    }
}

uint64_t sink_read_again(struct sink *sink, struct text *text, uint64_t start, uint64_t end)
{
    end = min_u64(end, text->held.start);
    for (size_t length = 1; text->read_into && start < end && length > 0; start += length) {
        sink_reserve(sink, 1);
        const size_t room = (size_t)min_u64((size_t)(sink->end - sink->next), end - start);
        length = text->read_into(text, start, sink->next, room);
        sink->next += length;
    }
    return start;
}

enum { GROUP_DIGITS = 8, GROUP_LIMIT = 100000000, MOST_DIGITS = 3 * GROUP_DIGITS };

/* The eight digits of a group, one in each byte and the first lowest. Each step splits all the
 * numbers in the word in two at once, dividing by multiplication. */
static uint64_t group_digits(uint32_t group)
{
    const uint64_t fours = group / 10000 | (uint64_t)(group % 10000) << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    const uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    return tens | (twos - tens * 10) << 8;
}

static uint8_t *put_digits(uint8_t *into, uint64_t digits, size_t count)
{
    const uint64_t characters = bits_little_endian(digits + UINT64_MAX / UINT8_MAX * '0');
    memcpy(into, &characters, sizeof characters);
    return into + count;
}

void sink_number(struct sink *sink, uint64_t number, unsigned width)
{
    uint32_t later_groups[2];
    size_t later = 0;
    for (; number >= GROUP_LIMIT; number /= GROUP_LIMIT)
        later_groups[later++] = (uint32_t)(number % GROUP_LIMIT);
    const uint64_t digits = group_digits((uint32_t)number);
    const size_t zeros = bits_lowest(digits | UINT64_C(1) << 56) / 8;

    for (size_t length = (later + 1) * GROUP_DIGITS - zeros; length < width; length++)
        sink_byte(sink, ' ');
    sink_reserve(sink, MOST_DIGITS);
    uint8_t *next = put_digits(sink->next, digits >> zeros * 8, GROUP_DIGITS - zeros);
    while (later > 0)
        next = put_digits(next, group_digits(later_groups[--later]), GROUP_DIGITS);
    sink->next = next;
}

void sink_hex(struct sink *sink, struct span bytes)
{
    static const uint8_t digits[] = "0123456789abcdef";
    for (size_t i = 0; i < bytes.length; i++) {
        sink_byte(sink, digits[bytes.bytes[i] >> 4]);
        sink_byte(sink, digits[bytes.bytes[i] & 15]);
    }
}

void sink_rewind(struct sink *sink, uint64_t length)
{
    if (length < sink_written(sink))
        sink->next = sink->start + (size_t)saturating_subtract(length, sink->drained);
}

void sink_end_line(struct sink *sink, uint8_t terminator)
{
    if (sink_written(sink) > 0 &&
        (sink_is_empty(sink) ? sink->last_drained : sink->next[-1]) != terminator)
        sink_byte(sink, terminator);
}
