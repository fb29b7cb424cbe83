/* What each lossy region, wall or sheet absorbs: the power that enters it through its edges. Blocks are parts by
 * incidences. */
#pragma once
#include "row/solution.h"

/* Adds the share of each plane wave's power that each part absorbs, on the structure without its defects. */
void WavesAbsorbed(const Waves *waves, Block shares);

/* Adds the power over all periods. For a plane wave it is the excess over that without the defects. */
PetscErrorCode SolutionAbsorbed(Solution *solution, Block absorbed);
