#include "base/isa.h"

const char *isa_name(enum isa isa)
{
    static const char *const names[ISA_COUNT] = {"none", "neon", "sse2", "avx2", "avx512"};
    return names[isa];
}

bool isa_is_built(enum isa isa)
{
#if defined(ISA_FAMILY_X86)
    return isa != ISA_NEON;
#elif defined(ISA_FAMILY_ARM)
    return isa == ISA_NONE || isa == ISA_NEON;
#else
    return isa == ISA_NONE;
#endif
}

bool isa_is_available(enum isa isa)
{
#ifdef ISA_FAMILY_X86
    const bool bit_operations = __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi") &&
                                __builtin_cpu_supports("bmi2");
    if (isa == ISA_AVX512)
        return bit_operations && __builtin_cpu_supports("avx512bw");
    if (isa == ISA_AVX2)
        return bit_operations && __builtin_cpu_supports("avx2");
    if (isa == ISA_SSE2)
        return __builtin_cpu_supports("sse2");
#endif
    return isa_is_built(isa);
}

enum isa isa_best(void)
{
    enum isa isa = ISA_AVX512;
    while (!isa_is_available(isa))
        isa--;
    return isa;
}
