/* The error of an interpolated point is that of the fit plus that of the solves beside it. For the fit's it takes the
   error of the earlier fit, which is the worse one: how far that is from the new fit there, and from the fresh
   solves. */
#include "trial.h"
#include <stdlib.h>

#define FIT_MARGIN 2 /* on the differences that stand for the fit's error; empirical */

/* The fit follows the samples far more closely than the tolerance asks, since a narrow line shows only faintly in its
   tails. It stops at their noise, which it would follow with false poles. */
#define FIT_SHARE 1e-3              /* of the tolerance */
#define NOISE_SHARE 0.02            /* of a solve's estimate, which is the error of a coarser solve; empirical */
#define ROUNDING (50 * DBL_EPSILON) /* of the fit itself */

#define LINE_AGREEMENT 0.1 /* of its half width, within which both fits must have the pole of a line */
#define FAINTEST_LINE 10   /* the least height of a line that is listed, in tolerances */

static PetscErrorCode FitSamples(Trial *trial)
{
  Owned(FreeArray) CurveRow *rows = NULL;
  Owned(FreeArray) double *estimates = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(trial->count, &rows));
  PetscCall(PetscMalloc1(trial->count, &estimates));
  for (PetscInt k = 0; k < trial->count; k++) {
    trial->abscissae[k] = AbscissaOfValue(trial->abscissa, trial->samples[k].at.value);
    rows[k] = trial->samples[k].row;
    estimates[k] = trial->samples[k].estimate;
  }
  qsort(estimates, trial->count, sizeof *estimates, CompareReals);
  trial->typicalEstimate = estimates[trial->count / 2];
  const double closeness = fmax(fmax(FIT_SHARE * trial->tolerance, NOISE_SHARE * trial->typicalEstimate), ROUNDING);
  trial->miss = trial->earlier ? closeness : INFINITY;
  PetscCall(CurveFitCreate(trial->count, trial->abscissae, rows, closeness, &trial->fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A sample that misses the tolerance may be missed by its own error. */
static double MissAt(const Trial *trial, const CurveFit *fit, PetscInt k)
{
  const Sample *sample = &trial->samples[k];

  CurveFitEvaluate(fit, trial->abscissae[k], trial->rows[0]);
  return CurveRowDistance(&sample->row, trial->rows[0], sample->row.values, trial->fit.scales) -
         (sample->estimate > trial->tolerance ? sample->estimate : 0);
}

PetscErrorCode TrialFit(Trial *trial)
{
  const PetscInt columns = trial->samples->row.count, quantities = trial->samples->row.leastScales.count;

  PetscFunctionBegin;
  PetscCall(PetscMalloc5(trial->count, &trial->abscissae, columns, &trial->rows[0], columns, &trial->rows[1],
                         quantities, &trial->scales[0], quantities, &trial->scales[1]));
  PetscCall(FitSamples(trial));
  PetscCall(CurveFitPoles(&trial->fit, &trial->poleCount, &trial->poles));
  for (PetscInt k = 0; k < trial->count && trial->earlier; k++) {
    trial->miss = fmax(trial->miss, MissAt(trial, &trial->fit, k));
    if (trial->samples[k].fresh) trial->miss = fmax(trial->miss, MissAt(trial, trial->earlier, k));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TrialDestroy(Trial *trial)
{
  PetscFunctionBegin;
  PetscCall(PetscFree5(trial->abscissae, trial->rows[0], trial->rows[1], trial->scales[0], trial->scales[1]));
  PetscCall(PetscFree(trial->poles));
  PetscCall(CurveFitDestroy(&trial->fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

double TrialDisagreement(const Trial *trial, double value)
{
  const double t = AbscissaOfValue(trial->abscissa, value);

  CurveFitEvaluate(&trial->fit, t, trial->rows[0]);
  CurveFitEvaluate(trial->earlier, t, trial->rows[1]);
  return CurveRowDistance(&trial->fit.row, trial->rows[0], trial->rows[1], trial->fit.scales);
}

/* The most by which a relative error grows when its scales change from the first to the second. */
static double Magnification(const Trial *trial, const double from[], const double to[])
{
  double largest = 1;

  for (PetscInt i = 0; i < trial->fit.row.leastScales.count; i++) largest = fmax(largest, from[i] / to[i]);
  return largest;
}

bool TrialInterpolate(const Trial *trial, PetscInt gap, double value, FittedPoint *point)
{
  const CurveRow *row = &trial->fit.row;
  const Sample *beside = &trial->samples[gap];
  const double t = AbscissaOfValue(trial->abscissa, value);
  double own = 0, *scales = trial->scales[0];

  CurveFitEvaluate(&trial->fit, t, point->values);
  CurveFitEvaluate(trial->earlier, t, trial->rows[0]);
  CurveRowDerivePolarimetry(row, point->values);
  CurveRowScales(row, point->values, scales);
  for (PetscInt i = 0; i < 2; i++) {
    CurveRowScales(row, beside[i].row.values, trial->scales[1]);
    own = fmax(own, beside[i].estimate * Magnification(trial, trial->scales[1], scales));
  }
  point->names = row->names;
  point->fixed = beside[0].fixed || beside[1].fixed;
  point->estimate = own + FIT_MARGIN * fmax(CurveRowDistance(row, point->values, trial->rows[0], scales),
                                            trial->miss * Magnification(trial, trial->fit.scales, scales));
  const bool bothMiss = fmin(beside[0].estimate, beside[1].estimate) > trial->tolerance;
  return isfinite(point->estimate) && point->estimate <= (bothMiss ? 2 * own : trial->tolerance);
}

static bool HasSampleOn(const Trial *trial, Pole pole)
{
  for (PetscInt k = 0; k < trial->count; k++)
    if (fabs(trial->abscissae[k] - creal(pole.position)) <= fmax(fabs(cimag(pole.position)), ROUNDING)) return true;
  return false;
}

bool TrialMissesLine(const Trial *trial, Pole pole)
{
  return fabs(creal(pole.position)) < 1 && pole.height > fmax(trial->tolerance, trial->typicalEstimate) &&
         !HasSampleOn(trial, pole);
}

PetscErrorCode TrialLines(const Trial *trial, RealList *lines)
{
  Owned(FreeArray) Pole *others = NULL;
  PetscInt count = 0;

  PetscFunctionBegin;
  lines->count = 0;
  if (trial->earlier) PetscCall(CurveFitPoles(trial->earlier, &count, &others));
  for (const Pole *pole = trial->poles; pole < trial->poles + trial->poleCount; pole++) {
    const PetscScalar value = AbscissaToValue(trial->abscissa, pole->position);
    bool agreed = false;

    for (PetscInt i = 0; i < count; i++)
      agreed |= cabs(others[i].position - pole->position) < LINE_AGREEMENT * fabs(cimag(pole->position));
    if (agreed && fabs(creal(pole->position)) < 1 &&
        pole->height > FAINTEST_LINE * fmax(trial->tolerance, trial->typicalEstimate))
      PetscCall(AppendPoint(lines, CMPLX(creal(value), 2 * fabs(cimag(value)))));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
