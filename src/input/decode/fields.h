/* Numbers as the compressed formats store them. The caller has checked that the bytes are there. */
#ifndef KMPGREP_INPUT_DECODE_FIELDS_H
#define KMPGREP_INPUT_DECODE_FIELDS_H

#include "base/common.h"

/* A number of up to eight bytes, the first of them lowest. */
static inline uint64_t field_little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | bytes[size];
    return value;
}

/* How many bytes hold this many bits. */
static inline size_t field_bytes_for(size_t bits)
{
    return (bits + 7) / 8;
}

/* A number of up to 56 bits that starts at any bit, the first of them highest, as in bzip2. */
static inline uint64_t field_bits(const uint8_t *bytes, size_t first_bit, size_t count)
{
    const size_t end = field_bytes_for(first_bit + count);
    uint64_t value = 0;
    for (size_t i = first_bit / 8; i < end; i++)
        value = value << 8 | bytes[i];
    return value >> (8 * end - first_bit - count) & ((UINT64_C(1) << count) - 1);
}

/* A bzip2 member is "BZh" and a level from '1' to '9', its blocks, and a trailer. The blocks and
 * the trailer each start with a marker and a checksum, and follow each other without padding. */
enum { BZIP2_HEADER_SIZE = 4, BZIP2_MARKER_BITS = 48, BZIP2_CHECKSUM_BITS = 32 };
#define BZIP2_BLOCK_MARKER UINT64_C(0x314159265359)
#define BZIP2_TRAILER_MARKER UINT64_C(0x177245385090)

static inline bool field_is_bzip2_marker(const uint8_t *bytes, size_t first_bit)
{
    const uint64_t bits = field_bits(bytes, first_bit, BZIP2_MARKER_BITS);
    return bits == BZIP2_BLOCK_MARKER || bits == BZIP2_TRAILER_MARKER;
}

#endif
