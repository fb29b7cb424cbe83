/* Samples an offset's clearance from one obstacle at a time, and cuts it where that changes sign. */
#include "trimming.h"
#include "base/list.h"

#define LAST (ARC_TERMS - 1) /* the number of the last sample */

typedef struct {
  double (*value)(const void *context, double s);
  const void *context;
} Function;

static double Value(Function function, double s)
{
  return function.value(function.context, s);
}

/* The s at which the function times `sign` is least, by golden-section search. */
static double Minimum(Function function, double sign, double low, double high)
{
  const double share = (sqrt(5) - 1) / 2;
  double inner = low + share * (high - low), least = sign * Value(function, inner);

  while (fabs(high - low) > ARC_EXTREMUM_WIDTH) {
    const double trial = inner + (1 - share) * (low - inner), value = sign * Value(function, trial);

    if (value < least) {
      high = inner;
      inner = trial;
      least = value;
    } else {
      low = high;
      high = trial;
    }
  }
  return inner;
}

static double Curvature(const void *arc, double s)
{
  return ArcCurvature(arc, s);
}

static PetscErrorCode AddObstacle(Obstacles *obstacles, Arc arc)
{
  Obstacle obstacle = {
      arc, (arc.start + arc.end) / 2, Modulus(arc.end - arc.start) / 2 + 2 * ArcBulge(&arc, 1), {0}, {0}};

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= LAST; j++) {
    obstacle.points[j] = ArcPoint(&arc, ArcSamplePlace(j));
    obstacle.slopes[j] = ArcSlope(&arc, ArcSamplePlace(j));
  }
  Append(obstacles->all, obstacles->count, obstacle);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define LEAST_PEAK 1e-6 /* of the curvature, relative to it: a lower one is rounding on a circle */

/* An arc is cut at the bottom of each hollow. A point over a hollow has a nearest point on both sides of it, and those
   may be too close together for the samples to part. */
PetscErrorCode ObstaclesAdd(Obstacles *obstacles, const Arc *arc)
{
  double curvatures[ARC_TERMS] = {0}, done = 0;

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= LAST && !ArcIsStraight(arc); j++) curvatures[j] = ArcCurvature(arc, ArcSamplePlace(j));
  for (PetscInt j = 1; j < LAST; j++) {
    const double own = curvatures[j], before = curvatures[j - 1], after = curvatures[j + 1];

    if (own <= 0 || own <= before || own < after || own - fmin(before, after) < LEAST_PEAK * own) continue;
    const double bottom = Minimum((Function){Curvature, arc}, -1, ArcSamplePlace(j - 1), ArcSamplePlace(j + 1));
    PetscCall(AddObstacle(obstacles, ArcPart(arc, done, bottom)));
    done = bottom;
  }
  PetscCall(AddObstacle(obstacles, done > 0 ? ArcPart(arc, done, 1) : *arc));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define MOST_SECANTS 40
#define FOOT_WIDTH 1e-10 /* in s. The distance errs by about its square */

/* The least distance between two values of s, at which (z - point) . z' is negative and positive. It finds the zero of
   that by the Illinois method. */
static double DistanceToFoot(const Arc *arc, PetscScalar point, double s[2], double rates[2])
{
  PetscScalar away = 0;

  for (PetscInt i = 0; i < MOST_SECANTS; i++) {
    const double step = (s[0] - s[1]) * rates[1] / (rates[1] - rates[0]), next = s[1] + step;

    away = ArcPoint(arc, next) - point;
    if (fabs(step) < FOOT_WIDTH) break;
    const double rate = Dot(away, ArcSlope(arc, next));
    const bool passed = (rate < 0) != (rates[1] < 0);
    s[0] = passed ? s[1] : s[0];
    rates[0] = passed ? rates[1] : rates[0] / 2;
    s[1] = next;
    rates[1] = rate;
  }
  return Modulus(away);
}

/* Unlike ArcNearest(), this holds at any distance. */
static double Distance(const Obstacle *obstacle, PetscScalar point)
{
  const Arc *arc = &obstacle->arc;

  if (ArcIsStraight(arc)) return DistanceToSegment(point, (const PetscScalar[]){arc->start, arc->end});
  double least = fmin(Modulus(arc->start - point), Modulus(arc->end - point)), before = 0;
  for (PetscInt j = 0; j <= LAST; j++) {
    const double rate = Dot(obstacle->points[j] - point, obstacle->slopes[j]);

    if (before < 0 && rate >= 0)
      least = fmin(least, DistanceToFoot(arc, point, (double[]){ArcSamplePlace(j - 1), ArcSamplePlace(j)},
                                         (double[]){before, rate}));
    before = rate;
  }
  return least;
}

typedef struct {
  const Offset *offset;
  double d, rounding;
  const Obstacle *obstacle;
} Trimming;

static double Clearance(const void *context, double s)
{
  const Trimming *trimming = context;

  return Distance(trimming->obstacle, OffsetPoint(trimming->offset, trimming->d, s)) - trimming->d + trimming->rounding;
}

/* It is negative where the offset runs backward, over a hollow whose radius is below d. */
static double Progress(const void *context, double s)
{
  const Trimming *trimming = context;

  return 1 - trimming->d * ArcCurvature(trimming->offset->arc, s);
}

/* The last s before the function turns negative, between one at which it is not and one at which it is. */
static double Root(Function function, double inside, double outside)
{
  while (fabs(outside - inside) > 4 * DBL_EPSILON)
    *(Value(function, (inside + outside) / 2) >= 0 ? &inside : &outside) = (inside + outside) / 2;
  return inside;
}

