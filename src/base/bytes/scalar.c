#include "base/vector/scalar.h"

#include "base/bytes/kernels.h"

const struct byte_kernels bytes_scalar = BYTE_KERNELS;
