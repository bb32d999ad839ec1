/* The vector operations of vector/vector.h in plain C, on the eight bytes of an integer. */
#define VECTOR_TARGET
#define VECTOR_BYTES 8
#include "base/vector/vector.h"

typedef uint64_t vector;

VECTOR_INLINE vector vector_load(const uint8_t *from)
{
    return bits_load(from);
}

VECTOR_INLINE void vector_store(uint8_t *to, vector bytes)
{
    bytes = bits_little_endian(bytes);
    memcpy(to, &bytes, sizeof bytes);
}

VECTOR_INLINE vector vector_splat(uint8_t byte)
{
    return byte * UINT64_C(0x0101010101010101);
}

VECTOR_INLINE vector top_bit_if_nonzero(vector bytes)
{
    const vector low = vector_splat(0x7F);
    return (((bytes & low) + low) | bytes) & ~low;
}

VECTOR_INLINE uint64_t vector_zero_bits(vector bytes)
{
    const vector top_bit_if_zero = top_bit_if_nonzero(bytes) ^ vector_splat(0x80);
    return (top_bit_if_zero >> 7) * UINT64_C(0x0102040810204080) >> 56;
}

VECTOR_INLINE vector vector_zero_in_either(vector a, vector b)
{
    return top_bit_if_nonzero(a) & top_bit_if_nonzero(b);
}

VECTOR_INLINE uint64_t vector_nonzero_words(vector bytes)
{
    return bytes != 0;
}

VECTOR_INLINE vector vector_lower_ascii(vector bytes)
{
    const vector low = bytes & vector_splat(0x7F);
    const vector from_a = low + vector_splat(0x80 - 'A');
    const vector past_z = low + vector_splat(0x7F - 'Z');
    return bytes | (from_a & ~past_z & ~bytes & vector_splat(0x80)) >> 2;
}
