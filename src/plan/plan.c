/* A plan's storage, and where its cells lie. */
#include "plan.h"

#define POINTS_AN_ORDER 6.0 /* that the paper's scheme needs along a ceiling for each order j > 0; empirical */

PetscErrorCode CellMeshDestroy(CellMesh *cellMesh)
{
  PetscFunctionBegin;
  PetscCall(EdgesDestroy(&cellMesh->edges));
  PetscCall(OutlineDestroy(&cellMesh->outline));
  for (PetscInt half = 0; half < 2; half++) PetscCall(MeshDestroy(&cellMesh->ceilings[half]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PlanDestroy(Plan *plan)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < plan->meshCount; i++) PetscCall(CellMeshDestroy(&plan->cellMeshes[i]));
  PetscCall(PetscFree(plan->cellMeshes));
  PetscCall(PetscFree(plan->cellUnknowns.values));
  PetscCall(PetscFree(plan->meshOf));
  PetscCall(PetscFree(plan->links));
  for (PetscInt side = 0; side < 2; side++) PetscCall(OutlineDestroy(&plan->references[side]));
  for (PetscInt i = 0; i < plan->slabCount; i++) PetscCall(PetscFree(plan->slabs[i].layers));
  PetscCall(PetscFree(plan->slabs));
  PetscCall(PetscFree(plan->slicing.steps.at));
  PetscCall(WallsDestroy(&plan->walls));
  PetscCall(StructureDestroy(&plan->structure));
  *plan = (Plan){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt PlanCellAt(const Plan *plan, double x1)
{
  const PetscInt cell = WallsFind(&plan->walls, x1), end = cell < 0 ? 0 : plan->cellCount;

  if (cell >= 0 && cell < plan->cellCount) return cell;
  return end + (PetscInt)floor((x1 - plan->walls.walls[end].x1) / PlanSide(plan, cell >= 0)->period);
}

double PlanCellStart(const Plan *plan, PetscInt cell)
{
  const PetscInt nearest = PetscMax(0, PetscMin(cell, plan->cellCount));

  return plan->walls.walls[nearest].x1 + (cell - nearest) * PlanSide(plan, cell >= 0)->period;
}

PetscInt PlanBeyond(const Plan *plan, PetscScalar point)
{
  for (PetscInt half = 0; half < 2; half++)
    if (plan->absorbers[half].steepest > 0 && Outward(half) * cimag(point) > plan->absorbers[half].stretch.H)
      return half;
  return -1;
}

/* The orders -J to J cover the wavenumbers up to `harmonic`, for any |alpha| <= pi/T. The paper's scheme may have too
   few points to tell so many apart, and then takes fewer, but all that propagate. */
PetscInt PlanHarmonics(const Plan *plan, PetscInt side)
{
  const double spacing = 2 * M_PI / PlanSide(plan, side)->period;
  const double resolved = plan->how.scheme->resample ? fmax(RadiatingWavenumber(PlanDesign(plan)) / spacing + 1,
                                                            plan->how.points / POINTS_AN_ORDER)
                                                     : INFINITY;

  return 2 * (PetscInt)ceil(fmin(plan->harmonic / spacing + 0.5, resolved)) + 1;
}

bool PlanMayDivide(const Problem *problem, const Plan *plan)
{
  return !plan->hasRow && !plan->structure.hasDefect && !SeeksResonances(problem) && !problem->derivatives &&
         !problem->steeredCells && problem->cellType == PERI_CELL_PANEL && isnan(problem->pml.H);
}

const Slab *PlanSlabAt(const Plan *plan, double x2)
{
  for (const Slab *slab = plan->slabs; slab < plan->slabs + plan->slabCount; slab++)
    if (x2 >= SlabFace(slab, BELOW) && x2 <= SlabFace(slab, ABOVE)) return slab;
  return NULL;
}

PetscErrorCode PlanPlaceCeilings(const Plan *plan, PetscInt multiple, Outline *outline)
{
  Mesh *ceilings = &outline->borders[BORDER_LID];
  const Mesh *finer = &ceilings[MeshNodeCount(&ceilings[BELOW]) > MeshNodeCount(&ceilings[ABOVE])];
  const PetscInt count = multiple * ((finer->count + multiple - 1) / multiple), order = finer->panels->order;

  PetscFunctionBegin;
  for (PetscInt half = 0; half < PlanHalves(plan); half++) {
    Panel panel = *ceilings[half].panels;

    PetscCall(MeshDestroy(&ceilings[half]));
    panel.order = order;
    for (PetscInt i = 0; i < count; i++) {
      panel.arc =
          ArcLine(outline->width * i / count, i + 1 == count ? outline->width : outline->width * (i + 1) / count);
      PetscCall(MeshAppend(&ceilings[half], panel));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt PlanRegionAt(const Plan *plan, PetscScalar point)
{
  const PetscInt cell = PlanCellAt(plan, creal(point));

  return EdgesLocate(&plan->cellMeshes[PlanMeshOf(plan, cell)].edges, point - PlanCellStart(plan, cell), 0).region;
}

NodeRange PlanPhysicalNodes(const Plan *plan, PetscInt side)
{
  const Mesh *wall = &PlanGuideOutline(plan, side)->borders[BORDER_LEFT];
  NodeRange range = {0, 0};

  for (const Panel *panel = wall->panels; creal(panel->arc.start) < PlanCeiling(plan, ABOVE); panel++)
    *(PlanHalves(plan) > 1 && creal(panel->arc.start) < PlanCeiling(plan, BELOW) ? &range.first : &range.count) +=
        panel->order * PlanDesign(plan)->components;
  return range;
}
