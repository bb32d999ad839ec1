/* The vector operations of vector/vector.h, on NEON. */
#include <arm_neon.h>

#define VECTOR_TARGET
#define VECTOR_BYTES 16
#define VECTOR_HAS_LOOK_UP
#include "base/vector/lanes.h"

VECTOR_INLINE uint64_t vector_zero_bits(vector bytes)
{
    const vector weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = (uint8x16_t)((vector)(bytes == 0) & weights);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

VECTOR_INLINE vector vector_zero_in_either(vector a, vector b)
{
    return (vector)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
}

VECTOR_INLINE uint64_t vector_nonzero_words(vector bytes)
{
    const uint64x2_t used = vtstq_u64((uint64x2_t)bytes, (uint64x2_t)bytes);
    return (vgetq_lane_u64(used, 0) & 1) | (vgetq_lane_u64(used, 1) & 2);
}

VECTOR_INLINE vector vector_table(const uint8_t entries[16])
{
    return vector_load(entries);
}

VECTOR_INLINE vector vector_look_up(vector table, vector nibbles)
{
    return (vector)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)nibbles);
}

VECTOR_INLINE vector vector_look_up_ascii(vector table, vector bytes)
{
    return vector_look_up(table, bytes & 0x8F);
}
