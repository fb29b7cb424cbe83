/* The Hankel kernel for AVX2 with FMA. */
#include "numerics/hankel_variants.h"

#if defined(__x86_64__)
#define LANES_AVX2
#include "numerics/hankel_kernel.h"

const HankelVariant HankelAvx2 = {KernelComplex, KernelReal};
#endif
