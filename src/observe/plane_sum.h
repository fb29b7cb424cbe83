/* Sums of plane waves at the points beyond one ceiling. Points that share an x1 or an x2, as a grid's do, share their
   exponentials. */
#pragma once
#include "plan/plan.h"

typedef struct {
  PetscInt half;
  double ceiling;
  PetscInt count, *indices, *places[2]; /* of each point: among all, and in the two lists */
  RealList lines[2];                    /* their distinct x1, and their distinct distances out from the ceiling */
  Block fields[3];                      /* that it adds to, at all points: u, and its gradient if that has rows */
} PlaneSum;

PetscErrorCode PlaneSumCreate(const Plan *plan, PetscInt half, const PetscScalar points[], const Block fields[3],
                              PlaneSum *sum);
PetscErrorCode PlaneSumDestroy(PlaneSum *sum);
/* From the point of the ceiling at this x1 to the farthest of them. */
double PlaneSumDistance(const PlaneSum *sum, double x1);

/* Adds exp(i (alpha (x1 - origin) + beta out)) times the amplitudes, waves by columns, to the columns from `first` on.
 */
PetscErrorCode PlaneSumAdd(const PlaneSum *sum, double origin, const double alphas[], const PetscScalar betas[],
                           Block amplitudes, PetscInt first);
