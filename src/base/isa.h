/* The instruction sets that the vector code is written for, and which of them this CPU runs. */
#ifndef KMPGREP_BASE_ISA_H
#define KMPGREP_BASE_ISA_H

#include <stdbool.h>

#if defined(__x86_64__) || defined(__i386__)
#define ISA_FAMILY_X86 1
#elif defined(__aarch64__) && defined(__AARCH64EL__)
#define ISA_FAMILY_ARM 1
#endif

/* Slowest first. */
enum isa { ISA_NONE, ISA_NEON, ISA_SSE2, ISA_AVX2, ISA_AVX512, ISA_COUNT };

/* Initialises an array, indexed by isa, with the addresses of NAME_scalar, NAME_avx2 and so on. */
#if defined(ISA_FAMILY_X86)
#define ISA_TABLE(name)                                                                            \
    {                                                                                              \
        &name##_scalar, NULL, &name##_sse2, &name##_avx2, &name##_avx512                           \
    }
#elif defined(ISA_FAMILY_ARM)
#define ISA_TABLE(name)                                                                            \
    {                                                                                              \
        &name##_scalar, &name##_neon                                                               \
    }
#else
#define ISA_TABLE(name)                                                                            \
    {                                                                                              \
        &name##_scalar                                                                             \
    }
#endif

/* The name that --simd takes. */
const char *isa_name(enum isa isa);

/* Whether this build holds code for it, and whether this CPU can also run that code. */
bool isa_is_built(enum isa isa);
bool isa_is_available(enum isa isa);

enum isa isa_best(void);

#endif
