#include "base/isa.h"

#ifdef ISA_FAMILY_X86
#include "base/vector/sse2.h"

#include "match/skip/kernels.h"

const struct skip_kernels skip_sse2 = SKIP_KERNELS;
#endif
