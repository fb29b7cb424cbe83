/* Fits a curved side about its own start, so that a small one far from the origin keeps its digits. */
#include "legs.h"
#include "fit.h"

static PetscErrorCode LegPoint(const void *leg, double t, PetscScalar *z)
{
  *z = LegOffset(leg, t);
  return PETSC_SUCCESS;
}

/* These are empirical. */
#define SHORT_HANDLE 0.02 /* of the next control point's distance */
#define NO_HANDLE 1e-6
#define SLOW_PART 0.125   /* in t */
#define SHORTEST_TIP 1e-7 /* in t */
#define TIP_PER_HANDLE 4  /* enough to pass the hook of a handle that points backward */

/* The first two values of t at which arcs end. A cubic with a short handle starts slowly, and that part gets an arc of
   its own, which is straight enough for ArcNearest(). With no handle its curvature is infinite, so a tip is left out,
   which moves the curve by about the square of that t. */
static void FindCuts(const Leg *leg, double cuts[2])
{
  const double handle = leg->bend.kind == BEND_CUBIC ? cabs(leg->bend.a) / cabs(leg->bend.b) : 1;

  cuts[0] = handle < NO_HANDLE ? fmax(SHORTEST_TIP, TIP_PER_HANDLE * handle) : 0;
  cuts[1] = handle < SHORT_HANDLE ? SLOW_PART : 0;
}

PetscErrorCode CurveAppendLeg(Curve *curve, Leg leg, const char *prefix)
{
  Owned(CurveDestroy) Curve own = {0};
  const Leg back = LegReversed(&leg);
  double first[2], last[2];
  char name[256];
  const Fit fit = {.point = LegPoint, .context = &leg, .name = name};

  PetscFunctionBegin;
  if (leg.bend.kind == BEND_NONE) PetscFunctionReturn(CurveAppend(curve, ArcLine(leg.start, leg.end)));
  snprintf(name, sizeof name, "-%sfile: a curve", prefix);
  FindCuts(&leg, first);
  FindCuts(&back, last);
  const double cuts[] = {first[0], first[1], 1 - last[1], 1 - last[0]};
  for (PetscInt i = 1; i < LENGTH(cuts); i++)
    if (cuts[i - 1] < cuts[i]) PetscCall(CurveAppendFit(&own, &fit, cuts[i - 1], cuts[i]));
  if (!own.count) PetscFunctionReturn(PETSC_SUCCESS);
  CurveMove(&own, leg.start);
  ArcSetEnds(own.arcs, leg.start, own.arcs->end);
  ArcSetEnds(&own.arcs[own.count - 1], own.arcs[own.count - 1].start, leg.end);
  for (PetscInt i = 0; i < own.count; i++) PetscCall(CurveAppend(curve, own.arcs[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
