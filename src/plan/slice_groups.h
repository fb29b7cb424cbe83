/* Gathers the unknowns of a sliced cell into groups, and counts the cost of eliminating those. */
#pragma once
#include "plan.h"

/* Fills in a slicing whose `count` and `segments` are set. Its cost is infinite if there are too many groups. */
PetscErrorCode SlicingGroup(const Plan *plan, const Outline *outline, Slicing *slicing);
