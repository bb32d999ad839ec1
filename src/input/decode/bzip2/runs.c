/* In a block, four equal bytes are followed by a count of further ones. The bytes between such runs
 * are copied as they are. The checksum is a CRC-32 that takes each byte's highest bit first. */
#include "input/decode/bzip2/runs.h"

enum { RUN_START = 4 };

/* Table n holds what a byte adds to the CRC when n more follow it, so that a word takes one step.
 */
void runs_init(struct runs *self)
{
    const uint32_t polynomial = 0x04C11DB7;
    for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
        uint32_t crc = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31) * polynomial;
        self->crc_tables[0][byte] = crc;
    }
    for (size_t n = 1; n < CRC_SLICES; n++) {
        for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
            const uint32_t crc = self->crc_tables[n - 1][byte];
            self->crc_tables[n][byte] = crc << 8 ^ self->crc_tables[0][crc >> 24];
        }
    }
}

static void add_to_crc(struct runs *self, struct span text)
{
    uint32_t crc = self->crc;
    for (; text.length >= CRC_SLICES; text = span_after(text, CRC_SLICES)) {
        const uint64_t word = bits_load(text.bytes) ^ __builtin_bswap32(crc);
        crc = 0;
#pragma GCC unroll 8
        for (size_t i = CRC_SLICES; i-- > 0;)
            crc ^= self->crc_tables[CRC_SLICES - 1 - i][(uint8_t)(word >> 8 * i)];
    }
    for (size_t i = 0; i < text.length; i++)
        crc = crc << 8 ^ self->crc_tables[0][crc >> 24 ^ text.bytes[i]];
    self->crc = crc;
}

void runs_start(struct runs *self, struct span block)
{
    self->crc = UINT32_MAX;
    self->rest = block;
    self->literal.length = self->repeats = 0;
}

/* The length up to and including the first four equal bytes; all of it if there are none. */
static size_t literal_length(struct span block)
{
    const uint64_t low_bits = UINT64_C(0x0101010101010101);
    const uint8_t *bytes = block.bytes;
    size_t at = 0;
    for (; at + sizeof(uint64_t) + RUN_START <= block.length; at += sizeof(uint64_t)) {
        const uint64_t word = bits_load(bytes + at);
        const uint64_t differences = (word ^ bits_load(bytes + at + 1)) |
                                     (word ^ bits_load(bytes + at + 2)) |
                                     (word ^ bits_load(bytes + at + 3));
        const uint64_t zero_bytes = (differences - low_bits) & ~differences & low_bits << 7;
        if (zero_bytes)
            return at + bits_lowest(zero_bytes) / 8 + RUN_START;
    }
    for (; at + RUN_START <= block.length; at++) {
        if (memcmp(bytes + at, bytes + at + 1, RUN_START - 1) == 0)
            return at + RUN_START;
    }
    return block.length;
}

static void take_literal(struct runs *self)
{
    self->literal = (struct span){self->rest.bytes, literal_length(self->rest)};
    self->repeated = self->literal.bytes[self->literal.length - 1];
    self->rest = span_after(self->rest, self->literal.length);
    if (self->rest.length > 0) {
        self->repeats = self->rest.bytes[0];
        self->rest = span_after(self->rest, 1);
    }
}

size_t runs_expand(struct runs *self, uint8_t *into, size_t room)
{
    size_t length = 0;
    while (length < room) {
        if (self->literal.length == 0 && self->repeats == 0) {
            if (self->rest.length == 0)
                break;
            take_literal(self);
        }
        const size_t copied = min_size(self->literal.length, room - length);
        memcpy(into + length, self->literal.bytes, copied);
        self->literal = span_after(self->literal, copied);
        length += copied;

        const size_t repeated = min_size(self->repeats, room - length);
        memset(into + length, self->repeated, repeated);
        self->repeats -= repeated;
        length += repeated;
    }
    add_to_crc(self, (struct span){into, length});
    return length;
}
