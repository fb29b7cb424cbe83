/* Finds contacts and gaps from the distance of one arc to another, sampled at equal steps of its parameter. */
#include "contact.h"

#define STEPS 48       /* between samples; empirical */
#define NARROW 0.5     /* a gap is narrow if its width times its curvature is below this; empirical */
#define PARALLEL 1e-3  /* the sine of the angle between tangents that count as parallel */
#define SAME_SIZE 1e-6 /* the relative difference within which two arcs are of one size */

typedef struct {
  const Arc *sampled, *other;
  bool isSigned; /* whether the distance is negative on the other arc's right */
  double distances[STEPS + 1];
} Separation;

/* The radius of a disc round the middle of the arc's chord that holds the arc. */
static double Radius(const Arc *arc)
{
  return Modulus(arc->end - arc->start) / 2 + 2 * ArcBulge(arc, 1);
}

static bool AreApart(const Arc *one, const Arc *other, double distance)
{
  return Modulus(one->start + one->end - other->start - other->end) / 2 > Radius(one) + Radius(other) + distance;
}

static double Distance(const Separation *separation, double s)
{
  const PetscScalar point = ArcPoint(separation->sampled, s);
  const double nearest = ArcNearest(separation->other, point);
  const PetscScalar offset = point - ArcPoint(separation->other, nearest), slope = ArcSlope(separation->other, nearest);

  return separation->isSigned ? cimag(offset * conj(slope)) / Modulus(slope) : Modulus(offset);
}

/* Of two arcs of one size it takes the same, whichever comes first. Both are then cut at the very same points, even
   where they cross at so small an angle that rounding moves those far. */
static bool IsShorter(const Arc *one, const Arc *other)
{
  const PetscScalar apart = other->start + other->end - one->start - one->end;

  if (fabs(Radius(one) / Radius(other) - 1) > SAME_SIZE) return Radius(one) < Radius(other);
  return creal(apart) + PLASTIC_STEP * cimag(apart) >= 0;
}

/* Samples the curved arc, or else the shorter, so that no feature falls between the steps. */
static Separation SampleSeparation(const Arc *one, const Arc *other, bool isSigned)
{
  const bool first = ArcIsStraight(one) != ArcIsStraight(other) ? ArcIsStraight(other) : IsShorter(one, other);
  Separation separation = {first ? one : other, first ? other : one, isSigned, {0}};

  for (PetscInt i = 0; i <= STEPS; i++) separation.distances[i] = Distance(&separation, (double)i / STEPS);
  return separation;
}

/* Whether the distance keeps its sign round sample i, and is least in size there. `range` gets the parameters of the
   neighbouring samples. */
static bool IsLocalMinimum(const Separation *separation, PetscInt i, double range[2])
{
  const PetscInt before = PetscMax(0, i - 1), after = PetscMin(STEPS, i + 1);
  const double *distances = separation->distances, own = distances[i];

  range[0] = (double)before / STEPS;
  range[1] = (double)after / STEPS;
  return own * (distances[before] - own) >= 0 && own * (distances[after] - own) >= 0;
}

#define GOLDEN_SECTION 0.618 /* (sqrt(5) - 1)/2; the search reuses no value, so three digits do */

/* The parameter at which the distance times `sign` is least, by golden-section search. */
static double Minimum(const Separation *separation, double sign, const double range[2])
{
  double low = range[0], high = range[1];

  while (high - low > ARC_EXTREMUM_WIDTH) {
    const double left = high - GOLDEN_SECTION * (high - low), right = low + GOLDEN_SECTION * (high - low);

    if (sign * Distance(separation, left) < sign * Distance(separation, right)) high = right;
    else low = left;
  }
  return (low + high) / 2;
}

/* The parameter at which a measure changes sign, by bisection to rounding. */
static double Root(double (*measure)(const Separation *, double), const Separation *separation, double low, double high)
{
  const double first = measure(separation, low);

  for (PetscInt i = 0; i <= DBL_MANT_DIG; i++)
    *(first * measure(separation, (low + high) / 2) > 0 ? &low : &high) = (low + high) / 2;
  return (low + high) / 2;
}

static bool IsOn(const Arc *arc, PetscScalar point, double slack)
{
  return Modulus(ArcPoint(arc, ArcNearest(arc, point)) - point) <= slack;
}

static PetscErrorCode AppendIfOn(const Arc *arc, PetscScalar point, double slack, RealList *points)
{
  return IsOn(arc, point, slack) ? AppendPoint(points, point) : PETSC_SUCCESS;
}

/* The signed distance's derivative in s. */
static double Tilt(const Separation *separation, double s)
{
  const PetscScalar slope =
      ArcSlope(separation->other, ArcNearest(separation->other, ArcPoint(separation->sampled, s)));

  return cimag(ArcSlope(separation->sampled, s) * conj(slope)) / Modulus(slope);
}

#define SHALLOW 1e-3    /* the sine of the angle, below which rounding may move a crossing by more than the slack */
#define GRID_SHARE 0.25 /* of the slack: the most that the distance changes in a step of the grid below */

/* A shallow crossing is rounded to a grid of s, so that it is at the same place in every period. */
static PetscScalar Crossing(const Separation *separation, double low, double high, double slack)
{
  const double s = Root(Distance, separation, low, high), tilt = fabs(Tilt(separation, s));

  if (tilt > SHALLOW * Modulus(ArcSlope(separation->sampled, s))) return ArcPoint(separation->sampled, s);
  const double step = exp2(floor(log2(fmin(GRID_SHARE * slack / tilt, sqrt(DBL_EPSILON)))));
  return ArcPoint(separation->sampled, step > 0 ? step * rint(s / step) : s);
}

