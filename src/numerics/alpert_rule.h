/* End corrections of the trapezoidal rule for a logarithmic singularity at 0. With spacing h, the integral is
   h (the sum of weights[i] f(nodes[i] h), plus that of f(n h) for n >= gap).

   The numbers are those published in B. K. Alpert, Hybrid Gauss-trapezoidal quadrature rules, SIAM J. Sci. Comput.
   20(5), 1999. */
#pragma once
#include "base/support.h"

typedef struct {
  PetscInt order, size, gap;
  double nodes[15], weights[15];
} AlpertRule;

/* The rule of order 6, 10 or 16; NULL for any other. */
const AlpertRule *AlpertRuleOfOrder(PetscInt order);
