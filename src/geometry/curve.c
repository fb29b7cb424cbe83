/* Builds chains of arcs, and locates points and vertical lines against them. */
#include "curve.h"

PetscErrorCode CurveDestroy(Curve *curve)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(curve->arcs));
  curve->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define EMPTY_LENGTH (8 * DBL_EPSILON) /* relative to the coordinates: a shorter arc is only rounding */

PetscErrorCode CurveAppend(Curve *curve, Arc arc)
{
  PetscFunctionBegin;
  if (Modulus(arc.end - arc.start) <= EMPTY_LENGTH * Modulus(arc.end)) PetscFunctionReturn(PETSC_SUCCESS);
  if (curve->count && arc.start != CurveEnd(curve)) {
    const bool vertical = creal(arc.start) == creal(arc.end); /* a vertical arc stays vertical */
    ArcSetEnds(&arc, CurveEnd(curve), vertical ? CMPLX(creal(CurveEnd(curve)), cimag(arc.end)) : arc.end);
  }
  Append(curve->arcs, curve->count, arc);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveAppendPolyline(Curve *curve, PetscInt count, const PetscScalar vertices[])
{
  PetscFunctionBegin;
  for (PetscInt i = 1; i < count; i++) PetscCall(CurveAppend(curve, ArcLine(vertices[i - 1], vertices[i])));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define EMPTY_PART (16 * DBL_EPSILON) /* in s: a shorter part is only rounding */

PetscErrorCode CurveAppendPart(Curve *curve, const Curve *from, Place first, Place last, PetscScalar shift)
{
  PetscFunctionBegin;
  for (PetscInt i = first.arc; i <= last.arc; i++) {
    const double low = i == first.arc ? first.s : 0, high = i == last.arc ? last.s : 1;
    const Arc part = low == 0 && high == 1 ? from->arcs[i] : ArcPart(&from->arcs[i], low, high);

    if (high - low > EMPTY_PART) PetscCall(CurveAppend(curve, ArcMoved(&part, shift)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Widens a range of heights to hold an arc. */
static void IncludeHeights(const Arc *arc, double *bottom, double *top)
{
  PetscScalar slopes[ARC_MOST_SAMPLES + 1];
  const PetscInt samples = ArcSampleSlopes(arc, slopes);

  *bottom = fmin(*bottom, fmin(cimag(arc->start), cimag(arc->end)));
  *top = fmax(*top, fmax(cimag(arc->start), cimag(arc->end)));
  for (PetscInt i = 1; i <= samples; i++) {
    const double before = cimag(slopes[i - 1]);
    double low = (i - 1.0) / samples, high = (double)i / samples;

    if (before == 0 || copysign(1, before) * cimag(slopes[i]) > 0) continue;
    while (high - low > ARC_EXTREMUM_WIDTH)
      *(copysign(1, before) * cimag(ArcSlope(arc, (low + high) / 2)) > 0 ? &low : &high) = (low + high) / 2;
    const double height = cimag(ArcPoint(arc, low));

    *bottom = fmin(*bottom, height);
    *top = fmax(*top, height);
  }
}

void CurveBounds(const Curve *curve, PetscScalar *low, PetscScalar *high)
{
  *low = *high = CurveStart(curve);
  for (PetscInt i = 0; i < curve->count; i++) {
    const Arc *arc = &curve->arcs[i];
    double bottom = cimag(*low), top = cimag(*high);

    IncludeHeights(arc, &bottom, &top);
    *low = CMPLX(fmin(creal(*low), creal(arc->end)), bottom);
    *high = CMPLX(fmax(creal(*high), creal(arc->end)), top);
  }
}

Location CurveLocate(const Curve *curve, PetscScalar point, double slack, PetscScalar *normal)
{
  bool covered = false, above;

  *normal = 0;
  for (PetscInt i = 0; i < curve->count; i++) {
    *normal += ArcTouch(&curve->arcs[i], point, slack, &above);
    covered ^= above;
  }
  if (*normal == 0) return covered ? BELOW_CURVE : ABOVE_CURVE;
  *normal /= Modulus(*normal);
  return ON_CURVE;
}

PetscInt CurveCountCorners(const Curve *curve, double from, double to)
{
  PetscInt count = 0;

  for (const Arc *arc = curve->arcs + 1; arc < curve->arcs + curve->count; arc++)
    count += creal(arc->start) >= from && creal(arc->start) <= to && IsCorner(arc - 1, arc);
  return count;
}

/* Both curves run the same way, so the search for each point starts at the arc that held the last. */
bool CurveLiesOn(const Curve *curve, const Curve *other, double slack)
{
  PetscInt held = 0;
  bool above;

  for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++)
    for (PetscInt j = 0; j <= arc->terms; j++) {
      const PetscScalar point = ArcPoint(arc, (double)j / arc->terms);

      while (held < other->count && ArcTouch(&other->arcs[held], point, slack, &above) == 0) held++;
      if (held == other->count) return false;
    }
  return true;
}

void CurveMove(Curve *curve, PetscScalar shift)
{
  for (PetscInt i = 0; i < curve->count; i++) curve->arcs[i] = ArcMoved(&curve->arcs[i], shift);
}

void CurveTilt(Curve *curve, double left, double right)
{
  const double start = creal(CurveStart(curve)), rate = (right - left) / (creal(CurveEnd(curve)) - start);

  for (PetscInt i = 0; i < curve->count; i++) {
    Arc *arc = &curve->arcs[i];

    arc->start += I * (left + rate * (creal(arc->start) - start));
    arc->end += I * (left + rate * (creal(arc->end) - start));
    for (PetscInt n = 1; n < arc->terms; n++) arc->series[n] += I * rate * creal(arc->series[n]);
  }
}
