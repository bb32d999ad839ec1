#include "base/bytes.h"

extern const struct byte_kernels bytes_avx512, bytes_avx2, bytes_sse2, bytes_neon, bytes_scalar;

const struct byte_kernels *byte_kernels_for(enum isa isa)
{
    static const struct byte_kernels *const kernels[ISA_COUNT] = ISA_TABLE(bytes);
    return kernels[isa];
}

size_t bytes_through_last(struct span text, uint8_t byte)
{
#ifdef HAVE_MEMRCHR
    const uint8_t *last = text.length > 0 ? memrchr(text.bytes, byte, text.length) : NULL;
    return last ? (size_t)(last - text.bytes) + 1 : 0;
#else
    while (text.length > 0 && text.bytes[text.length - 1] != byte)
        text.length--;
    return text.length;
#endif
}
