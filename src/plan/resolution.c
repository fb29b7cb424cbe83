/* From the tolerance to the accuracy that each level aims for. */
#include "resolution.h"

/* Level 0 aims at exp(-FIRST_MARGIN) tol^FIRST_POWER. A field is more accurate than its densities, and the more so the
   higher their order, so the power is below 1. The three are empirical: with them, most of the survey's problems need
   no refinement. */
#define FIRST_MARGIN 1.5
#define FIRST_POWER 0.87
#define FEWEST_NEPERS 7.0

#define BORNE_AMPLIFICATION 10 /* of the mesh's error by a coupling, which the margin covers; empirical */

/* The orders are averages of the field, and far more accurate than it is near a corner. So where nothing else is
   wanted, and only to a few digits, all levels but the finest are loose: they spend less on corners and harmonics. The
   first two also aim lower and lie closer together, and each later one aims as the usual level before it does. They may
   need a third level, which a long period cannot afford. All are empirical. */
#define TIGHT_TOLERANCE 1e-6 /* from which no level is loose */
#define LOOSE_SAVING 2.5     /* nepers */
#define FEWEST_LOOSE_NEPERS 5.0
#define LOOSE_STEP 2.0 /* from level 0 to level 1 */

#define GEOMETRY_SHARE 0.1 /* of a level's error that is left to the surface's position */

static double FirstNepers(const Problem *problem)
{
  return FIRST_MARGIN +
         log(fmax(1, problem->amplification / BORNE_AMPLIFICATION) * fmax(1, problem->rateAmplification)) -
         FIRST_POWER * log(problem->tolerance);
}

Resolution ResolutionAt(const Problem *problem, PetscInt level, bool followsUser)
{
  /* In LEVEL_STEPs from level 0. The later steps are longer, to reach rounding from any start. */
  static const double steps[FINEST_LEVEL + 2] = {0, 1, 2, 3.5, 5.5, 8, 9};
  const double first = Clamp(FirstNepers(problem), FEWEST_NEPERS, MOST_NEPERS - 2 * LEVEL_STEP);

  return (Resolution){
      .nepers = fmin(first + steps[level] * LEVEL_STEP, MOST_NEPERS), .level = level, .followsUser = followsUser};
}

Resolution ResolutionLoosened(const Problem *problem, Resolution resolution, bool feedsFit)
{
  const PetscInt level = resolution.level;
  const double first = feedsFit ? fmax(FEWEST_NEPERS, FirstNepers(problem))
                                : fmax(FEWEST_LOOSE_NEPERS, FirstNepers(problem) - LOOSE_SAVING);

  if (problem->tolerance <= TIGHT_TOLERANCE || level >= FINEST_LEVEL) return resolution;
  if (problem->left.period >= LONG_PERIOD * Wavelength(problem)) return resolution;
  resolution.loose = true;
  resolution.nepers =
      level < 2 ? fmin(resolution.nepers, first + level * LOOSE_STEP) : ResolutionAt(problem, level - 1, false).nepers;
  return resolution;
}

double ResolutionPrecision(const Problem *problem, Resolution resolution)
{
  return GEOMETRY_SHARE * exp(-resolution.nepers) * fmin(1 / Wavenumber(problem), problem->left.period);
}
