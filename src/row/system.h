/* A plan with its matrices under one physics: all that does not depend on the incidence. */
#pragma once
#include "chain.h"
#include "guides.h"
#include "periodic/reference.h"
#include "pool.h"

typedef struct {
  const Problem *problem;
  Plan plan;
  Physics *physics;
  Cell **cells;             /* of each mesh. NULL if the plan has no row */
  Node **ceilings;          /* the nodes of each mesh's upper ceiling, and then those of its lower one */
  Reference *references[2]; /* this and the next have a second entry only at a junction */
  Guides guides[2];
  Chain chain;
} RowSystem;

/* Takes over the plan. `marches` has one for each side. It shares any matching cells of the pool and of `donor`, an
   earlier system or NULL, and takes the donor's reference problems if they match. Destroy the system after a failure
   too. */
PetscErrorCode RowSystemCreate(const Problem *problem, Plan *plan, const Physics *physics, CellMarch *const marches[],
                               RowSystem *donor, CellPool pool, RowSystem **created);
PetscErrorCode RowSystemDestroy(RowSystem **old);
/* The same, but it hands the plan back, for use under another physics. */
PetscErrorCode RowSystemTakeApart(RowSystem **old, Plan *plan);

static inline CellPool RowPool(const RowSystem *system)
{
  return system && system->cells ? (CellPool){system->plan.meshCount, system->cells} : (CellPool){0};
}

static inline const Cell *RowCell(const RowSystem *system, PetscInt cell)
{
  return system->cells[PlanMeshOf(&system->plan, cell)];
}

static inline const Cell *RowGuideCell(const RowSystem *system, PetscInt side)
{
  return RowCell(system, PlanGuideCell(&system->plan, side));
}

static inline const Guides *RowGuides(const RowSystem *system, PetscInt side)
{
  return &system->guides[SideTiling(&system->plan.structure, side)];
}

static inline GaussCache *RowGauss(const RowSystem *system)
{
  return system->cells[PERIODIC_MESH]->boundary.quadrature.gauss;
}

/* The number of rows on one ceiling of a mesh: one for each node and component. */
static inline PetscInt RowCeilingSize(const RowSystem *system, PetscInt mesh, PetscInt half)
{
  return system->physics->components * MeshNodeCount(&system->plan.cellMeshes[mesh].ceilings[half]);
}

static inline Node *RowCeilingNodes(const RowSystem *system, PetscInt mesh, PetscInt half)
{
  return system->ceilings[mesh] + half * RowCeilingSize(system, mesh, ABOVE);
}
