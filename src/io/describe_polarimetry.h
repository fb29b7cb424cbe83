/* What the s and the p incidence of one direction give together. */
#pragma once
#include "record.h"
#include "solver/findings.h"

/* Adds each order's Jones and Mueller matrices, if the plane waves come in both polarizations. Several directions get a
   list. */
PetscErrorCode DescribePolarimetry(const Findings *findings, Record *root);

/* Gives psi and Delta in degrees, which are NaN for an order without power, and the Mueller matrix row by row. */
void PolarimetryOf(Jones J, double unpolarized, double *psi, double *delta, double mueller[]);

/* Their derivatives. `unpolarized` has its value, and then its derivative. */
void PolarimetryRates(Jones J, Jones rates, const double unpolarized[2], double *psi, double *delta, double mueller[]);

/* Gives psi and Delta from a Mueller matrix that may depolarize. With `rates`, the derivatives of that matrix, it gives
   their derivatives. */
void EllipsometricAngles(const double mueller[], const double rates[], double *psi, double *delta);
