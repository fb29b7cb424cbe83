/* Slices: a long or a tall reference cell is cut across, so that each region's equations hold only the unknowns near
   it. The cost is then in proportion to the length or the height. The cuts are interfaces like any other, and no slice
   is solved for a Neumann-to-Dirichlet map, so they add no resonances. */
#pragma once
#include "plan.h"

/* Brings the ceiling of a long period near to the structure, since each cut must reach it. */
void PlanLowerCeiling(const Problem *problem, Plan *plan, PetscInt half);

/* Takes the slabs out of the meshed reference cell, slices it if that saves time, and estimates the memory again. */
PetscErrorCode PlanDivideReference(const Problem *problem, Plan *plan);
