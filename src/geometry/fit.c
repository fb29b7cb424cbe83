/* Fits arcs to a function, by bisection. */
#include "fit.h"

#define CHECKS 512       /* points spread evenly over the whole range, to see features that fall between the samples */
#define MOST_HALVINGS 14 /* of a stretch without knots */

/* The noise of the values, from their own rounding and their argument's. */
static double Rounding(const PetscScalar values[], double from, double to)
{
  double noise = 0;

  for (PetscInt j = 1; j < ARC_TERMS; j++) {
    const double rate = Modulus(values[j] - values[j - 1]) / (ArcSamplePlace(j) - ArcSamplePlace(j - 1)) / (to - from);
    noise = fmax(noise, Modulus(values[j]) + rate * fmax(fabs(from), fabs(to)));
  }
  return DBL_EPSILON * noise;
}

static PetscErrorCode MeasureMiss(const Fit *fit, const Arc *arc, double from, double to, double parameter,
                                  double *miss)
{
  PetscScalar z;

  PetscFunctionBegin;
  PetscCall(fit->point(fit->context, parameter, &z));
  *miss = fmax(*miss, Modulus(z - ArcPoint(arc, (parameter - from) / (to - from))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define DROPPED_SHARE (1.0 / 16) /* of the precision, below which a spline's terms are dropped; empirical */
#define MOST_MISS 16             /* of an arc that is exact to rounding, in units of the noise; empirical */
#define CHECK_OFFSET 0.382       /* of a step: the golden section, which keeps the checks off the samples */

/* Interpolates [from, to] by one arc, and tests it at the knots and at `checks` further points. */
static PetscErrorCode TryOneArc(const Fit *fit, double from, double to, PetscInt checks, double *noise, Arc *arc,
                                bool *fits)
{
  PetscScalar values[ARC_TERMS];
  double miss = 0;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < ARC_TERMS; j++)
    PetscCall(fit->point(fit->context, j == ARC_TERMS - 1 ? to : from + (to - from) * ArcSamplePlace(j), &values[j]));
  *noise = fmax(*noise, Rounding(values, from, to));
  *arc = ArcThrough(values, fit->knotCount ? fmax(*noise / 2, DROPPED_SHARE * fit->precision) : *noise / 2);
  arc->span = to - from;
  *fits = arc->terms <= ARC_CONVERGED_TERMS;
  if (!*fits) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < checks; j++)
    PetscCall(MeasureMiss(fit, arc, from, to, from + (to - from) * (j + CHECK_OFFSET) / checks, &miss));
  for (PetscInt j = 0; j < fit->knotCount; j++) PetscCall(MeasureMiss(fit, arc, from, to, fit->knots[j], &miss));
  *fits = miss <= fmax(MOST_MISS * *noise, fit->knotCount ? fit->precision : 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define TURN_WIDTH 1e-12   /* in s, to which a turning point of Re z is bracketed */
#define SHORTEST_PART 1e-6 /* in s: a turning point nearer to an end makes no cut */

/* Appends the arc in parts along which Re z is monotonic. */
static PetscErrorCode AppendMonotonic(Curve *curve, const Arc *arc)
{
  PetscScalar slopes[ARC_MOST_SAMPLES + 1];
  const PetscInt samples = ArcSampleSlopes(arc, slopes);
  double done = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < samples; i++) {
    double low = (double)i / samples, high = (i + 1.0) / samples;
    const double before = creal(slopes[i]);

    if (before * creal(slopes[i + 1]) >= 0) continue;
    while (high - low > TURN_WIDTH)
      *(before * creal(ArcSlope(arc, (low + high) / 2)) > 0 ? &low : &high) = (low + high) / 2;
    if (low < done + SHORTEST_PART || low > 1 - SHORTEST_PART) continue;
    PetscCall(CurveAppend(curve, ArcPart(arc, done, low)));
    done = low;
  }
  PetscCall(CurveAppend(curve, done > 0 ? ArcPart(arc, done, 1) : *arc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define FEWEST_CHECKS 3 /* on a stretch that is too short to hold any of the CHECKS */

/* The fit's knots are those strictly between from and to. `noise` is the rounding seen on the larger stretches. */
static PetscErrorCode Bisect(Curve *curve, Fit fit, double from, double to, PetscInt checks, PetscInt halvings,
                             double noise)
{
  const PetscInt half = fit.knotCount / 2;
  const double middle = fit.knotCount ? fit.knots[half] : (from + to) / 2;
  Fit before = fit, after = fit;
  bool fits = false;
  Arc arc;

  PetscFunctionBegin;
  PetscCall(TryOneArc(&fit, from, to, checks + FEWEST_CHECKS, &noise, &arc, &fits));
  if (fits) {
    PetscCall(AppendMonotonic(curve, &arc));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  CheckInput(halvings < MOST_HALVINGS,
             "%s is not smooth to rounding near x1 = %.6g: declare its corners, or give it as a polyline", fit.name,
             creal(arc.start));
  if (fit.knotCount) {
    before.knotCount = half;
    after.knots += half + 1;
    after.knotCount -= half + 1;
  } else halvings++;
  PetscCall(Bisect(curve, before, from, middle, checks / 2, halvings, noise));
  PetscCall(Bisect(curve, after, middle, to, checks / 2, halvings, noise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveAppendFit(Curve *curve, const Fit *fit, double from, double to)
{
  PetscFunctionBegin;
  PetscCall(Bisect(curve, *fit, from, to, CHECKS, 0, fit->noise));
  PetscFunctionReturn(PETSC_SUCCESS);
}
