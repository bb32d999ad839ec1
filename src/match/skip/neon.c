#include "base/isa.h"

#ifdef ISA_FAMILY_ARM
#include "base/vector/neon.h"

#include "match/skip/kernels.h"

const struct skip_kernels skip_neon = SKIP_KERNELS;
#endif
