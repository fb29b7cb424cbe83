/* The memory that a plan will take. */
#pragma once
#include "plan.h"

#define WITH_CHECK 1.6 /* the memory of a solve and its coarser check, over that of the solve alone; empirical */

/* Both set the plan's `gigabytes` and, past the limit, its `largest`. The rough one works from lengths alone, before
   any mesh exists. */
PetscErrorCode PlanEstimateMemoryRoughly(const Problem *problem, Plan *plan);
void PlanEstimateMemory(const Problem *problem, Plan *plan);

#define FEW_MESHES 4 /* distinct cells whose cost is put down to their size; that of more, to the row's length */
#define INCIDENCES_AT_ONCE 128 /* that are solved as one batch, which bounds the memory of the row's solution */
