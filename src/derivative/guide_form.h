/* The form over all the cells of a guide, from its second on. */
#pragma once
#include "guide_basis.h"

/* Adds it to a block that has a row for each column of w, and a column for each change of u. Collective. */
PetscErrorCode GuideFormAdd(const GuideBasis *basis, const Solution *w, const Solution *u, Block forms);
