/* The vector operations of vector/vector.h, on SSE2. */
#include <emmintrin.h>

#define VECTOR_TARGET __attribute__((target("sse2")))
#define VECTOR_BYTES 16
#include "base/vector/lanes.h"

VECTOR_INLINE uint64_t vector_zero_bits(vector bytes)
{
    return (uint32_t)_mm_movemask_epi8((__m128i)(bytes == 0));
}

VECTOR_INLINE vector vector_zero_in_either(vector a, vector b)
{
    return (vector)_mm_min_epu8((__m128i)a, (__m128i)b);
}

VECTOR_INLINE uint64_t vector_nonzero_words(vector bytes)
{
    const uint64_t zeros = vector_zero_bits(bytes);
    return (uint64_t)((zeros & 0xFF) != 0xFF) | (uint64_t)(zeros >> 8 != 0xFF) << 1;
}
