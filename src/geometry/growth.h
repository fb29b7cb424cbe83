/* Normal growth. The outer face of the films whose thicknesses add up to d is the boundary of the set within d of all
   that is not cover, but for the voids that an earlier film has closed. */
#pragma once
#include "films.h"

/* Appends the coated structure's edges that belong to the range. */
PetscErrorCode GrowNormally(const Uncoated *uncoated, const Coating *coating, const PaintRange *range, Edges *edges);
