/* From the tolerance to the accuracy that each level aims for. */
#include "resolution.h"

/* Level 0 aims at exp(-FIRST_MARGIN) tol^FIRST_POWER. A field is more accurate than its densities, and the more so the
   higher their order, so the power is below 1. The three are empirical: with them, most of the survey's problems need
   no refinement. */
#define FIRST_MARGIN 1.5
#define FIRST_POWER 0.87
#define FEWEST_NEPERS 7.0

#define BORNE_AMPLIFICATION 10 /* of the mesh's error by a coupling, which the margin covers; empirical */

#define GEOMETRY_SHARE 0.1 /* of a level's error that is left to the surface's position */

Resolution ResolutionAt(const Problem *problem, PetscInt level, bool followsUser)
{
  /* In LEVEL_STEPs from level 0. The later steps are longer, to reach rounding from any start. */
  static const double steps[FINEST_LEVEL + 2] = {0, 1, 2, 3.5, 5.5, 8, 9};
  const double margin =
      FIRST_MARGIN + log(fmax(1, problem->amplification / BORNE_AMPLIFICATION) * fmax(1, problem->rateAmplification));
  const double first =
      Clamp(margin - FIRST_POWER * log(problem->tolerance), FEWEST_NEPERS, MOST_NEPERS - 2 * LEVEL_STEP);

  return (Resolution){
      .nepers = fmin(first + steps[level] * LEVEL_STEP, MOST_NEPERS), .level = level, .followsUser = followsUser};
}

double ResolutionPrecision(const Problem *problem, Resolution resolution)
{
  return GEOMETRY_SHARE * exp(-resolution.nepers) * fmin(1 / Wavenumber(problem), problem->left.period);
}
