/* Fits a pocket to each fin. */
#include "pockets.h"
#include "base/refusal.h"
#include "contact.h"

#define WIDEST_POCKET 0.3137  /* of the fin's length; any number will do that is far from simple fractions */
#define MOST_HALVINGS 16      /* of that width */
#define POCKET_CLEARANCE 1.75 /* a triangle this many times as wide must be free; empirical */

/* What a pocket must keep clear of, besides the bodies. */
typedef struct {
  Arrangement *side;
  Body walls[2]; /* the tile, and the curve that replaces some of its copies. They borrow the surface's arcs */
  RealList sources;
  double period, slack;
} Site;

/* Clockwise, with the apex to the right of the line from the first corner to the second. */
static void MakeTriangle(Fin fin, double width, PetscScalar corners[4])
{
  corners[0] = corners[3] = width > 0 ? fin.foot : fin.tip;
  corners[1] = width > 0 ? fin.tip : fin.foot;
  corners[2] = (fin.foot + fin.tip) / 2 - I * width * (fin.tip - fin.foot);
}

/* Whether a point is in or on the triangle, other than at an end of the fin. */
static bool Holds(const PetscScalar corners[4], PetscScalar point, double slack)
{
  bool inside = true, on = false;

  for (PetscInt i = 0; i < 3; i++) {
    inside &= cimag((point - corners[i]) * conj(corners[i + 1] - corners[i])) < 0;
    on |= DistanceToSegment(point, corners + i) <= slack;
  }
  return (inside || on) && fmin(Modulus(point - corners[0]), Modulus(point - corners[1])) > slack;
}

static PetscErrorCode CurveEnters(const Curve *curve, const PetscScalar corners[4], double slack, bool *enters)
{
  Owned(RealListDestroy) RealList points = {0};
  const double left = fmin(fmin(creal(corners[0]), creal(corners[1])), creal(corners[2])) - slack,
               right = fmax(fmax(creal(corners[0]), creal(corners[1])), creal(corners[2])) + slack;
  PetscScalar normal;

  PetscFunctionBegin;
  for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++) {
    if (fmax(creal(arc->start), creal(arc->end)) < left || fmin(creal(arc->start), creal(arc->end)) > right) continue;
    for (PetscInt i = 0; i < 3; i++) {
      const Arc line = ArcLine(corners[i], corners[i + 1]);

      PetscCall(AppendPoint(&points, ArcPoint(arc, i / 2.0)));
      PetscCall(ArcContacts(&line, arc, slack, &points));
    }
  }
  for (PetscInt i = 0; i < PointCount(points); i++) *enters |= Holds(corners, PointAt(points, i), slack);
  *enters |= CurveStart(curve) == CurveEnd(curve) && CurveLocate(curve, corners[2], slack, &normal) == BELOW_CURVE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `enters` if some copy of the other enters some copy of a triangle on the pocket's fin. */
