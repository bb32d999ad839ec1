/* The vector operations of vector/vector.h, on AVX-512. */
#include <immintrin.h>

#define VECTOR_TARGET __attribute__((target("avx512f,avx512bw,popcnt,bmi,bmi2")))
#define VECTOR_BYTES 64
#define VECTOR_HAS_LOOK_UP
#include "base/vector/lanes.h"

VECTOR_INLINE uint64_t vector_zero_bits(vector bytes)
{
    return _mm512_testn_epi8_mask((__m512i)bytes, (__m512i)bytes);
}

VECTOR_INLINE vector vector_zero_in_either(vector a, vector b)
{
    return (vector)_mm512_min_epu8((__m512i)a, (__m512i)b);
}

VECTOR_INLINE uint64_t vector_nonzero_words(vector bytes)
{
    return _mm512_test_epi64_mask((__m512i)bytes, (__m512i)bytes);
}

VECTOR_INLINE vector vector_table(const uint8_t entries[16])
{
    return (vector)_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)entries));
}

VECTOR_INLINE vector vector_look_up(vector table, vector nibbles)
{
    return (vector)_mm512_shuffle_epi8((__m512i)table, (__m512i)nibbles);
}

/* The shuffle itself overlooks the high nibble of ASCII. */
VECTOR_INLINE vector vector_look_up_ascii(vector table, vector bytes)
{
    return vector_look_up(table, bytes);
}
