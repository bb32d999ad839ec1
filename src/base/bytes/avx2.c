#include "base/isa.h"

#ifdef ISA_FAMILY_X86
#include "base/vector/avx2.h"

#include "base/bytes/kernels.h"

const struct byte_kernels bytes_avx2 = BYTE_KERNELS;
#endif
