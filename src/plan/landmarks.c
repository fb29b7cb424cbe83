/* Finds the singular points of each tiling and each seam, and gathers those near an interval of x1. */
#include "landmarks.h"
#include "rules.h"

#define BEND_WAVELENGTHS 4 /* bends gentler than this scale are not singular points; empirical */

static PetscErrorCode AddInterval(const Problem *problem, const Structure *structure, double from, double to,
                                  Singularities *list)
{
  Edges edges;

  PetscFunctionBegin;
  PetscCall(StructureEdgesAround(structure, 0, from, to, &edges));
  PetscCall(SingularitiesAddEdges(list, StructureDesign(structure), &edges, from, to,
                                  BEND_WAVELENGTHS * Wavelength(problem)));
  if (RulesOf(structure)->seeksGaps)
    PetscCall(SingularitiesAddGaps(list, StructureDesign(structure), &edges, from, to));
  PetscCall(EdgesDestroy(&edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LandmarksFind(const Problem *problem, const Structure *structure, Landmarks *landmarks)
{
  double seams[2][2];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < TILINGS; i++) {
    const Structure *tiling = &structure->tilings[i];

    if (!StructureHasTiling(structure, i)) continue;
    const double start = StructureStart(tiling);
    PetscCall(AddInterval(problem, tiling, start - StructureSlack(tiling, start), start + tiling->period,
                          &landmarks->periodic[i]));
  }
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    PetscCall(SingularitiesAddSource(&landmarks->local, PointAt(problem->sources, i)));
  for (PetscInt i = 0; i < StructureSeams(structure, seams); i++)
    PetscCall(AddInterval(problem, structure, seams[i][0] - StructureSlack(structure, seams[i][0]),
                          seams[i][1] + StructureSlack(structure, seams[i][1]), &landmarks->local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LandmarksDestroy(Landmarks *landmarks)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < TILINGS; i++) PetscCall(SingularitiesDestroy(&landmarks->periodic[i]));
  PetscCall(SingularitiesDestroy(&landmarks->local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The nearest x1 at which the structure is this tiling. A single tiling is taken to be everywhere. */
static double NearestInTiling(const Structure *structure, PetscInt tiling, double x1)
{
  if (tiling == TILING_GRATING) return Clamp(x1, structure->grating.from, structure->grating.to);
  if (StructureSides(structure) == 1) return x1;
  return tiling == TILING_LEFT ? fmin(x1, structure->defectLeft) : fmax(x1, structure->defectRight);
}

/* Whether the structure at x1 is this tiling, and not another or a seam. */
static bool IsInTiling(const Structure *structure, PetscInt tiling, double x1)
{
  const double slack = StructureSlack(structure, x1);

  if (tiling == TILING_GRATING) return x1 >= structure->grating.from + slack && x1 <= structure->grating.to - slack;
  if (!structure->hasDefect || x1 <= structure->defectLeft - slack) return tiling == TILING_LEFT;
  return x1 >= structure->defectRight + slack && tiling == SideTiling(structure, PERI_RIGHT);
}

/* Appends the periodic copies of a tiling's points near [from, to], where the structure is that tiling. */
static PetscErrorCode AddRepeated(const Singularities *periodic, const Structure *structure, PetscInt tiling,
                                  double from, double to, double origin, Singularities *list)
{
  const double T = structure->tilings[tiling].period, start = StructureStart(&structure->tilings[tiling]);

  PetscFunctionBegin;
  for (PetscInt j = (PetscInt)floor((from - start) / T) - 1; j <= (PetscInt)floor((to - start) / T) + 1; j++)
    for (PetscInt i = 0; i < periodic->count; i++) {
      Singularity point = periodic->points[i];

      if (!IsInTiling(structure, tiling, creal(point.position) + j * T)) continue;
      point.position += j * T - origin;
      Append(list->points, list->count, point);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LandmarksOfTiling(const Landmarks *landmarks, const Structure *structure, PetscInt tiling, double from,
                                 double to, double origin, Singularities *list)
{
  *list = (Singularities){0};
  return AddRepeated(&landmarks->periodic[tiling], &structure->tilings[tiling], TILING_LEFT, from, to, origin, list);
}

PetscErrorCode LandmarksAddShown(const Landmarks *landmarks, const Structure *structure, PetscInt tiling, double from,
                                 double to, double origin, Singularities *list)
{
  if (!StructureHasTiling(structure, tiling)) return PETSC_SUCCESS;
  return AddRepeated(&landmarks->periodic[tiling], structure, tiling, NearestInTiling(structure, tiling, from),
                     NearestInTiling(structure, tiling, to), origin, list);
}

PetscErrorCode LandmarksNear(const Landmarks *landmarks, const Structure *structure, double from, double to,
                             double origin, Singularities *list)
{
  PetscFunctionBegin;
  *list = (Singularities){0};
  for (PetscInt i = 0; i < TILINGS; i++) PetscCall(LandmarksAddShown(landmarks, structure, i, from, to, origin, list));
  PetscCall(SingularitiesAddMoved(list, &landmarks->local, -INFINITY, INFINITY, -origin));
  PetscFunctionReturn(PETSC_SUCCESS);
}
