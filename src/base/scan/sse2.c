#include "base/isa.h"

#ifdef ISA_FAMILY_X86
#include "base/vector/sse2.h"

#include "base/scan/kernels.h"

const struct scan_kernels scan_sse2 = SCAN_KERNELS;
#endif
