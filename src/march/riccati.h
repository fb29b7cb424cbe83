/* From a side's lateral map to its marching operator. */
#pragma once
#include "march.h"

/* R and its residual from a side's N. The next wall's value is both N10 f - N11 R f and N+ R f, so that
   R+ = (N11 + N+)^-1 N10, and likewise on the left. */
PetscErrorCode MarchFromLateral(PeriMarch march, PeriSide side, Block lateral, Block marching, double *residual);
/* The same for the side's own N, R and residual. */
PetscErrorCode MarchCompleteSide(PeriMarch march, PeriSide side);
