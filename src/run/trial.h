/* One round's fit of a range of an adaptive sweep, and its error as the fit of the round before shows it. */
#pragma once
#include "abscissa.h"
#include "curve_fit.h"
#include "sampling.h"

typedef struct {
  const Abscissa *abscissa;
  const CurveFit *earlier; /* made without the fresh samples; NULL if there is none */
  double tolerance;

  PetscInt count;
  const Sample *samples; /* ascending, with rows that match */
  double *abscissae;
  double typicalEstimate; /* the samples' median */
  CurveFit fit;
  /* The most by which the fit misses a sample, or the earlier fit a fresh one, relative to fit.scales. It is no less
     than the closeness that the fit aimed at. */
  double miss;

  PetscInt poleCount;
  Pole *poles;
  double *rows[2], *scales[2]; /* to work in */
} Trial;

/* The caller has filled in all up to `samples`. Destroy it after a failure too. */
PetscErrorCode TrialFit(Trial *trial);
PetscErrorCode TrialDestroy(Trial *trial);

/* Between the two fits, relative to fit.scales. */
double TrialDisagreement(const Trial *trial, double value);

/* Interpolates at a value between the samples `gap` and `gap + 1`, into point->values. Tells whether the estimate is
   within the tolerance or, where both samples miss that, within twice their own error. */
bool TrialInterpolate(const Trial *trial, PetscInt gap, double value, FittedPoint *point);

/* Whether a pole makes a line that matters within the range, and no sample lies on that line. */
bool TrialMissesLine(const Trial *trial, Pole pole);

/* Replaces the list by the pairs of position and full width of the lines on which both fits agree. */
PetscErrorCode TrialLines(const Trial *trial, RealList *lines);
