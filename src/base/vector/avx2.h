/* The vector operations of vector/vector.h, on AVX2. */
#include <immintrin.h>

#define VECTOR_TARGET __attribute__((target("avx2,popcnt,bmi,bmi2")))
#define VECTOR_BYTES 32
#define VECTOR_HAS_LOOK_UP
#include "base/vector/lanes.h"

VECTOR_INLINE uint64_t vector_zero_bits(vector bytes)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(bytes == 0));
}

VECTOR_INLINE vector vector_zero_in_either(vector a, vector b)
{
    return (vector)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

VECTOR_INLINE uint64_t vector_nonzero_words(vector bytes)
{
    const __m256i zeros = _mm256_cmpeq_epi64((__m256i)bytes, _mm256_setzero_si256());
    return (uint64_t)_mm256_movemask_pd((__m256d)zeros) ^ 0xF;
}

VECTOR_INLINE vector vector_table(const uint8_t entries[16])
{
    return (vector)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)entries));
}

VECTOR_INLINE vector vector_look_up(vector table, vector nibbles)
{
    return (vector)_mm256_shuffle_epi8((__m256i)table, (__m256i)nibbles);
}

/* The shuffle itself overlooks the high nibble of ASCII. */
VECTOR_INLINE vector vector_look_up_ascii(vector table, vector bytes)
{
    return vector_look_up(table, bytes);
}
