#include "base/scan.h"

extern const struct scan_kernels scan_avx512, scan_avx2, scan_sse2, scan_neon, scan_scalar;

const struct scan_kernels *scan_kernels_for(enum isa isa)
{
    static const struct scan_kernels *const kernels[ISA_COUNT] = ISA_TABLE(scan);
    return kernels[isa];
}

size_t scan_through_last(struct span text, uint8_t byte)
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