static PetscErrorCode BodyEnters(const Site *site, const Body *pocket, const PetscScalar corners[4], const Body *other,
                                 bool *enters)
{
  const double T = site->period, reach = Modulus(corners[1] - corners[0]) + site->slack;
  const double from = creal(corners[0] - other->high) - reach, to = creal(corners[0] - other->low) + reach;
  const bool repeats = pocket->periodic || other->periodic;

  PetscFunctionBegin;
  if (!other->outline.count || (!repeats && (from > 0 || to < 0))) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt copy = repeats ? (PetscInt)ceil(from / T) : 0; copy <= (repeats ? to / T : 0) && !*enters; copy++) {
    PetscScalar moved[4];

    if (other == pocket && !copy) continue;
    if (pocket->periodic != other->periodic &&
        !(BodyIsPresent(pocket, -copy, true) && BodyIsPresent(other, copy, true)))
      continue;
    for (PetscInt i = 0; i < 4; i++) moved[i] = corners[i] - copy * T;
    PetscCall(CurveEnters(&other->outline, moved, site->slack, enters));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode IsTaken(const Site *site, const Body *pocket, const PetscScalar corners[4], bool *taken)
{
  PetscFunctionBegin;
  *taken = false;
  for (PetscInt i = 0; i < PointCount(site->sources); i++) {
    const PetscScalar source = PointAt(site->sources, i);
    const double copy = pocket->periodic ? round(creal(source - corners[2]) / site->period) : 0;

    *taken |= fabs(copy) < FARTHEST_TILE && BodyIsPresent(pocket, (PetscInt)copy, true) &&
              Holds(corners, source - copy * site->period, site->slack);
  }
  for (PetscInt i = 0; i < 2; i++) PetscCall(BodyEnters(site, pocket, corners, &site->walls[i], taken));
  for (PetscInt i = 0; i < site->side->bodyCount; i++)
    PetscCall(BodyEnters(site, pocket, corners, &site->side->bodies[i], taken));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the widest triangle that is free, on either face. */
static PetscErrorCode Fit(const Site *site, const char *prefix, Body *pocket)
{
  const Fin fin = {CurveStart(&pocket->outline), CurveEnd(&pocket->outline)};
  PetscScalar corners[4];
  double width = 0;
  bool taken = true;

  PetscFunctionBegin;
  for (int i = 0; i < 2 * MOST_HALVINGS && taken; i++) {
    width = ldexp(i % 2 ? -WIDEST_POCKET : WIDEST_POCKET, -(i / 2));
    MakeTriangle(fin, POCKET_CLEARANCE * width, corners);
    PetscCall(IsTaken(site, pocket, corners, &taken));
  }
  CheckInput(!taken,
             "-%s%s: the fin from (%g, %g) to (%g, %g) touches a body, a source or another part of the curve; move "
             "them apart, or give the fin a thickness",
             prefix, pocket->periodic ? "surface_type" : "defect_type", creal(fin.foot), cimag(fin.foot),
             creal(fin.tip), cimag(fin.tip));
  MakeTriangle(fin, width, corners);
  PetscCall(CurveDestroy(&pocket->outline));
  PetscCall(CurveAppendPolyline(&pocket->outline, LENGTH(corners), corners));
  CurveBounds(&pocket->outline, &pocket->low, &pocket->high);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool HasFin(const Fins *fins, Fin fin, double shift, double slack)
{
  for (const Fin *own = fins->all; own < fins->all + fins->count; own++)
    if (fmax(Modulus(own->foot - fin.foot - shift), Modulus(own->tip - fin.tip - shift)) <= slack) return true;
  return false;
}

/* Until a pocket is fitted, its outline is only its fin. */
static PetscErrorCode AddFin(Arrangement *side, Body pocket, Fin fin)
{
  PetscFunctionBegin;
  PetscCall(CurveAppend(&pocket.outline, ArcLine(fin.foot, fin.tip)));
  CurveBounds(&pocket.outline, &pocket.low, &pocket.high);
  PetscCall(PetscRealloc((side->bodyCount + 1) * sizeof pocket, &side->bodies));
  side->bodies[side->bodyCount++] = pocket;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Among the tiles that the defect touches, a fin that is as it was stays a copy of the periodic one. */
static PetscErrorCode AddFins(Arrangement *side, Body like, double slack)
{
  const Surface *surface = &side->interfaces->surface;
  const Fins *periodic = &surface->fins[0], *local = &surface->fins[1];

  PetscFunctionBegin;
  for (const Fin *fin = periodic->all; fin < periodic->all + periodic->count; fin++) {
    Body pocket = like;

    pocket.periodic = true;
    for (PetscInt j = surface->first; surface->hasDefect && j <= surface->last; j++)
      if (!HasFin(local, *fin, j * surface->period, slack)) Append(pocket.missing.values, pocket.missing.count, j);
    PetscCall(AddFin(side, pocket, *fin));
  }
  for (const Fin *fin = local->all; fin < local->all + local->count; fin++) {
    bool isCopy = false;

    for (PetscInt j = surface->first; j <= surface->last; j++)
      isCopy |= HasFin(periodic, *fin, -j * surface->period, slack);
    if (!isCopy) PetscCall(AddFin(side, like, *fin));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ArrangementAddPockets(Arrangement *side, Body like, RealList sources, const char *prefix)
{
  const Surface *surface = &side->interfaces->surface;
  const PetscInt first = side->bodyCount;
  Owned(RealListDestroy) RealList replaced = {0};

  PetscFunctionBegin;
  for (PetscInt j = surface->first; surface->hasDefect && j <= surface->last; j++)
    Append(replaced.values, replaced.count, j);
  Site site = {side,
               {{surface->tile, .periodic = true, .missing = replaced}, {.outline = surface->spliced}},
               sources,
               surface->period,
               CLOSING_SLACK * surface->period + SurfaceFinSlack(surface)};

  for (PetscInt i = 0; i <= surface->hasDefect; i++)
    CurveBounds(&site.walls[i].outline, &site.walls[i].low, &site.walls[i].high);
  like.isPocket = true;
  PetscCall(AddFins(side, like, SurfaceFinSlack(surface)));
  for (PetscInt i = first; i < side->bodyCount; i++) PetscCall(Fit(&site, prefix, &side->bodies[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
