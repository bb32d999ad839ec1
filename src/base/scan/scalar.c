#include "base/vector/scalar.h"

#include "base/scan/kernels.h"

const struct scan_kernels scan_scalar = SCAN_KERNELS;
