/* Divides the window into parts that one mesh serves each. */
#pragma once
#include "problem/layout.h"
#include "region.h"

/* Appends the real k0 that bound the parts, ascending. Refuses a window in which a model has an obstacle. */
PetscErrorCode WindowDivide(const Problem *problem, const Structure *structure, RealList *cuts);

/* The region that is searched between two cuts. */
Region RegionOfPart(Window window, double from, double to);
