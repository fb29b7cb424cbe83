/* The Hankel functions of the first kind H0 and H1, both together, on arrays.

   Tested to 3e-15 of the complex modulus for 1e-100 <= |z| <= 1e6. Where Im z > 600, so that the values are
   below 1e-261, they are returned as zero. A value does not depend on its neighbours or its place in the array. */
#pragma once
#include "base/support.h"

typedef struct {
  double *re0, *im0, *re1, *im1;
} HankelValues;

/* z = re + i im lies in the closed first quadrant and is not zero. */
void HankelComplex(PetscInt count, const double re[], const double im[], HankelValues out);

/* x > 0. Faster than HankelComplex. */
void HankelReal(PetscInt count, const double x[], HankelValues out);
