/* The rational fits of a sweep's columns, over a range in which they are analytic. */
#pragma once
#include "curve_row.h"
#include "numerics/rational.h"

#define FITS (COLUMN_SMOOTH + 1)

typedef struct {
  CurveRow row;   /* a sample's, and not the fit's to destroy */
  double *scales; /* of each quantity: their geometric mean over the samples */
  double *units;  /* that each column is divided by for its fit */
  Indices columns[FITS];
  Rational rationals[FITS]; /* by role. An intensity's factor is in the smooth one */
  PetscScalar *work;
} CurveFit;

/* The rows match, and outlive the fit. The tolerance is relative to `scales`. Destroy it after a failure too. */
PetscErrorCode CurveFitCreate(PetscInt count, const double abscissae[], const CurveRow rows[], double tolerance,
                              CurveFit *fit);
PetscErrorCode CurveFitDestroy(CurveFit *fit);

/* Gives all columns but those of COLUMN_POLARIMETRY. */
void CurveFitEvaluate(const CurveFit *fit, double abscissa, double values[]);

/* A pole, and the relative height of the line that it makes on the real axis. */
typedef struct {
  PetscScalar position;
  double height;
} Pole;

/* The poles of the amplitudes, or if there are none of the powers. The caller frees them. */
PetscErrorCode CurveFitPoles(const CurveFit *fit, PetscInt *count, Pole **poles);