/* Where arcs touch, the distance has a double root, and places the contact only to the square root of rounding. The
   tilt has a simple one. But an arc's end that lies on the other arc is a vertex already, and so stands for a contact
   that is too near to be told from it. `s` is within the slack of the other arc, and is kept if they cross there. */
static PetscScalar Touch(const Separation *separation, double s, const double range[2], double slack)
{
  const Arc *arcs[2] = {separation->sampled, separation->other};

  if (!(Tilt(separation, range[0]) * Tilt(separation, range[1]) < 0)) return ArcPoint(arcs[0], s);
  const double parallel = Root(Tilt, separation, range[0], range[1]);
  if (fabs(Distance(separation, parallel)) > slack) return ArcPoint(arcs[0], s);
  const PetscScalar point = ArcPoint(arcs[0], parallel);
  for (PetscInt i = 0; i < 4; i++) {
    const PetscScalar end = i % 2 ? arcs[i / 2]->end : arcs[i / 2]->start;

    if (Modulus(end - point) < Radius(arcs[0]) / STEPS && IsOn(arcs[1 - i / 2], end, slack)) return end;
  }
  return point;
}

#define NEAR_MISS 0.125 /* in arc radii: a sampled minimum below this may hide a contact; empirical */

static PetscErrorCode AppendCrossings(const Separation *separation, double slack, RealList *points)
{
  const double *distances = separation->distances;
  const Arc *arc = separation->sampled;

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= STEPS; i++) {
    const double own = distances[i], next = distances[PetscMin(STEPS, i + 1)], sign = copysign(1, own),
                 s = (double)i / STEPS;
    double range[2];
    PetscScalar found[2];
    PetscInt count = 0;
    const bool dips = IsLocalMinimum(separation, i, range);

    if (fabs(own) <= slack) {
      if (fmax(fabs(next), fabs(distances[PetscMax(0, i - 1)])) > slack)
        found[count++] = Touch(separation, s, range, slack);
    } else if (own * next < 0 && fabs(next) > slack) found[count++] = Crossing(separation, s, range[1], slack);
    else if (dips && fabs(own) < NEAR_MISS * Radius(arc)) {
      const double deepest = Minimum(separation, sign, range), depth = -sign * Distance(separation, deepest);

      if (fabs(depth) <= slack) found[count++] = Touch(separation, deepest, range, slack);
      for (; depth > slack && count < 2; count++)
        found[count] = Crossing(separation, count ? deepest : range[0], count ? range[1] : deepest, slack);
    }
    for (PetscInt j = 0; j < count; j++) PetscCall(AppendIfOn(separation->other, found[j], slack, points));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ArcContacts(const Arc *arc, const Arc *other, double slack, RealList *points)
{
  const PetscScalar across = conj(arc->end - arc->start) / Modulus(arc->end - arc->start);
  const double before = cimag((other->start - arc->start) * across), after = cimag((other->end - arc->start) * across);

  PetscFunctionBegin;
  if (AreApart(arc, other, slack)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AppendIfOn(arc, other->start, slack, points));
  PetscCall(AppendIfOn(arc, other->end, slack, points));
  if (!ArcIsStraight(arc) || !ArcIsStraight(other)) {
    const Separation separation = SampleSeparation(arc, other, true);

    PetscCall(AppendCrossings(&separation, slack, points));
  } else if (before * after < 0 && fmin(fabs(before), fabs(after)) > slack)
    PetscCall(AppendIfOn(arc, ArcPoint(other, before / (before - after)), slack, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unit tangent, and the curvature as a vector toward its centre. */
static PetscScalar Frame(const Arc *arc, double s, PetscScalar *curvature)
{
  const PetscScalar tangent = ArcSlope(arc, s) / Modulus(ArcSlope(arc, s));

  *curvature = I * tangent * ArcCurvature(arc, s);
  return tangent;
}

#define MOST_SKEW 0.1 /* the most offset along a gap between its two nearest points, over its width */

PetscErrorCode ArcGaps(const Arc *one, const Arc *other, Gaps *gaps)
{
  double range[2];

  PetscFunctionBegin;
  if (ArcIsStraight(one) && ArcIsStraight(other)) PetscFunctionReturn(PETSC_SUCCESS);
  if (AreApart(one, other, fmin(Radius(one), Radius(other)))) PetscFunctionReturn(PETSC_SUCCESS);
  const Separation separation = SampleSeparation(one, other, false);
  for (PetscInt i = 0; i <= STEPS; i++) {
    if (!IsLocalMinimum(&separation, i, range)) continue;
    const double s = Minimum(&separation, 1, range),
                 nearest = ArcNearest(separation.other, ArcPoint(separation.sampled, s));
    const PetscScalar point = ArcPoint(separation.sampled, s), offset = ArcPoint(separation.other, nearest) - point;
    PetscScalar curvatures[2];
    const PetscScalar tangent = Frame(separation.sampled, s, &curvatures[0]);
    const PetscScalar turn = Frame(separation.other, nearest, &curvatures[1]) / tangent;
    const Gap gap = {point + offset / 2, Modulus(offset), Modulus(curvatures[1] - curvatures[0]), {0}};

    if (fabs(cimag(turn)) > PARALLEL || fabs(creal(offset / tangent)) > MOST_SKEW * gap.width) continue;
    if (gap.curvature > 0 && gap.width * gap.curvature < NARROW) Append(gaps->gaps, gaps->count, gap);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
