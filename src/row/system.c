/* Builds a plan's matrices: its cells, the guides, the reference problem and the row's chain. */
#include "system.h"
#include "plan/cost.h"

#define LEAST_DIVIDED_FILL 0.3 /* below which one rank's groups are far quicker than the ranks' dense factors */

static PetscErrorCode ObtainCell(RowSystem *system, const RowSystem *donor, CellPool pool, PetscInt mesh)
{
  const Plan *plan = &system->plan;
  const Outline *outline = &plan->cellMeshes[mesh].outline;
  const bool transient = plan->cellMeshes[mesh].transient;
  Progress *progress = system->problem->progress;
  Cell **cell = &system->cells[mesh];

  PetscFunctionBegin;
  *cell = CellPoolFind(RowPool(donor), plan, system->physics, mesh);
  if (*cell) progress->total -= CostOfCell(plan, outline);
  else *cell = CellPoolFind(pool, plan, system->physics, mesh);
  if (*cell) (*cell)->references++;
  else {
    ProgressStep(progress, "cells", CostOfCell(plan, outline) - transient * CostOfFactors(plan, outline));
    PetscCall(CellCreate(system->problem->owner, &plan->how, system->physics, outline, cell));
  }
  if (transient || CellIsFactored(*cell)) PetscFunctionReturn(PETSC_SUCCESS);
  const bool divided =
      (*cell)->reduction.kept.count >= system->problem->divideFrom && MatrixFill(plan, outline) > LEAST_DIVIDED_FILL;
  PetscCall(CellFactor(divided ? HELD_IN_PARTS : HELD_BY_EACH, *cell));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ObtainReference(RowSystem *system, RowSystem *donor, PetscInt side)
{
  const Plan *plan = &system->plan;
  Compression *shared = system->cells ? RowGuideCell(system, side)->reduction.compression : NULL;
  Reference **offered = donor ? &donor->references[side] : &(Reference *){NULL};

  PetscFunctionBegin;
  ProgressStep(system->problem->progress, "reference problem", CostOfReference(system->problem, plan, side).setUp);
  if (!OutlineUnknowns(&plan->references[side])) PetscFunctionReturn(PETSC_SUCCESS);
  if (*offered && ReferenceMatches(*offered, plan, system->physics, side)) {
    system->references[side] = *offered;
    *offered = NULL;
  } else
    PetscCall(ReferenceCreate(system->problem->owner, plan, system->physics, side, shared, &system->references[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RowSystemCreate(const Problem *problem, Plan *plan, const Physics *physics, CellMarch *const marches[],
                               RowSystem *donor, CellPool pool, RowSystem **created)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  RowSystem *system = *created;
  system->problem = problem;
  system->physics = PhysicsShare(physics);
  system->plan = *plan;
  *plan = (Plan){0};
  if (!system->plan.hasRow) PetscFunctionReturn(ObtainReference(system, donor, PERI_LEFT));
  PetscCall(PetscCalloc2(system->plan.meshCount, &system->cells, system->plan.meshCount, &system->ceilings));
  for (PetscInt mesh = 0; mesh < system->plan.meshCount; mesh++) {
    const Mesh *ceilings = system->plan.cellMeshes[mesh].ceilings;

    PetscCall(ObtainCell(system, donor, pool, mesh));
    PetscCall(PetscMalloc1(RowCeilingSize(system, mesh, ABOVE) + RowCeilingSize(system, mesh, BELOW),
                           &system->ceilings[mesh]));
    for (PetscInt half = 0; half < 2; half++)
      MeshNodes(&system->cells[mesh]->boundary.quadrature, &ceilings[half], RowCeilingNodes(system, mesh, half));
  }
  PetscCall(GuidesCreate(problem, &system->plan, physics, system->cells, marches, system->guides));
  for (PetscInt side = 0; side < PlanSides(&system->plan) && (!SeeksResonances(problem) || problem->power); side++)
    PetscCall(ObtainReference(system, donor, side));
  const Block lateral[] = {system->guides->lateral[PERI_LEFT], RowGuides(system, PERI_RIGHT)->lateral[PERI_RIGHT]};
  PetscCall(ChainCreate(problem, &system->plan, system->cells, lateral, &system->chain));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RowSystemTakeApart(RowSystem **old, Plan *plan)
{
  RowSystem *system = *old;

  PetscFunctionBegin;
  if (!system) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt mesh = 0; system->cells && mesh < system->plan.meshCount; mesh++) {
    PetscCall(CellDestroy(&system->cells[mesh]));
    PetscCall(PetscFree(system->ceilings[mesh]));
  }
  PetscCall(PetscFree2(system->cells, system->ceilings));
  PetscCall(ChainDestroy(&system->chain));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(GuidesDestroy(&system->guides[side]));
    PetscCall(ReferenceDestroy(&system->references[side]));
  }
  *plan = system->plan;
  PetscCall(PhysicsDestroy(&system->physics));
  PetscCall(PetscFree(*old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RowSystemDestroy(RowSystem **old)
{
  Plan plan = {0};

  PetscFunctionBegin;
  PetscCall(RowSystemTakeApart(old, &plan));
  PetscCall(PlanDestroy(&plan));
  PetscFunctionReturn(PETSC_SUCCESS);
}
