/* Prepares a profile's points: units, scale, crop, periods, and the closing of the ends. */
#include "scan.h"
#include "average.h"
#include "proportions.h"
#include "read/units.h"

static void ChooseScale(PeriProfile profile, double unit)
{
  const Scan *scan = &profile->scan;
  Treatment *treatment = &profile->treatment;

  treatment->cautions = scan->cautions;
  UnitFactors(scan->units, unit, treatment->scale);
  if (scan->namesDepth && isnan(scan->scale[0]))
    Caution(&treatment->cautions,
            "-%sfile calls x2 a depth, but x2 points up; give -%sscale 1,-1 if it is measured downward, and 1 if not",
            Prefix(profile), Prefix(profile));
  if (!isnan(scan->scale[0])) {
    if (treatment->scale[0] != treatment->scale[1] && scan->scale[0] != scan->scale[1])
      Caution(&treatment->cautions, "-%sscale multiplies columns that the header's units have already converted",
              Prefix(profile));
    for (PetscInt axis = 0; axis < 2; axis++) treatment->scale[axis] *= scan->scale[axis];
  } else if (scan->units[1] > 0 && scan->units[0] == 0 && unit == 0)
    Caution(
        &treatment->cautions,
        "-%sfile names a unit for the heights and none for x1, so both are taken to have it; give -unit if they do not",
        Prefix(profile));
}

/* Copies the profile's points, scaled, from left to right and without repeats. */
static PetscErrorCode Scale(PeriProfile profile, Samples *samples)
{
  const PetscInt count = PointCount(profile->points);
  const double *values = profile->points.values, *scale = profile->treatment.scale;
  const bool reversed = count && scale[0] * (values[0] - values[2 * count - 2]) > 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count + 2, &samples->points));
  for (PetscInt i = 0; i < count; i++) {
    const double *pair = &values[2 * (reversed ? count - 1 - i : i)];
    const PetscScalar point = CMPLX(scale[0] * pair[0], scale[1] * pair[1]);

    CheckInput(isfinite(creal(point) + cimag(point)), "-%sscale makes the points overflow", Prefix(profile));
    if (!samples->count || point != samples->points[samples->count - 1]) samples->points[samples->count++] = point;
  }
  CheckInput(samples->count >= 2 && SamplesWidth(samples) > 0,
             "-%stype %s needs -%s%s with at least two points, the first and the last at different x1", Prefix(profile),
             profile->shape->name, Prefix(profile), ProfileOrigin(profile));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Crop(PeriProfile profile, Samples *samples)
{
  const double *range = profile->scan.crop, start = creal(samples->points[0]), end = start + SamplesWidth(samples);

  PetscFunctionBegin;
  if (isnan(range[0])) PetscFunctionReturn(PETSC_SUCCESS);
  SamplesCrop(samples, range[0], range[1]);
  CheckInput(samples->count >= 2 && SamplesWidth(samples) > 0,
             "-%scrop %g,%g leaves nothing of the points, which after scaling run from x1 = %g to %g", Prefix(profile),
             range[0], range[1], start, end);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double Slack(const Samples *samples, double period)
{
  return CLOSING_SLACK * (period + Modulus(samples->points[0]));
}

/* Ends that only differ in height are left until the periods are averaged, which narrows the gap. */
static PetscErrorCode Average(PeriProfile profile, double period, Samples *samples)
{
  const PetscInt periods = profile->scan.periods;
  bool done;

  PetscFunctionBegin;
  CheckInput(periods < samples->count, "-%speriods %d is more than %d points can show", Prefix(profile), (int)periods,
             (int)samples->count);
  if (profile->closure != PERI_CLOSE_NONE ||
      fabs(SamplesWidth(samples) - periods * period) > Slack(samples, periods * period))
    PetscCall(ScanClose(profile, periods * period, samples));
  PetscCall(SamplesAverage(samples, periods, profile->interpolation == PERI_SPLINE, &done));
  CheckInput(done,
             "-%speriods: the points overhang, so each period needs the same number of them; or keep one with -%scrop",
             Prefix(profile), Prefix(profile));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScanGather(PeriProfile profile, const Scales *scales, Samples *samples)
{
  PetscFunctionBegin;
  ChooseScale(profile, scales->unit);
  PetscCall(Scale(profile, samples));
  PetscCall(Crop(profile, samples));
  PetscCall(CheckProportions(profile, scales, samples));
  if (profile->scan.periods > 1) PetscCall(Average(profile, scales->period, samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScanClose(PeriProfile profile, double period, Samples *samples)
{
  PetscScalar *points = samples->points;
  const PetscScalar first = points[0], gap = points[samples->count - 1] - first - period;
  const double slack = Slack(samples, period);
  const bool level = fabs(cimag(gap)) <= slack, wide = fabs(creal(gap)) <= slack;
  const char *prefix = Prefix(profile), *origin = ProfileOrigin(profile);

  PetscFunctionBegin;
  if (profile->closure == PERI_CLOSE_TILT) {
    for (PetscInt i = 0; i < samples->count; i++) points[i] -= gap * (creal(points[i] - first) / (period + creal(gap)));
    if (!wide) profile->treatment.stretch = period / (period + creal(gap));
    if (!level) profile->treatment.tilt = cimag(gap);
  } else if (!(wide && (level || fabs(cimag(gap)) <= profile->smoothing))) {
    CheckInput(
        profile->closure == PERI_CLOSE_JOIN && creal(gap) <= slack,
        "-%s%s: the ends do not meet: the points cover %.15g and should cover %.15g (see %s), a gap of %.3g in x1 "
        "and %.3g in x2; close it with -%sclose %s",
        prefix, origin, period + creal(gap), period, profile->treatment.periodOption, fabs(creal(gap)),
        fabs(cimag(gap)), prefix,
        creal(gap) > slack                        ? "tilt"
        : wide                                    ? "tilt for a slope, or join for a step"
        : creal(gap) < -DOUBTFUL_STRETCH * period ? "join, if the last point is left out"
                                                  : "join if the last point is left out, or else tilt");
    if (wide) points[samples->count - 1] = CMPLX(creal(first) + period, cimag(first + gap));
    samples->count++;
  }
  points[samples->count - 1] = first + period;
  PetscFunctionReturn(PETSC_SUCCESS);
}
