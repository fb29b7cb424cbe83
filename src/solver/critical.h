/* A medium is critical if its c = n^2 - g^2 is nearly 0. Its two equations then all but coincide, and errors grow like
   1/c. The field itself is smooth in n^2. So such a cone is solved with that medium's n^2 shifted by a few small steps,
   and the results are extrapolated to no shift. */
#pragma once
#include "scat.h"

#define ZERO_SQUARE (16 * DBL_EPSILON) /* |c|/g^2 that is the rounding of the inputs */

/* Sets the bound on |c| and the first shift in a cone's fields, if it has a critical medium whose |c| is below the
   limit. */
PetscErrorCode CriticalFind(Problem *problem, double limit);

/* Confirms that the results of the cone in hand, which is laid out, are smooth in the n^2 of its critical media. Or it
   lowers the bound past one in which they are not, which is then solved as it stands. */
PetscErrorCode CriticalConfirm(PeriScat scat, bool *confirmed);

/* Says that the operators of the cone in hand are those of a shifted medium, if they are. */
void CriticalCaution(PeriScat scat);

/* The terms of the results' series in the shift. */
typedef enum {
  SERIES_POWERS,    /* x, x^2, ... */
  SERIES_ROOTS,     /* x^(1/2), x, ..., for x = (alpha/k0)^2 - c: an order has alpha near 0 in a critical half space */
  SERIES_LOGARITHMS /* x ln x, x, (x ln x)^2, x^2 ln x, x^2, ..., for x = -c: something scatters into one */
} Series;

/* Shift j is offset + j^2 step, a spacing that keeps the extrapolation's weights small. It makes x = start +
   |shift|. */
typedef struct {
  double offset, step, start;
  Series series;
} Shifts;

/* For the cone in hand, once it is laid out. */
PetscErrorCode CriticalShifts(PeriScat scat, Shifts *shifts);
