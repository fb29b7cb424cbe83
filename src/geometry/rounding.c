/* A fillet's centre is where the two sides cross, once each is moved by the radius along its normal. */
#include "rounding.h"
#include "fit.h"

#define MOST_NEWTON_STEPS 30
#define SHORTEST_FILLET 1e-9 /* of the coordinates' size; a corner that is too slight for that stays */
#define BISECTIONS 40        /* in the search for the largest radius */
#define LONGEST_REACH 100    /* in radii, that is provided for beside a defect */

/* Each corner has the outer radius, but for those with x1 in [from, to]. */
typedef struct {
  double outer, inner;
  double from, to;
  double shown[2];         /* beyond which those have none */
  const char *prefixes[2]; /* of the options for the two radii */
} Radii;

typedef struct {
  Place ends[2];
  PetscScalar tangent; /* at its start */
  double radius;       /* negative if it turns right */
} Fillet;

typedef struct {
  Curve curve;
  PetscInt *starts; /* for each sharp arc, the first rounded one that follows its start and any fillet there */
  bool fits;
  PetscScalar corner; /* the first in which there is no room */
  double left, right; /* the extent of the fillets that have the inner radius */
  double reach;       /* the greatest width of one of those */
} Rounded;

static PetscErrorCode RoundedDestroy(Rounded *rounded)
{
  FreeArray(&rounded->starts);
  return CurveDestroy(&rounded->curve);
}

static PetscScalar TangentOf(const Curve *curve, Place place)
{
  const PetscScalar slope = ArcSlope(&curve->arcs[place.arc], place.s);

  return slope / Modulus(slope);
}

/* Goes about this far along the curve, but not past a corner or an end. */
static Place Walk(const Curve *curve, Place place, double distance)
{
  const PetscInt way = distance > 0 ? 1 : -1, end = distance > 0;

  for (;; place = (Place){place.arc + way, !end}) {
    const Arc *arc = &curve->arcs[place.arc];
    const double speed = Modulus(ArcSlope(arc, place.s)), room = (end - place.s) * speed;

    if (fabs(distance) <= fabs(room)) return (Place){place.arc, Clamp(place.s + distance / speed, 0, 1)};
    if (place.arc + way < 0 || place.arc + way == curve->count || IsCorner(arc - !end, arc + end))
      return (Place){place.arc, end};
    distance -= room;
  }
}

/* The centre of the circle that touches a place, and its rate with the length along the curve. */
static PetscScalar Centre(const Curve *curve, Place place, double radius, PetscScalar *rate)
{
  *rate = TangentOf(curve, place) * (1 - radius * ArcCurvature(&curve->arcs[place.arc], place.s));
  return CurvePoint(curve, place) + I * radius * TangentOf(curve, place);
}

/* Moves the ends from the corner by Newton's method. It fails if they are stopped by other corners. */
static bool Settle(const Curve *curve, double size, Fillet *fillet)
{
  double miss = INFINITY;

  for (PetscInt step = 0; step < MOST_NEWTON_STEPS; step++) {
    PetscScalar rates[2];
    const PetscScalar gap = Centre(curve, fillet->ends[1], fillet->radius, &rates[1]) -
                            Centre(curve, fillet->ends[0], fillet->radius, &rates[0]);
    const double cross = cimag(conj(rates[0]) * rates[1]);

    miss = Modulus(gap);
    if (miss <= DBL_EPSILON * size || cross == 0) break;
    for (PetscInt end = 0; end < 2; end++)
      fillet->ends[end] = Walk(curve, fillet->ends[end], cimag(conj(gap) * rates[1 - end]) / cross);
  }
  fillet->tangent = TangentOf(curve, fillet->ends[0]);
  return miss <= CLOSING_SLACK * size;
}

