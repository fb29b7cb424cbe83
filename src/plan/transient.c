/* Chooses the transient cells, and models their memory and time. */
#include "transient.h"
#include "cell/compression.h"
#include "limits.h"

/* All of these are empirical. */
#define MOST_USES 3      /* of a mesh that is factored for each of its cells */
#define KEPT_GIGABYTES 1 /* of one level's factors, up to which they are kept */
#define KEPT_MESHES 12   /* below which they are kept for as long as they fit, as they are for several batches */
#define FEWEST_MESHES 4  /* with fewer, factoring them anew saves next to nothing */
#define BOUNDARY_WORK 44 /* a boundary's nodes and rules, in matrix entries for each unknown */

static bool MayBeTransient(const Plan *plan, PetscInt mesh)
{
  for (PetscInt i = 0; i < TILINGS; i++)
    if (plan->tilingMeshes[i] == mesh) return false;
  return plan->cellMeshes[mesh].uses <= MOST_USES;
}

static double WallSizes(const Outline *outline)
{
  return OutlineSize(outline, BORDER_LEFT) + OutlineSize(outline, BORDER_RIGHT);
}

/* Each batch of incidences factors the cells anew, and so does each batch of adjoint fields. */
static double Batches(const Problem *problem)
{
  return ceil((double)IncidenceCount(problem) / INCIDENCES_AT_ONCE) * (problem->derivatives ? 2 : 1);
}

double PlanChooseTransientCells(const Problem *problem, bool crowded, Plan *plan)
{
  double entries = 0, largest = 0;
  PetscInt count = 0;

  for (PetscInt mesh = 0; mesh < plan->meshCount; mesh++) plan->cellMeshes[mesh].uses = 0;
  for (PetscInt c = 0; c < plan->cellCount; c++)
    if (plan->meshOf[c] >= 0) plan->cellMeshes[plan->meshOf[c]].uses++;
  for (PetscInt mesh = 0; mesh < plan->meshCount; mesh++) {
    const Outline *outline = &plan->cellMeshes[mesh].outline;

    if (!MayBeTransient(plan, mesh)) continue;
    const double size = OutlineOpenUnknowns(outline) + CompressedUnknowns(&plan->how, outline);
    const double own = size * (size + 2 * WallSizes(outline));
    entries += own;
    largest = fmax(largest, own);
    count++;
  }
  const bool many =
      crowded ? count >= FEWEST_MESHES
              : count >= KEPT_MESHES && Batches(problem) <= 1 && entries * sizeof(PetscScalar) / 1e9 > KEPT_GIGABYTES;
  for (PetscInt mesh = 0; mesh < plan->meshCount; mesh++)
    plan->cellMeshes[mesh].transient = many && MayBeTransient(plan, mesh);
  return many ? largest : 0;
}

/* Each cell keeps N10 while its level's row is joined, and its two traces for a batch of incidences. */
double TransientEntries(const Problem *problem, const CellMesh *cellMesh)
{
  const double size = OutlineUnknowns(&cellMesh->outline);

  return BOUNDARY_WORK * size + cellMesh->uses * (Square(WallSizes(&cellMesh->outline) / 2) / WITH_CHECK +
                                                  2 * size * Clamp(IncidenceCount(problem), 1, INCIDENCES_AT_ONCE));
}

/* Plane waves force every cell, but the first batch is solved with the blocks. A far field, the power and a map need
 * the traces of every cell. */
double TransientRevisits(const Problem *problem, bool complete)
{
  const double forced = problem->thetas.count > 0;
  const bool traced = problem->angles.count || problem->power || problem->derivatives || GridSize(problem->grid);

  return REVISIT * (Batches(problem) * (forced + traced) * (complete && GridSize(problem->grid) ? 2 : 1) - forced);
}
