/* The operations that the compiler's vector types give on every instruction set alike. */
#include "base/vector/vector.h"

typedef uint8_t vector __attribute__((vector_size(VECTOR_BYTES)));

VECTOR_INLINE vector vector_load(const uint8_t *from)
{
    vector bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

VECTOR_INLINE void vector_store(uint8_t *to, vector bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

VECTOR_INLINE vector vector_splat(uint8_t byte)
{
    return (vector){0} + byte;
}

VECTOR_INLINE vector vector_lower_ascii(vector bytes)
{
    /* Every instruction set compares signed bytes, so the capitals are moved to the lowest ones. */
    typedef int8_t signed_vector __attribute__((vector_size(VECTOR_BYTES)));
    const signed_vector moved = (signed_vector)(bytes + (0x80 - 'A'));
    return bytes | ((vector)(moved < INT8_MIN + 26) & 0x20);
}
