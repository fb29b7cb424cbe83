/* The variable t in which a range of a sweep is fitted. It rises from -1 to 1 across the range. */
#pragma once
#include "breaks.h"

typedef struct {
  bool reciprocal;    /* the parameter is a wavelength, and the results are functions of k0 */
  double branches[2]; /* below and above the range, in w; NaN where none is near */
  double ends[2];     /* of the range, in s */
} Abscissa;

Abscissa AbscissaCreate(double low, double high, bool reciprocal, Breaks breaks);

double AbscissaOfValue(const Abscissa *abscissa, double value);
PetscScalar AbscissaToValue(const Abscissa *abscissa, PetscScalar t);
