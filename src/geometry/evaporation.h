/* Vertical growth: each film's face is what is seen of the structure from straight above, moved up. */
#pragma once
#include "films.h"

/* Appends the coated structure's edges that belong to the range. */
PetscErrorCode GrowVertically(const Uncoated *uncoated, const Coating *coating, const PaintRange *range, Edges *edges);
