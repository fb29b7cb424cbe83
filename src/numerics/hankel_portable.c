/* The Hankel kernel for any processor. */
#include "numerics/hankel_kernel.h"
#include "numerics/hankel_variants.h"

const HankelVariant HankelPortable = {KernelComplex, KernelReal};
