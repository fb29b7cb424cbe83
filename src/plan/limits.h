/* The memory that a plan will take. */
#pragma once
#include "plan.h"

/* Both set the plan's gigabytes, and refuse a `required` plan that passes the limit. The first works from lengths
   alone, before any mesh exists. */
PetscErrorCode PlanCheckRoughly(const Problem *problem, Plan *plan, bool required);
PetscErrorCode PlanCheckMemory(const Problem *problem, Plan *plan, bool required);

#define FEW_MESHES 4 /* distinct cells, beyond which the width of the defect is to blame */
#define INCIDENCES_AT_ONCE 128
