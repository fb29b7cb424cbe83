/* Chooses the order in which the regions of a sliced cell are merged: see numerics/dissection.h. */
#pragma once
#include "plan.h"

/* Sets the steps and the cost of a slicing whose `count` and `segments` are set. */
PetscErrorCode SlicingChooseMerges(const Plan *plan, const Outline *outline, Slicing *slicing);
