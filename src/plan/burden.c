/* Weighs the sizes that the user has given against one another, each in the unknowns that it costs. */
#include "burden.h"
#include "cell/scheme_alpert.h"
#include "geometry/proportions.h"

#define FEW_ARCS 12 /* too few to smooth away */

double PlanClearHeight(const Plan *plan)
{
  return PlanCeiling(plan, ABOVE) - plan->structure.top +
         (PlanHalves(plan) > 1 ? plan->structure.bottom - PlanCeiling(plan, BELOW) : 0);
}

Burden PlanBurden(const Problem *problem, const Plan *plan)
{
  const Structure *structure = &plan->structure;
  const Surface *surface = &structure->parts.sides->interfaces->surface;
  const Stretch stretch = plan->absorbers[ABOVE].stretch;
  const double lambda = 2 * M_PI / structure->fastest,
               waves =
                   (EdgesLength(&structure->tile) + structure->period + structure->top - structure->bottom) / lambda;
  const double arcs =
      fmax(structure->tile.count,
           surface->hasDefect
               ? surface->core.count / fmax(1, (surface->to - surface->from) /
                                                   (surface->grating ? surface->grating->period : surface->period))
               : 0);
  const double height = 2 * PlanClearHeight(plan) / lambda, layer = Modulus(StretchThickness(stretch)) / lambda / 25;
  const double ceiling = isnan(problem->pml.H) ? 0 : 0.05 * plan->harmonic * structure->period;
  const double most = fmax(fmax(waves, arcs), fmax(height, fmax(layer, ceiling)));

  if (plan->how.scheme == &SchemeAlpert)
    return (Burden){"-cell_points, on each smooth segment", "fewer -cell_points, or -cell_type panel"};
  if (IsAbsurdlyDeep(surface->top - surface->bottom, surface->period, lambda) && waves > most / 4)
    return (Burden){"the depth of the surface, which is absurd beside -period: are all lengths in one unit?",
                    "the depth in the unit of -period"};
  if (waves > most / 4)
    return (Burden){structure->bare ? "the size of the surface in wavelengths: see -wavelength, -index and -period"
                                    : "the size of the structure in the wavelengths of its densest material: see "
                                      "-wavelength, -period and the indices",
                    "a looser -tol"};
  if (most == arcs)
    return (Burden){"the number of corners or knots in the profile: see -surface_smooth, -defect_smooth and -tol",
                    arcs <= FEW_ARCS                ? "a looser -tol"
                    : arcs == structure->tile.count ? "-surface_smooth, or a looser -tol"
                                                    : "-defect_smooth, or a looser -tol"};
  if (most == ceiling) return (Burden){"a -pml_H that is very near the surface", "a higher -pml_H"};
  if (most == height)
    return (Burden){"the height, in wavelengths, of -source, -probes, -grid or -pml_H",
                    "a lower -source, -probes, -grid or -pml_H"};
  return (Burden){"the thickness of the PML: see -pml_L and -pml_S",
                  isnan(problem->pml.L) ? "a looser -tol, or a slightly different -wavelength" : "a smaller -pml_L"};
}
