/* The sources by which resonances are sought. */
#pragma once
#include "cell/kernel.h"
#include "plan/plan.h"

#define PROBING_SUMS 6 /* a pole of this multiplicity, or a higher one, cannot be counted */

/* Sums of sources with quasi-random amplitudes. The sources lie beside every face of the edges, so each mode is
   excited, however well it is shut in. They are in the row or, with a side of 0 or 1, in that guide's periodic cell. */
#define IN_ROW (-1)
PetscErrorCode ProbingCreate(const Plan *plan, PetscInt side, SourceSums *sums);
PetscErrorCode SourceSumsDestroy(SourceSums *sums);
