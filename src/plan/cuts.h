/* Cuts a reference cell along straight lines, which are all upright or all level. */
#pragma once
#include "plan.h"

typedef struct {
  bool upright;
  RealList places; /* ascending: the x1 of each cut if they are upright, and otherwise its x2 */
} Cuts;

/* Whether a cut would meet some panels, and cross each of them steeply and away from any corner. */
bool CutIsClean(const Outline *outline, bool upright, double place);

/* Makes the sliced copy of an outline, with clean cuts. An upright one must stand between two panels of each ceiling.
   A cut becomes an interface between two copies of a medium: see Slicing. Destroy the copy after a failure too. */
PetscErrorCode OutlineCut(const Plan *plan, const Singularities *near, const Outline *whole, Cuts cuts,
                          Outline *sliced);
