/* Derivatives of the results, with respect to the numbers that state the problem. They come from adjoint fields on the
   solve's own matrices, and the error estimate covers them. */
#ifndef PERISCAT_DERIVATIVES_H
#define PERISCAT_DERIVATIVES_H

#include <periscat_structure.h>

/* Names the parameters, with commas between: options without their dash and prefix, such as "surface_depth,substrate".
   An option gives a parameter for each of its numbers, and "substrate:0" picks one. A sum such as
   "surface_depth+layer1_thickness" or "surface_width-2*surface_bottom" is one parameter that changes several. The text
   is copied, and checked at the set-up. NULL, the default, turns derivatives off. Option: -derivatives. */
PERI_EXTERN PetscErrorCode PeriScatSetDerivatives(PeriScat scat, const char parameters[]);
PERI_EXTERN PetscErrorCode PeriScatGetStatedDerivatives(PeriScat scat, const char *parameters[]);

/* After a solve, a new sequential dense matrix, which the caller destroys. It has a row for each number of the result
   that PeriScatGetOutputNumbers() gives under this name, such as "far_field/value" or "incidences/1/orders/efficiency",
   and a column for each parameter. A derivative that does not exist is NaN. MatMultTranspose() with weights gives the
   gradient of a weighted sum. */
PERI_EXTERN PetscErrorCode PeriScatCreateJacobian(PeriScat scat, const char name[], Mat *jacobian);

#endif
