/* The Hankel functions of the first kind H0 and H1, both together, on arrays.

   Tested to 3e-15 of the complex modulus for 1e-100 <= |z| <= 1e6. Where Im z > 600, so that the values are
   below 1e-261, they are returned as zero. A value does not depend on its neighbours or its place in the array. */
#pragma once
#include "base/support.h"

typedef struct {
  double *re0, *im0, *re1, *im1;
} HankelValues;

/* A bound on what the relative error gains below the real axis, where -Im z/|z| is this sine, up to 0.32. Measured. */
static inline double HankelErrorBelow(double sine)
{
  return 2e-9 * pow(sine, 6);
}

/* z = re + i im lies in the closed first quadrant, or a little below it, and is not zero. */
void HankelComplex(PetscInt count, const double re[], const double im[], HankelValues out);

/* x > 0. Faster than HankelComplex. */
void HankelReal(PetscInt count, const double x[], HankelValues out);
