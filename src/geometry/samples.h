/* Curves through, or near, a list of points that runs from left to right without repeats. */
#pragma once
#include "curve.h"

typedef struct {
  PetscInt count;
  PetscScalar *points;
  bool periodic; /* the last point is the first one, a period on */
} Samples;

/* Whether x1 grows from each point to the next. */
bool SamplesAscend(const Samples *samples);

/* The cubic spline, periodic or not-a-knot: x2 against x1 if the points ascend, else both against chord length. */
PetscErrorCode SplineDraw(const Samples *samples, double precision, Curve *curve);

/* Keeps only enough points for the polyline to stay within `allowed` of all of them. Returns its distance. */
double SamplesSimplify(Samples *samples, double allowed);

/* The least-squares trigonometric series with the fewest harmonics that comes within `allowed` of ascending points.
   If none does, nothing is drawn, `harmonics` is 0 and `reached` is the least deviation found. */
PetscErrorCode SmoothDraw(const Samples *samples, double allowed, Curve *curve, PetscInt *harmonics, double *reached);