/* From the fillet's start, so that a short one keeps its digits. */
static PetscErrorCode FilletPoint(const void *context, double length, PetscScalar *z)
{
  const Fillet *fillet = context;
  const double half = length / (2 * fillet->radius);

  *z = 2 * fillet->radius * sin(half) * fillet->tangent * cexp(I * half);
  return PETSC_SUCCESS;
}

static PetscErrorCode AppendFillet(const Curve *sharp, const Fillet *fillet, Curve *curve)
{
  const Fit fit = {.point = FilletPoint, .context = fillet, .name = "a rounded corner"};
  const double sign = copysign(1, fillet->radius),
               turn = sign * carg(TangentOf(sharp, fillet->ends[1]) / fillet->tangent);
  Owned(CurveDestroy) Curve arc = {0};

  PetscFunctionBegin;
  PetscCall(CurveAppendFit(&arc, &fit, 0, fabs(fillet->radius) * (turn > 0 ? turn : turn + 2 * M_PI)));
  PetscCall(CurveAppendPart(curve, &arc, (Place){0, 0}, CurveLastPlace(&arc), CurvePoint(sharp, fillet->ends[0])));
  Arc *last = &curve->arcs[curve->count - 1];

  ArcSetEnds(last, last->start, CurvePoint(sharp, fillet->ends[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends what is left of the sharp arcs between two places, but for slivers. */
static PetscErrorCode AppendRemains(const Curve *sharp, Place from, Place to, double slack, Rounded *rounded)
{
  PetscFunctionBegin;
  for (PetscInt i = from.arc; i <= to.arc; i++) {
    const Place first = {i, i == from.arc ? from.s : 0}, last = {i, i == to.arc ? to.s : 1};

    if (i > from.arc) rounded->starts[i] = rounded->curve.count;
    if (last.s - first.s == 1 || Modulus(CurvePoint(sharp, last) - CurvePoint(sharp, first)) > slack)
      PetscCall(CurveAppendPart(&rounded->curve, sharp, first, last, 0));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsInner(Radii radii, PetscScalar corner)
{
  return creal(corner) >= radii.from && creal(corner) <= radii.to;
}

static double RadiusAt(Radii radii, PetscScalar corner)
{
  return !IsInner(radii, corner)                                            ? radii.outer
         : creal(corner) > radii.shown[0] && creal(corner) < radii.shown[1] ? radii.inner
                                                                            : 0;
}

static void NoteExtent(const Curve *curve, PetscInt first, Rounded *rounded)
{
  PetscScalar low, high;

  CurveBounds(&(Curve){curve->count - first, curve->arcs + first}, &low, &high);
  rounded->left = fmin(rounded->left, creal(low));
  rounded->right = fmax(rounded->right, creal(high));
  rounded->reach = fmax(rounded->reach, creal(high - low));
}

/* Rounds the corner before the arc `next`, and moves `done` past it. */
static PetscErrorCode AddCorner(const Curve *sharp, PetscInt next, Radii radii, Place *done, Rounded *rounded)
{
  const PetscScalar corner = sharp->arcs[next].start;
  const double turn = carg(TangentOf(sharp, (Place){next, 0}) / TangentOf(sharp, (Place){next - 1, 1}));
  const double radius = RadiusAt(radii, corner), size = Modulus(corner) + radius, slack = 2 * CLOSING_SLACK * size;
  Fillet fillet = {{{next - 1, 1}, {next, 0}}, .radius = copysign(radius, turn)};

  PetscFunctionBegin;
  if (radius * fabs(turn) <= SHORTEST_FILLET * size) PetscFunctionReturn(PETSC_SUCCESS);
  rounded->corner = corner;
  rounded->fits =
      Settle(sharp, size, &fillet) && (done->arc + done->s <= fillet.ends[0].arc + fillet.ends[0].s ||
                                       Modulus(CurvePoint(sharp, *done) - CurvePoint(sharp, fillet.ends[0])) <= slack);
  if (!rounded->fits) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AppendRemains(sharp, *done, fillet.ends[0], slack, rounded));
  const PetscInt first = rounded->curve.count;

  PetscCall(AppendFillet(sharp, &fillet, &rounded->curve));
  if (IsInner(radii, corner)) NoteExtent(&rounded->curve, first, rounded);
  for (PetscInt i = fillet.ends[0].arc + 1; i <= fillet.ends[1].arc; i++) rounded->starts[i] = rounded->curve.count;
  *done = fillet.ends[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces `rounded`. */
static PetscErrorCode Attempt(const Curve *sharp, Radii radii, Rounded *rounded)
{
  Place done = {0, 0};

  PetscFunctionBegin;
  PetscCall(RoundedDestroy(rounded));
  *rounded = (Rounded){.fits = true, .left = radii.from, .right = radii.to};
  PetscCall(PetscCalloc1(sharp->count, &rounded->starts));
  for (PetscInt i = 1; i < sharp->count && rounded->fits; i++)
    if (IsCorner(&sharp->arcs[i - 1], &sharp->arcs[i])) PetscCall(AddCorner(sharp, i, radii, &done, rounded));
  if (rounded->fits) PetscCall(AppendRemains(sharp, done, CurveLastPlace(sharp), 0, rounded));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest inner radius that fits, rounded down to three digits; or 0. */
static PetscErrorCode FindLargest(const Curve *sharp, Radii radii, double *largest)
{
  Owned(RoundedDestroy) Rounded trial = {.fits = false};
  double low = 0, high = radii.inner;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < BISECTIONS; i++) {
    radii.inner = (low + high) / 2;
    PetscCall(Attempt(sharp, radii, &trial));
    *(trial.fits ? &low : &high) = radii.inner;
  }
  const double unit = low > 0 ? pow(10, floor(log10(low)) - 2) : 1;

  *largest = floor(low / unit) * unit;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Round(const Curve *sharp, Radii radii, Rounded *rounded)
{
  double largest = 0;

  PetscFunctionBegin;
  PetscCall(Attempt(sharp, radii, rounded));
  if (rounded->fits) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FindLargest(sharp, radii, &largest));
  CheckInput(largest > 0,
             "beside the defect, -%srounding %g does not fit in the corner at (%g, %g); give a smaller one",
             radii.prefixes[0], radii.outer, creal(rounded->corner), cimag(rounded->corner));
  CheckInput(false, "a radius of %g does not fit in the corner at (%g, %g); give -%srounding %.3g or less", radii.inner,
             creal(rounded->corner), cimag(rounded->corner), radii.prefixes[1], largest);
}

/* Replaces a curve by the rounded arcs from one sharp arc up to another. */
static PetscErrorCode Keep(const Rounded *rounded, PetscInt first, PetscInt end, Curve *curve)
{
  PetscFunctionBegin;
  PetscCall(CurveDestroy(curve));
  PetscCall(CurveAppendPart(curve, &rounded->curve, (Place){rounded->starts[first], 0},
                            (Place){rounded->starts[end] - 1, 1}, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The middle one of three copies has neighbours for all its corners. */
PetscErrorCode RoundPeriod(PeriProfile profile, double radius, double period, Curve *curve)
{
  const PetscInt count = curve->count;
  Owned(CurveDestroy) Curve sharp = {0};
  Owned(RoundedDestroy) Rounded rounded = {.fits = false};

  PetscFunctionBegin;
  if (radius == 0) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt copy = -1; copy <= 1; copy++)
    PetscCall(CurveAppendPart(&sharp, curve, (Place){0, 0}, CurveLastPlace(curve), copy * period));
  PetscCall(
      Round(&sharp, (Radii){0, radius, -INFINITY, INFINITY, {-INFINITY, INFINITY}, {"", Prefix(profile)}}, &rounded));
  PetscCall(Keep(&rounded, count, 2 * count, curve));
  Arc *last = &curve->arcs[curve->count - 1];

  ArcSetEnds(last, last->start, CurveStart(curve) + period);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RoundTile(PeriProfile profile, double radius, Surface *surface)
{
  PetscFunctionBegin;
  PetscCall(RoundPeriod(profile, radius, surface->period, &surface->tile));
  SurfaceMeasureTile(surface);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `sharp` has `extra` tiles of `arcs` arcs on each side of the spliced ones. The period is rounded already. */
static PetscErrorCode RoundSpliced(const Curve *sharp, PetscInt extra, PetscInt arcs, Radii radii, Surface *surface)
{
  const double margin = TILE_CLEARANCE * surface->period + surface->right - surface->left;
  Owned(RoundedDestroy) Rounded rounded = {.fits = false};
  PetscScalar low, high;
  PetscInt first, last;

  PetscFunctionBegin;
  PetscCall(Round(sharp, radii, &rounded));
  SurfaceTileRange(surface, rounded.left - margin, rounded.right + margin, &first, &last);
  const PetscInt before = PetscMin(extra - 1, PetscMax(0, surface->first - first)),
                 after = PetscMin(extra - 1, PetscMax(0, last - surface->last));

  PetscCall(Keep(&rounded, (extra - before) * arcs, sharp->count - (extra - after) * arcs, &surface->spliced));
  surface->first -= before;
  surface->last += after;
  surface->defectLeft = rounded.left;
  surface->defectRight = rounded.right;
  surface->endReach = rounded.reach;
  surface->differs |= radii.inner != radii.outer && rounded.reach + surface->figures[1].corners > 0;
  surface->figures[1].corners = CurveCountCorners(&surface->spliced, radii.from, radii.to);
  CurveBounds(&surface->spliced, &low, &high);
  surface->bottom = fmin(surface->bottom, cimag(low));
  surface->top = fmax(surface->top, cimag(high));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RoundSurface(PeriProfile periodic, PeriProfile defect, const double shown[2], Surface *surface)
{
  const double outer = RoundingOf(periodic, 0), inner = surface->hasDefect ? RoundingOf(defect, outer) : 0;
  const double slack = CLOSING_SLACK * (surface->period + fabs(surface->from) + fabs(surface->to));
  const double size = surface->defectRight - surface->defectLeft + surface->top - surface->bottom;
  const PetscInt arcs = surface->tile.count,
                 extra = 3 + (PetscInt)((fmin(size, LONGEST_REACH * inner) + 2 * (surface->right - surface->left)) /
                                        surface->period);
  const Radii radii = {outer,
                       inner,
                       surface->defectLeft - slack,
                       surface->defectRight + slack,
                       {shown[0] + slack, shown[1] - slack},
                       {Prefix(periodic), Prefix(defect)}};
  Owned(CurveDestroy) Curve sharp = {0};

  PetscFunctionBegin;
  if (outer == 0 && inner == 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (!surface->hasDefect) PetscFunctionReturn(RoundTile(periodic, outer, surface));
  PetscCall(SurfaceAppendTiles(surface, surface->first - extra, surface->first - 1, &sharp));
  PetscCall(CurveAppendPart(&sharp, &surface->spliced, (Place){0, 0}, CurveLastPlace(&surface->spliced), 0));
  PetscCall(SurfaceAppendTiles(surface, surface->last + 1, surface->last + extra, &sharp));
  PetscCall(RoundTile(periodic, outer, surface));
  PetscCall(RoundSpliced(&sharp, extra, arcs, radii, surface));
  /* Less than a period of a grating may have room for a radius that the whole has not. */
  if (surface->grating && surface->to - surface->from < 1.5 * surface->grating->period)
    PetscCall(SurfaceForgetGrating(surface));
  if (surface->grating) PetscCall(RoundTile(defect, inner, surface->grating));
  PetscFunctionReturn(PETSC_SUCCESS);
}
