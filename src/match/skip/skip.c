#include "match/skip/skip.h"

extern const struct skip_kernels skip_avx512, skip_avx2, skip_sse2, skip_neon, skip_scalar;

const struct skip_kernels *skip_kernels_for(enum isa isa)
{
    static const struct skip_kernels *const kernels[ISA_COUNT] = ISA_TABLE(skip);
    return kernels[isa];
}
