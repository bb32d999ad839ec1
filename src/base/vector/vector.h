/* Vector code is written once, in a kernels.h, and compiled for each instruction set by a file that
 * first includes one of the headers beside this one. Each of those provides:
 *
 *   vector, VECTOR_BYTES          bytes side by side, which ^, | and & work on
 *   vector_load, vector_store     at any alignment
 *   vector_splat                  one byte in every lane
 *   vector_zero_bits              bit i is set if lane i is zero
 *   vector_zero_in_either         zero in just those lanes where one of two vectors is
 *   vector_nonzero_words          bit i is set if the ith eight lanes are not all zero
 *   vector_lower_ascii            A-Z turned to a-z
 *   vector_table, vector_look_up  a table of 16 bytes, indexed in every lane at once; only where
 *                                 VECTOR_HAS_LOOK_UP is defined
 *   vector_look_up_ascii          the same by each lane's low nibble; a lane that is not ASCII
 *                                 gives zero */
#ifndef KMPGREP_BASE_VECTOR_VECTOR_H
#define KMPGREP_BASE_VECTOR_VECTOR_H

#include "base/bits.h"

#define VECTOR_INLINE ALWAYS_INLINE VECTOR_TARGET
#define VECTOR_KERNEL static VECTOR_TARGET

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define VECTOR_IS_SANITIZED
#endif
#endif

/* For loops whose bounds are constants once inlined, so that their vectors stay in registers. With
 * a sanitizer's checks in every copy, that would only slow the build. */
#if defined(VECTOR_IS_SANITIZED) || defined(__SANITIZE_ADDRESS__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif

/* For loops so short that counting their rounds is a good part of the work. */
#define UNROLLED_TWICE _Pragma("GCC unroll 2")

/* Text that was read is in the level 2 cache, and mapped text is further away still. */
enum { PREFETCH_DISTANCE = 1024 };

ALWAYS_INLINE void vector_prefetch(const uint8_t *text)
{
    __builtin_prefetch((const void *)((uintptr_t)text + PREFETCH_DISTANCE));
}

#endif
