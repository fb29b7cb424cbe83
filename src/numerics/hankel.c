/* Chooses the Hankel kernel for the processor at hand. */
#include "numerics/hankel_variants.h"

PetscInt HankelSupportedVariants(const HankelVariant *variants[HANKEL_MOST_VARIANTS])
{
  PetscInt count = 0;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) variants[count++] = &HankelAvx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) variants[count++] = &HankelAvx2;
#endif
  variants[count++] = &HankelPortable;
  return count;
}

static const HankelVariant *FastestVariant(void)
{
  const HankelVariant *variants[HANKEL_MOST_VARIANTS];
  HankelSupportedVariants(variants);
  return variants[0];
}

void HankelComplex(PetscInt count, const double re[], const double im[], HankelValues out)
{
  FastestVariant()->complexArguments(count, re, im, out);
}

void HankelReal(PetscInt count, const double x[], HankelValues out)
{
  FastestVariant()->realArguments(count, x, out);
}
