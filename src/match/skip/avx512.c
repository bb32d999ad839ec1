#include "base/isa.h"

#ifdef ISA_FAMILY_X86
#include "base/vector/avx512.h"

#include "match/skip/kernels.h"

const struct skip_kernels skip_avx512 = SKIP_KERNELS;
#endif
