/* A chain of arcs from left to right, or clockwise round a body, whose inside counts as below it. Re z is monotonic
   along each arc. */
#pragma once
#include "arc.h"

typedef struct {
  PetscInt count;
  Arc *arcs;
} Curve;

/* A point of a curve. */
typedef struct {
  PetscInt arc;
  double s;
} Place;

typedef enum { ABOVE_CURVE, ON_CURVE, BELOW_CURVE } Location;

static inline PetscScalar CurveStart(const Curve *curve)
{
  return curve->arcs[0].start;
}

static inline PetscScalar CurveEnd(const Curve *curve)
{
  return curve->arcs[curve->count - 1].end;
}

static inline PetscScalar CurvePoint(const Curve *curve, Place place)
{
  return ArcPoint(&curve->arcs[place.arc], place.s);
}

static inline Place CurveLastPlace(const Curve *curve)
{
  return (Place){curve->count - 1, 1};
}

/* The distance from a point to the segment between two others. */
static inline double DistanceToSegment(PetscScalar point, const PetscScalar segment[2])
{
  const PetscScalar along = segment[1] - segment[0];

  return Modulus(point - segment[0] - along * Clamp(creal((point - segment[0]) / along), 0, 1));
}

PetscErrorCode CurveDestroy(Curve *curve);

/* Appending moves the new start onto the curve's end, from which it may differ by rounding. Empty arcs are dropped. */
PetscErrorCode CurveAppend(Curve *curve, Arc arc);
PetscErrorCode CurveAppendPolyline(Curve *curve, PetscInt count, const PetscScalar vertices[]);
PetscErrorCode CurveAppendPart(Curve *curve, const Curve *from, Place first, Place last, PetscScalar shift);

void CurveMove(Curve *curve, PetscScalar shift);

/* Adds a height that grows linearly with x1, from `left` at the start to `right` at the end. */
void CurveTilt(Curve *curve, double left, double right);

/* The least and greatest x1 and x2, as the corners of a box. */
void CurveBounds(const Curve *curve, PetscScalar *low, PetscScalar *high);

/* Points within `slack` of the curve are on it; for those, `normal` is the unit vector toward above. */
Location CurveLocate(const Curve *curve, PetscScalar point, double slack, PetscScalar *normal);

#define LEAST_STRAIGHT_CORNER 1e-10 /* radians, between straight arcs; empirical */
#define LEAST_CURVED_CORNER 1e-3    /* radians, beside an arc that was fitted; empirical */

/* Whether the tangent turns between two arcs by more than the fitting of a smooth curve can make it. */
static inline bool IsCorner(const Arc *before, const Arc *after)
{
  return fabs(carg(ArcSlope(after, 0) / ArcSlope(before, 1))) >
         (ArcIsStraight(before) && ArcIsStraight(after) ? LEAST_STRAIGHT_CORNER : LEAST_CURVED_CORNER);
}

/* The number of corners with x1 in [from, to]. */
PetscInt CurveCountCorners(const Curve *curve, double from, double to);

/* Whether each arc is within `slack` of the other curve, at more points than the arc has terms. */
bool CurveLiesOn(const Curve *curve, const Curve *other, double slack);
