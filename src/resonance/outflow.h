/* A resonance's outflow: the linear data from which the power that it sends out follows. With a defect those are its
   traces on the far field's contour, and its flux into each guide. Without one they are its harmonics on the
   ceilings. */
#pragma once
#include "observe/results.h"
#include "row/solution.h"

/* A new block, with a column for each of the solution's. */
PetscErrorCode OutflowCreate(Solution *solution, Block *outflow);

/* Collective. Fills the rows POWER_UP, POWER_DOWN and POWER_GUIDED of each column, as if the outflow were that of a
   field under the system's real physics. The row POWER_EMITTED must be in place, to scale the errors. */
PetscErrorCode OutflowPowers(const RowSystem *system, Block outflow, Block powers);
