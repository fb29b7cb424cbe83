/* Turns a function into arcs. */
#pragma once
#include "curve.h"

typedef struct {
  PetscErrorCode (*point)(const void *context, double parameter, PetscScalar *z);
  const void *context;
  double precision; /* the distance by which the arcs may miss, if that is above rounding */
  /* Ascending parameters at which the function may be less smooth. They are checked, and arcs end there if need be. */
  PetscInt knotCount;
  const double *knots;
  const char *name; /* for the message when the function is not smooth */
  double noise;     /* of the values, if that is above their own rounding */
} Fit;

PetscErrorCode CurveAppendFit(Curve *curve, const Fit *fit, double from, double to);
