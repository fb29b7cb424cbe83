/* Solves for a cubic spline, and fits arcs to it. */
#include "spline.h"
#include "fit.h"
#include <petscksp.h>

typedef struct {
  const Samples *samples;
  double *knots;
  PetscScalar *second; /* z'' at the knots */
} Spline;

/* Row i asks for a continuous first derivative at knot i, or else states an end condition. */
static PetscErrorCode SetRow(const Spline *spline, PetscInt i, Mat matrix, PetscScalar *load)
{
  const PetscInt last = spline->samples->count - 1;
  const bool periodic = spline->samples->periodic, atEnd = i == 0 || i == last;
  const PetscInt at = periodic ? i % last : PetscMax(1, PetscMin(i, last - 1)), before = at ? at - 1 : last - 1;
  const double left = spline->knots[before + 1] - spline->knots[before],
               right = spline->knots[at + 1] - spline->knots[at];
  const PetscScalar *z = spline->samples->points;
  PetscInt columns[3] = {before, at, at + 1};
  PetscScalar entries[3] = {left, 2 * (left + right), right};

  PetscFunctionBegin;
  *load = 0;
  if (periodic && i == last) {
    columns[0] = last;
    entries[1] = -left;
    entries[2] = 0;
  } else if (!periodic && atEnd && last == 2) { /* a parabola */
    entries[0] = i ? 0 : left;
    entries[1] = -left;
    entries[2] = i ? left : 0;
  } else if (!periodic && atEnd) { /* no jump in the third derivative */
    entries[0] = right;
    entries[1] = -(left + right);
    entries[2] = left;
  } else *load = 6 * ((z[at + 1] - z[at]) / right - (z[before + 1] - z[before]) / left);
  PetscCall(MatSetValues(matrix, 1, &i, 3, columns, entries, ADD_VALUES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveSecondDerivatives(Spline *spline)
{
  const PetscInt count = spline->samples->count;
  PetscScalar *entries;
  Vec load, solution;
  Mat matrix;
  KSP solver;
  PC factor;

  PetscFunctionBegin;
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, count, count, 3, NULL, &matrix));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, count, &load));
  PetscCall(VecGetArray(load, &entries));
  for (PetscInt i = 0; i < count; i++) PetscCall(SetRow(spline, i, matrix, &entries[i]));
  PetscCall(VecRestoreArray(load, &entries));
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, spline->second, &solution));
  PetscCall(KSPCreate(PETSC_COMM_SELF, &solver));
  PetscCall(KSPSetOperators(solver, matrix, matrix));
  PetscCall(KSPSetType(solver, KSPPREONLY));
  PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
  PetscCall(KSPGetPC(solver, &factor));
  PetscCall(PCSetType(factor, PCLU));
  PetscCall(PCFactorSetMatOrderingType(factor, MATORDERINGNATURAL));
  PetscCall(PCFactorSetZeroPivot(factor, 0));
  PetscCall(KSPSolve(solver, load, solution));
  PetscCall(KSPDestroy(&solver));
  PetscCall(VecDestroy(&solution));
  PetscCall(VecDestroy(&load));
  PetscCall(MatDestroy(&matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SplinePoint(const void *context, double parameter, PetscScalar *z)
{
  const Spline *spline = context;
  PetscInt i = 0, above = spline->samples->count - 1;

  while (above - i > 1) *(parameter < spline->knots[(i + above) / 2] ? &above : &i) = (i + above) / 2;
  const double width = spline->knots[i + 1] - spline->knots[i], t = (parameter - spline->knots[i]) / width;
  *z = (1 - t) * spline->samples->points[i] + t * spline->samples->points[i + 1] -
       Square(width) / 6 * t * (1 - t) * ((2 - t) * spline->second[i] + (1 + t) * spline->second[i + 1]);
  return PETSC_SUCCESS;
}

static PetscErrorCode SplineCreate(const Samples *samples, Spline *spline)
{
  const PetscInt count = samples->count;
  const bool ascend = SamplesAscend(samples);

  PetscFunctionBegin;
  *spline = (Spline){.samples = samples};
  PetscCall(PetscCalloc2(count, &spline->knots, count, &spline->second));
  for (PetscInt i = 1; i < count; i++)
    spline->knots[i] = ascend ? creal(samples->points[i] - samples->points[0])
                              : spline->knots[i - 1] + Modulus(samples->points[i] - samples->points[i - 1]);
  if (count > 2) PetscCall(SolveSecondDerivatives(spline));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SplineDraw(const Samples *samples, double precision, Curve *curve)
{
  Spline spline;

  PetscFunctionBegin;
  PetscCall(SplineCreate(samples, &spline));
  const Fit fit = {SplinePoint, &spline, precision, samples->count - 2, spline.knots + 1, "the spline", 0};
  PetscCall(CurveAppendFit(curve, &fit, 0, spline.knots[samples->count - 1]));
  PetscCall(PetscFree2(spline.knots, spline.second));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SplineAddHeights(const Samples *samples, double period, PetscInt periods, Samples *mean)
{
  Spline spline;

  PetscFunctionBegin;
  PetscCall(SplineCreate(samples, &spline));
  for (PetscScalar *point = mean->points; point < mean->points + mean->count; point++)
    for (PetscInt j = 0; j < periods; j++) {
      PetscScalar z;

      PetscCall(SplinePoint(&spline, creal(*point - samples->points[0]) + j * period, &z));
      *point += I * cimag(z) / periods;
    }
  PetscCall(PetscFree2(spline.knots, spline.second));
  PetscFunctionReturn(PETSC_SUCCESS);
}
