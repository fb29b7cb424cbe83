/* Fits a curved side about its own start, so that a small one far from the origin keeps its digits. */
#include "legs.h"
#include "fit.h"

static PetscErrorCode LegPoint(const void *leg, double t, PetscScalar *z)
{
  *z = LegOffset(leg, t);
  return PETSC_SUCCESS;
}

PetscErrorCode CurveAppendLeg(Curve *curve, Leg leg, const char *prefix)
{
  Owned(CurveDestroy) Curve own = {0};
  char name[256];
  const Fit fit = {.point = LegPoint, .context = &leg, .name = name};

  PetscFunctionBegin;
  if (leg.bend.kind == BEND_NONE) PetscFunctionReturn(CurveAppend(curve, ArcLine(leg.start, leg.end)));
  snprintf(name, sizeof name, "-%sfile: a curve", prefix);
  PetscCall(CurveAppendFit(&own, &fit, 0, 1));
  CurveMove(&own, leg.start);
  if (own.count) ArcSetEnds(&own.arcs[own.count - 1], own.arcs[own.count - 1].start, leg.end);
  for (PetscInt i = 0; i < own.count; i++) PetscCall(CurveAppend(curve, own.arcs[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