/* Whether sample j is nearer to 0 than its neighbours, and so near that the function may change sign between them. */
static bool MayHideRoots(const double values[], PetscInt j)
{
  const double own = values[j], sign = own < 0 ? -1 : 1;
  double rise = 0;

  for (PetscInt i = PetscMax(0, j - 2); i <= PetscMin(LAST, j + 2); i++) {
    if (PetscAbsInt(i - j) == 1 && sign * (values[i] - own) < 0) return false;
    rise = fmax(rise, sign * (values[i] - own));
  }
  return fabs(own) < rise;
}

/* Appends the values of s, in no order, at which the function changes sign within a range. */
static PetscErrorCode FindRoots(Function function, double from, double to, RealList *roots)
{
  double s[ARC_TERMS], values[ARC_TERMS];

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= LAST; j++) {
    s[j] = j == LAST ? to : from + (to - from) * ArcSamplePlace(j);
    values[j] = Value(function, s[j]);
  }
  for (PetscInt j = 0; j <= LAST; j++) {
    const bool negative = values[j] < 0;
    const double beside[] = {s[PetscMax(0, j - 1)], s[PetscMin(LAST, j + 1)]};

    if (j < LAST && negative != (values[j + 1] < 0))
      Append(roots->values, roots->count, Root(function, s[j + negative], s[j + !negative]));
    if (!MayHideRoots(values, j)) continue;
    const double turn = Minimum(function, negative ? -1 : 1, beside[0], beside[1]);
    for (PetscInt i = 0; i < 2 && negative != (Value(function, turn) < 0); i++)
      Append(roots->values, roots->count, negative ? Root(function, turn, beside[i]) : Root(function, beside[i], turn));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `ranges` holds pairs of s. This keeps their parts in which the function is not negative, as it can be only `within`
   two values. */
static PetscErrorCode KeepPositive(Function function, const double within[2], RealList *ranges)
{
  Owned(RealListDestroy) RealList given = *ranges, cuts = {0};

  PetscFunctionBegin;
  *ranges = (RealList){0};
  for (const double *range = given.values; range < given.values + given.count; range += 2) {
    const double from = fmax(range[0], within[0]), to = fmin(range[1], within[1]);
    bool joins = false;

    cuts.count = 0;
    for (PetscInt end = 0; end < 2; end++) Append(cuts.values, cuts.count, range[end]);
    if (from < to) PetscCall(FindRoots(function, from, to, &cuts));
    qsort(cuts.values, cuts.count, sizeof *cuts.values, CompareReals);
    for (const double *cut = cuts.values; cut + 1 < cuts.values + cuts.count; cut++) {
      if (cut[0] == cut[1]) continue;
      const bool kept = from >= to || Value(function, (cut[0] + cut[1]) / 2) >= 0;

      if (kept && joins) ranges->values[ranges->count - 1] = cut[1];
      else if (kept) PetscCall(AppendPoint(ranges, CMPLX(cut[0], cut[1])));
      joins = kept;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The radius of a disc that holds the offset. */
static double Enclose(const Offset *offset, double d, PetscScalar *centre)
{
  const double from = offset->range[0], width = offset->range[1] - from;
  PetscScalar before = OffsetPoint(offset, d, from);
  double radius = 0;

  *centre = OffsetPoint(offset, d, from + width / 2);
  for (PetscInt j = 1; j <= LAST; j++) {
    const PetscScalar point = OffsetPoint(offset, d, from + width * j / LAST);

    radius = fmax(radius, Modulus(point - *centre) + Modulus(point - before));
    before = point;
  }
  return radius;
}

/* A straight offset may be far longer than the obstacle, and is sampled only where it passes that. */
static void FindReach(const Trimming *trimming, double within[2])
{
  const Arc *arc = trimming->offset->arc;

  if (!OffsetIsStraight(trimming->offset)) return;
  const double middle = creal((trimming->obstacle->centre - arc->start) / (arc->end - arc->start)),
               half = (trimming->obstacle->radius + 2 * trimming->d) / Modulus(arc->end - arc->start);
  within[0] = middle - half;
  within[1] = middle + half;
}

PetscErrorCode OffsetTrim(const Offset *offset, double d, const Obstacles *obstacles, double rounding, Offsets *kept)
{
  Trimming trimming = {offset, d, rounding, NULL};
  Owned(RealListDestroy) RealList ranges = {0};
  double within[2] = {0, 1};
  PetscScalar centre;
  const double radius = Enclose(offset, d, &centre);

  PetscFunctionBegin;
  PetscCall(AppendPoint(&ranges, CMPLX(offset->range[0], offset->range[1])));
  if (offset->arc && !ArcIsStraight(offset->arc))
    PetscCall(KeepPositive((Function){Progress, &trimming}, within, &ranges));
  for (const Obstacle *obstacle = obstacles->all; obstacle < obstacles->all + obstacles->count && ranges.count;
       obstacle++) {
    if (fabs(creal(obstacle->centre - centre)) > obstacle->radius + radius + d ||
        Distance(obstacle, centre) > radius + d)
      continue;
    trimming.obstacle = obstacle;
    FindReach(&trimming, within);
    PetscCall(KeepPositive((Function){Clearance, &trimming}, within, &ranges));
  }
  for (PetscInt i = 0; i < ranges.count; i += 2) {
    Offset part = *offset;

    memcpy(part.range, &ranges.values[i], sizeof part.range);
    Append(kept->all, kept->count, part);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
