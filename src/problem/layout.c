/* Where the structure is disturbed, and whether it guides. */
#include "layout.h"

void DisturbedStretch(const Problem *problem, const Structure *structure, double *from, double *to)
{
  *from = structure->hasDefect ? structure->defectLeft : INFINITY;
  *to = structure->hasDefect ? structure->defectRight : -INFINITY;
  for (PetscInt i = 0; i < PointCount(problem->sources); i++) {
    *from = fmin(*from, creal(PointAt(problem->sources, i)));
    *to = fmax(*to, creal(PointAt(problem->sources, i)));
  }
  if (*from > *to) *from = *to = 0;
}

bool HasCore(const Structure *structure, const Physics *physics)
{
  for (PetscInt face = 0; face < 2 * structure->tile.count; face++) {
    const Medium medium = TileMedium(structure, physics, face);

    if (medium.region == COVER || medium.region == physics->halves[BELOW]) continue;
    if (!IsOpaque(medium) && creal(medium.k) > BindingWavenumber(structure, physics)) return true;
  }
  return false;
}

/* Whether p changes along a tiling in a way that the index does not show, as between fluids of one speed. */
static bool HasMagneticContrast(const Structure *structure, const Physics *physics)
{
  for (PetscInt face = 0; face < 2 * structure->tile.count && !structure->flat; face++) {
    const Medium medium = TileMedium(structure, physics, face);

    if (!IsConductor(medium) && medium.substance.permeability != physics->media[COVER].substance.permeability)
      return true;
  }
  return false;
}

double BindingWavenumber(const Structure *structure, const Physics *physics)
{
  const Medium below = HalfMedium(physics, BELOW);

  return structure->screened && !IsOpaque(below) ? fmin(CoverWavenumber(physics), creal(below.k))
                                                 : RadiatingWavenumber(physics);
}

/* For kT >= pi every Bloch wave has an order that radiates, unless a conductor roofs it over. Without a core, a
   conductor guides only if it overhangs or, in TM, is not flat; and a metal without loss only in TM. An impedance or a
   sheet may always, and an ideal sheet may be a roof. A screen may keep a wave from all loss. */
bool MayGuide(const Structure *structure, const Physics *physics)
{
  const bool radiates = BindingWavenumber(structure, physics) * structure->period >= M_PI,
             holdsSurfaceWaves = FieldReachesConductors(physics);

  if ((StructureAbsorbsWithoutEnd(structure, physics) && !structure->screened) || (radiates && structure->bare))
    return false;
  for (const Edge *edge = structure->tile.edges; edge < structure->tile.edges + structure->tile.count; edge++) {
    const bool overhangs = creal(edge->arc.end) < creal(edge->arc.start);

    if (edge->law >= LAW_COUNT && (!radiates || !LawIsFinite(physics, edge->law))) return true;
    if (edge->right == CONDUCTOR && overhangs && (!radiates || edge->left != COVER)) return true;
    if (!radiates && holdsSurfaceWaves && edge->right == CONDUCTOR && !structure->flat) return true;
    if (!radiates && PlasmonWavenumber(physics->media[edge->left], RegionMedium(physics, edge->right)) != 0)
      return true;
  }
  return !radiates && (HasCore(structure, physics) || HasMagneticContrast(structure, physics));
}

/* The automatic grid. The first number gives the paper's eleven periods, and the rest are chosen for the picture. */
#define GRID_HALF_PERIODS 5.5   /* the least half width */
#define GRID_LONGEST_PERIOD 3   /* wavelengths: a longer period counts as this long in that rule */
#define GRID_HALF_WAVELENGTHS 2 /* the least half width, for short periods */
#define GRID_MARGIN_PERIODS 2   /* beside the defects and the sources */
#define GRID_WAISTS 2           /* on each side of a beam's focus */
#define GRID_OPAQUE_DEPTH 0.25  /* of the period or the wavelength, shown of a substrate that no wave enters */
#define GRID_LEAST_HEIGHT 1.5   /* wavelengths above the structure and the sources */
#define GRID_MOST_HEIGHT 5      /* likewise; between these, the height is a quarter of the width */

/* The box is centred on a multiple of the period, and is a whole number of periods wide. */
void ChooseGrid(Problem *problem, const Structure *structure)
{
  const double lambda = Wavelength(problem), T = StructureIsStack(structure) ? lambda / 2 : LongestPeriod(structure);
  const Medium below = HalfMedium(StructureDesign(structure), BELOW);
  double from, to, top = structure->top, bottom = structure->bottom;

  DisturbedStretch(problem, structure, &from, &to);
  if (HasBeams(problem)) {
    from = fmin(from, creal(problem->beam.focus) - GRID_WAISTS * problem->beam.waist);
    to = fmax(to, creal(problem->beam.focus) + GRID_WAISTS * problem->beam.waist);
  }
  for (PetscInt i = 0; i < PointCount(problem->sources); i++) {
    top = fmax(top, cimag(PointAt(problem->sources, i)));
    bottom = fmin(bottom, cimag(PointAt(problem->sources, i)));
  }
  const double least = fmax(GRID_HALF_PERIODS * fmin(T, GRID_LONGEST_PERIOD * lambda), GRID_HALF_WAVELENGTHS * lambda);
  const double halfWidth = T * ceil(fmax((to - from) / 2 + GRID_MARGIN_PERIODS * T, least) / T * 2) / 2;
  const double middle = T * rint((from + to) / (2 * T));
  problem->grid.box[0] = middle - halfWidth;
  problem->grid.box[1] = middle + halfWidth;
  problem->grid.box[2] =
      bottom - (IsConductor(below) || IsOpaque(below) ? GRID_OPAQUE_DEPTH * fmin(T, lambda) : lambda);
  problem->grid.box[3] =
      fmin(problem->pml.H, top + Clamp(halfWidth / 2, GRID_LEAST_HEIGHT * lambda, GRID_MOST_HEIGHT * lambda));
}
