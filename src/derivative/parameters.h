/* The parameters that the user names for derivatives. Each changes one or more of the problem's numbers at fixed
   rates. */
#pragma once
#include "numbers.h"

typedef struct {
  char *name; /* the option, or the text of a sum of several */
  PetscInt index;
  StatedNumbers numbers; /* each with the rate at which this parameter changes it */
} Parameter;

typedef struct {
  PetscInt count;
  Parameter *at;
} Parameters;

/* Reads the problem's `derivatives`. Its profiles must have been drawn. Destroy the list after a failure too. */
PetscErrorCode ParametersCreate(Problem *problem, Parameters *parameters);
PetscErrorCode ParametersDestroy(Parameters *parameters);

/* The rate at which the parameter changes one number of the stated problem, or two adjacent ones. */
double ParameterRate(const Parameter *parameter, const double *value);

static inline PetscScalar ParameterPairRate(const Parameter *parameter, const void *pair)
{
  return CMPLX(ParameterRate(parameter, pair), ParameterRate(parameter, (const double *)pair + 1));
}
