#include "base/isa.h"

#ifdef ISA_FAMILY_ARM
#include "base/vector/neon.h"

#include "base/bytes/kernels.h"

const struct byte_kernels bytes_neon = BYTE_KERNELS;
#endif
