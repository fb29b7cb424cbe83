/* Slabs: bands of flat layers that the reference problem leaves out of its cell. A slab is diagonal in the harmonics,
   so its cost does not depend on its thickness. The cell ends on its two faces, as it does on a ceiling. */
#pragma once
#include "plan.h"

/* Finds those that are worth leaving out, and raises the plan's `harmonic` for them. It needs the absorbers. */
PetscErrorCode PlanFindSlabs(const Problem *problem, Plan *plan);
double PlanSlabThickness(const Plan *plan); /* of all together */

/* Takes the slabs out of a wall's section. */
PetscErrorCode SectionRemoveSlabs(const Plan *plan, Edges *section);
/* Takes their interfaces out of the reference cell. Their faces, each slab's top and then its bottom, follow the lower
   ceiling in BORDER_BASE, and all of these lines have one mesh. */
PetscErrorCode ReferenceRemoveSlabs(const Plan *plan, Outline *outline);
