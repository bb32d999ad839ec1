#include "base/isa.h"

#ifdef ISA_FAMILY_ARM
#include "base/vector/neon.h"

#include "base/scan/kernels.h"

const struct scan_kernels scan_neon = SCAN_KERNELS;
#endif
