#include "base/isa.h"

#ifdef ISA_FAMILY_X86
#include "base/vector/avx2.h"

#include "match/skip/kernels.h"

const struct skip_kernels skip_avx2 = SKIP_KERNELS;
#endif
