/* What follows from the problem's structure, whatever the discretisation. */
#pragma once
#include "geometry/structure.h"
#include "problem.h"

/* The interval of x1 that holds the defects and the sources; [0, 0] if there is neither. */
void DisturbedStretch(const Problem *problem, const Structure *structure, double *from, double *to);

static inline double LongestPeriod(const Structure *structure)
{
  return fmax(structure->period, StructureSide(structure, PERI_RIGHT)->period);
}

/* The length by which the distances of walls and sources from singular points and edges are judged. */
static inline double LateralScale(const Problem *problem, const Structure *structure)
{
  return StructureIsStack(structure) ? 2 * M_PI / structure->greatestWavenumber
                                     : fmin(structure->period, Wavelength(problem));
}

/* Whether any result depends on the PMLs. Those of plane waves on a structure without defects do not. */
static inline bool NeedsPML(const Problem *problem, const Structure *structure)
{
  return structure->differs || problem->sources.count || !PlaneWaveCount(problem) || problem->spectrum ||
         WantsModes(problem) || isfinite(problem->clearance);
}

/* The wavenumber beyond which a wave along one tiling may be bound: RadiatingWavenumber(), or that of the lighter half
   space if a screen keeps the wave from the denser. */
double BindingWavenumber(const Structure *structure, const Physics *physics);

/* Whether a layer or a body of a tiling has Re k above that, and so can guide a wave with or without loss. */
bool HasCore(const Structure *structure, const Physics *physics);

/* Whether waves are likely to run along one tiling without any loss. */
bool MayGuide(const Structure *structure, const Physics *physics);

/* Sets the box of a grid that is left to the solver. */
void ChooseGrid(Problem *problem, const Structure *structure);
