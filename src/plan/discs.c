/* Measures each vertex's clearance. */
#include "discs.h"
#include "geometry/exponent.h"

#define MOST_PHASE 0.5 /* radians across a disc's radius; empirical */

static double Radius(const Physics *design, const Outline *outline, const Singularities *near, const Edges *edges,
                     PetscInt end)
{
  const PetscScalar place = EndPoint(edges, end);
  double clearance = fmin(fmin(creal(place), outline->width - creal(place)),
                          fmin(outline->ceilings[ABOVE] - cimag(place), cimag(place) - outline->ceilings[BELOW]));
  Sector sectors[MOST_SECTORS];
  const PetscInt count = EdgesSectors(edges, end, sectors);

  if (AreInLine(count, sectors) && ContactExponent(design, count, sectors) == REGULAR)
    return 0; /* the stress is bounded */
  for (PetscInt i = 0; i < count; i++)
    clearance = fmin(clearance, MOST_PHASE / (DISC_SHARE * Modulus(RegionMedium(design, sectors[i].region).k)));
  for (const Singularity *point = near->points; point < near->points + near->count; point++)
    if (point->kind == SINGULAR_SOURCE) clearance = fmin(clearance, SingularityDistance(point, place));
  return DISC_SHARE * EdgesClearance(edges, place, end, clearance);
}

void DiscsChoose(const Physics *design, const Outline *outline, const Singularities *near, Edges *edges)
{
  for (PetscInt first = 0; first < 2 * edges->count; first++) {
    if (!LeadsVertex(edges, first)) continue;
    const double radius = Radius(design, outline, near, edges, first);
    PetscInt end = first;

    do edges->edges[end / 2].discs[end % 2] = radius;
    while ((end = NextEnd(edges, end)) != first);
  }
}
