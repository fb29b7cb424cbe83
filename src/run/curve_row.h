/* The numbers of one solve that an adaptive sweep interpolates, and how it does so for each. */
#pragma once
#include "base/list.h"

/* The first three are fitted, each with a denominator of its own. */
typedef enum {
  COLUMN_AMPLITUDE, /* the real part of an analytic function, whose imaginary part is the next column */
  COLUMN_POWER,     /* quadratic in the field, so that it has each pole and its conjugate */
  COLUMN_SMOOTH,    /* it has no resonance, like an index or an angle */
  COLUMN_INTENSITY, /* a smooth factor times the squared moduli of the amplitudes just before it */
  COLUMN_IMAGINARY,
  COLUMN_SUM,         /* of the efficiencies since the last such column */
  COLUMN_POLARIMETRY, /* psi, Delta and the Mueller matrix, which follow from the Jones matrix before them; without one,
 psi and Delta, which follow from the Mueller matrix */
  COLUMN_CONSTANT     /* a label, or not finite */
} ColumnRole;

typedef struct {
  ColumnRole role;
  PetscInt quantity; /* its error is relative to the largest of the columns that share this number */
  bool isOrder;      /* it is the efficiency of a diffraction order */
} Column;

typedef struct {
  char *names; /* each followed by a comma */
  PetscInt count;
  Column *columns;
  double *values;
  RealList leastScales; /* of each quantity */
} CurveRow;

/* From all of a point's numbers. Diagnostics, derivatives and empty orders are left out. Destroy it after a failure
 * too. */
PetscErrorCode CurveRowCreate(const char *names, const double values[], CurveRow *row);
PetscErrorCode CurveRowDestroy(CurveRow *row);

/* Whether one fit can serve both: they have the same columns and constants. */
bool CurveRowsMatch(const CurveRow *one, const CurveRow *other);

/* In the calls below, `values` are those of any row that matches `row`. */

/* What each quantity's error is divided by: see accuracy.md. */
void CurveRowScales(const CurveRow *row, const double values[], double scales[]);

/* The largest relative difference. It is infinite if a value is not a number. */
double CurveRowDistance(const CurveRow *row, const double values[], const double others[], const double scales[]);

/* The sum of the squared moduli of the amplitudes that an intensity belongs to. */
double CurveRowSquares(const CurveRow *row, const double values[], PetscInt intensity);

/* Turns each intensity's factor into the intensity, and adds up the efficiencies. */
void CurveRowDeriveIntensities(const CurveRow *row, double values[]);
void CurveRowDerivePolarimetry(const CurveRow *row, double values[]);
