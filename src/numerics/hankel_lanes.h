/* Real and complex arithmetic on the lanes of one vector register. The including file chooses the instruction set by
   defining LANES_AVX512, LANES_AVX2 or neither. */
#pragma once
#include "base/support.h"
#include <stdint.h>

#if defined(LANES_AVX512)
#include <immintrin.h>
#define LANES 8
#define LANES_TARGET __attribute__((target("avx512f")))
#elif defined(LANES_AVX2)
#include <immintrin.h>
#define LANES 4
#define LANES_TARGET __attribute__((target("avx2,fma")))
#else
#define LANES 2
#define LANES_TARGET
#endif

#define LANES_INLINE static inline __attribute__((always_inline)) LANES_TARGET

typedef double Lanes __attribute__((vector_size(8 * LANES)));
typedef double UnalignedLanes __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

/* A cast between Lanes and Bits keeps the bit pattern. As a mask, each lane is all ones or all zeros. */
typedef uint64_t Bits __attribute__((vector_size(8 * LANES)));

typedef struct {
  Lanes re, im;
} ComplexLanes;

LANES_INLINE Lanes Broadcast(double value)
{
  return value - (Lanes){0};
}

LANES_INLINE Lanes Select(Bits mask, Lanes chosen, Lanes otherwise)
{
  return (Lanes)((mask & (Bits)chosen) | (~mask & (Bits)otherwise));
}

LANES_INLINE bool Any(Bits mask)
{
#if defined(LANES_AVX512)
  return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif defined(LANES_AVX2)
  return _mm256_movemask_pd((Lanes)mask);
#else
  uint64_t any = 0;
  for (int lane = 0; lane < LANES; lane++) any |= mask[lane];
  return any;
#endif
}

LANES_INLINE Lanes SquareRoot(Lanes x)
{
#if defined(LANES_AVX512)
  return _mm512_sqrt_pd(x);
#elif defined(LANES_AVX2)
  return _mm256_sqrt_pd(x);
#else
  for (int lane = 0; lane < LANES; lane++) x[lane] = sqrt(x[lane]);
  return x;
#endif
}

/* Lanes past the end of the array repeat its last entry. */
LANES_INLINE Lanes Load(const double source[], PetscInt remaining)
{
  if (remaining >= LANES) return *(const UnalignedLanes *)source;
  Lanes x = {0};
#pragma GCC unroll 8
  for (int lane = 0; lane < LANES; lane++) x[lane] = source[PetscMin(lane, remaining - 1)];
  return x;
}

LANES_INLINE void Store(double target[], PetscInt remaining, Lanes x)
{
  if (remaining >= LANES) {
    *(UnalignedLanes *)target = x;
    return;
  }
#pragma GCC unroll 8
  for (int lane = 0; lane < LANES - 1; lane++)
    if (lane < remaining) target[lane] = x[lane];
}

LANES_INLINE Lanes SquaredModulus(ComplexLanes z)
{
  return z.re * z.re + z.im * z.im;
}

LANES_INLINE ComplexLanes Scale(Lanes factor, ComplexLanes z)
{
  return (ComplexLanes){factor * z.re, factor * z.im};
}

LANES_INLINE ComplexLanes Multiply(ComplexLanes a, ComplexLanes b)
{
  return (ComplexLanes){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* a b + c */
LANES_INLINE ComplexLanes MultiplyAdd(ComplexLanes a, ComplexLanes b, ComplexLanes c)
{
  return (ComplexLanes){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

LANES_INLINE ComplexLanes TimesI(ComplexLanes z)
{
  return (ComplexLanes){-z.im, z.re};
}
