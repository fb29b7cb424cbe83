/* The Hankel kernel for AVX-512. */
#include "numerics/hankel_variants.h"

#if defined(__x86_64__)
#define LANES_AVX512
#include "numerics/hankel_kernel.h"

const HankelVariant HankelAvx512 = {KernelComplex, KernelReal};
#endif
