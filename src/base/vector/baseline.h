/* The vector operations of vector/vector.h, on what every CPU that runs this build has. For code
 * too small to be worth choosing at run time. */
#include "base/isa.h"

#if defined(ISA_FAMILY_X86) && defined(__SSE2__)
#include "base/vector/sse2.h"
#elif defined(ISA_FAMILY_ARM)
#include "base/vector/neon.h"
#else
#include "base/vector/scalar.h"
#endif
