#include "base/vector/scalar.h"

#include "match/skip/kernels.h"

const struct skip_kernels skip_scalar = SKIP_KERNELS;
