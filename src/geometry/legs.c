/* Fits a curved side about its own start, so that a small one far from the origin keeps its digits. */
#include "legs.h"
#include "fit.h"

static PetscErrorCode LegPoint(const void *leg, double t, PetscScalar *z)
{
  *z = LegOffset(leg, t);
  return PETSC_SUCCESS;
}

/* These are empirical. */
#define SHORT_HANDLE 1e-6 /* of the next control point's distance */
#define SHORTEST_TIP 1e-7 /* in t */
#define TIP_PER_HANDLE 4  /* enough to pass the hook of a handle that points backward */

/* A cubic whose first control point lies on its start has no speed there, and infinite curvature. This is the range of
   t to leave out, which moves the curve by about its square. */
static double Tip(const Leg *leg)
{
  const double handle = cabs(leg->bend.a) / cabs(leg->bend.b);

  return leg->bend.kind == BEND_CUBIC && handle < SHORT_HANDLE ? fmax(SHORTEST_TIP, TIP_PER_HANDLE * handle) : 0;
}

PetscErrorCode CurveAppendLeg(Curve *curve, Leg leg, const char *prefix)
{
  Owned(CurveDestroy) Curve own = {0};
  const Leg back = LegReversed(&leg);
  char name[256];
  const Fit fit = {.point = LegPoint, .context = &leg, .name = name};

  PetscFunctionBegin;
  if (leg.bend.kind == BEND_NONE) PetscFunctionReturn(CurveAppend(curve, ArcLine(leg.start, leg.end)));
  snprintf(name, sizeof name, "-%sfile: a curve", prefix);
  PetscCall(CurveAppendFit(&own, &fit, Tip(&leg), 1 - Tip(&back)));
  if (!own.count) PetscFunctionReturn(PETSC_SUCCESS);
  CurveMove(&own, leg.start);
  ArcSetEnds(own.arcs, leg.start, own.arcs->end);
  ArcSetEnds(&own.arcs[own.count - 1], own.arcs[own.count - 1].start, leg.end);
  for (PetscInt i = 0; i < own.count; i++) PetscCall(CurveAppend(curve, own.arcs[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
