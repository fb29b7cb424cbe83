/* Rational B-splines, as drawings state them. */
#pragma once
#include "sketch.h"

enum { HIGHEST_DEGREE = 3 };

typedef struct {
  int degree;
  RealList points, knots, weights; /* without weights, all are 1 */
} BSpline;

static inline void BSplineDestroy(BSpline *spline)
{
  RealListDestroy(&spline->points);
  RealListDestroy(&spline->knots);
  RealListDestroy(&spline->weights);
}

/* Draws it as one stroke, with a cubic leg between each two knots. */
PetscErrorCode BSplineDraw(const BSpline *spline, Sketch *sketch);
