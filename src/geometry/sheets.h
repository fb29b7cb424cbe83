/* Lays the sheets on painted edges. */
#pragma once
#include "painting.h"

/* Cuts the edges from `first` on where a sheet ends, and gives those that carry one its law. */
PetscErrorCode PartsLaySheets(const Parts *parts, const PaintRange *range, PetscInt first, Edges *edges);
