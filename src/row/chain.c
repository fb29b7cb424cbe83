/* Joins the row's patches, and sweeps through them. */
#include "chain.h"
#include "base/events.h"
#include "plan/cost.h"

static PetscErrorCode Join(PetscObject owner, const Patch *left, const Patch *right, Patch *joined)
{
  Owned(KSPDestroy) KSP solver = NULL;

  PetscFunctionBegin;
  PetscCall(SolverCreate(owner, "cell_", &solver));
  PetscCall(SolverUseOnce(solver));
  PetscCall(PatchJoin(solver, left, left->portCount - 1, right, 0, joined));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A link's patch. The patch of half as many cells is the one before it in `powers`. */
static Patch *LinkPatch(const Chain *chain, PetscInt link)
{
  const Link own = chain->plan->links[link];

  return &chain->powers[chain->plan->meshOf[own.first] * chain->depth + own.doublings];
}

/* Makes the patch of 2^d cells from that of 2^(d - 1), unless it exists. */
static PetscErrorCode Double(PetscObject owner, Patch *power)
{
  PetscFunctionBegin;
  if (power->portCount) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Double(owner, power - 1));
  PetscCall(Join(owner, power - 1, power - 1, power));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Joins a cell that keeps no response. The sweeps need only its N10, so the chain keeps a copy of that. */
static PetscErrorCode JoinTransient(const Problem *problem, const Patch *behind, const Cell *cell, PetscInt link,
                                    Chain *chain)
{
  Owned(BlockDestroy) Block response = {0};
  Patch *joined = &chain->joins[link];

  PetscFunctionBegin;
  ProgressStep(problem->progress, "cells", CostOfFactors(chain->plan, &cell->boundary.outline));
  PetscCall(EventEnd(EVENT_ROW));
  PetscCall(CellRespond(cell, &response));
  PetscCall(EventBegin(EVENT_ROW));
  const Patch patch = CellPatch(cell, response);
  PetscCall(Join(problem->owner, behind, &patch, joined));
  PetscCall(BlockDuplicate(joined->fromJoint[0], &chain->crossings[link]));
  joined->fromJoint[0] = chain->crossings[link];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainCreate(const Problem *problem, const Plan *plan, Cell *const cells[], const Block lateral[2],
                           Chain *chain)
{
  Patch guides[2] = {{1, {1}, .response = {{lateral[PERI_LEFT]}}}, {1, {-1}, .response = {{lateral[PERI_RIGHT]}}}};
  Patch *behind = &guides[PERI_LEFT];

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_ROW));
  for (PetscInt i = 0; i < plan->linkCount; i++) chain->depth = PetscMax(chain->depth, plan->links[i].doublings + 1);
  PetscCall(PetscCalloc3(plan->meshCount * chain->depth, &chain->powers, plan->linkCount + 1, &chain->joins,
                         plan->linkCount, &chain->crossings));
  chain->plan = plan;
  for (PetscInt mesh = 0; mesh < plan->meshCount; mesh++)
    if (CellIsFactored(cells[mesh])) chain->powers[mesh * chain->depth] = CellPatch(cells[mesh], cells[mesh]->response);
  for (PetscInt i = 0; i <= plan->linkCount; behind = &chain->joins[i++]) {
    Patch *next = i < plan->linkCount ? LinkPatch(chain, i) : &guides[PERI_RIGHT];
    const Cell *cell = i < plan->linkCount ? cells[plan->meshOf[plan->links[i].first]] : NULL;

    if (cell && !CellIsFactored(cell)) PetscCall(JoinTransient(problem, behind, cell, i, chain));
    else {
      PetscCall(Double(problem->owner, next));
      PetscCall(Join(problem->owner, behind, next, &chain->joins[i]));
    }
    PetscCall(PatchForgetResponse(behind));
  }
  PetscCall(EventEnd(EVENT_ROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainDestroy(Chain *chain)
{
  PetscFunctionBegin;
  if (!chain->plan) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i <= chain->plan->linkCount; i++) PetscCall(PatchDestroy(&chain->joins[i]));
  for (PetscInt i = 0; i < chain->plan->meshCount * chain->depth; i++) PetscCall(PatchDestroy(&chain->powers[i]));
  for (PetscInt i = 0; i < chain->plan->linkCount; i++) PetscCall(BlockDestroy(&chain->crossings[i]));
  PetscCall(PetscFree3(chain->powers, chain->joins, chain->crossings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WallFluxesCreate(PetscInt count, WallFluxes *fluxes)
{
  PetscFunctionBegin;
  PetscCall(PetscCalloc2(count, &fluxes->walls, count, &fluxes->known));
  fluxes->count = count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WallFluxesDestroy(WallFluxes *fluxes)
{
  PetscFunctionBegin;
  for (PetscInt wall = 0; wall < fluxes->count; wall++) PetscCall(BlockDestroy(&fluxes->walls[wall]));
  PetscCall(PetscFree2(fluxes->walls, fluxes->known));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WallFluxesForce(WallFluxes *fluxes, PetscInt wall, double factor, Block data)
{
  PetscFunctionBegin;
  if (!fluxes->walls[wall].values) PetscCall(BlockCreate(data.rows, data.columns, &fluxes->walls[wall]));
  BlockAdd(factor, data, fluxes->walls[wall]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The forward sweep within a link of equal cells, whose walls are walls[0] to walls[cells]. */
static PetscErrorCode SweepLink(const Patch *power, PetscInt cells, Block walls[])
{
  PetscFunctionBegin;
  if (cells == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SweepLink(power - 1, cells / 2, walls));
  PetscCall(SweepLink(power - 1, cells / 2, walls + cells / 2));
  PetscCall(PatchSweepForward(power, &walls[cells / 2], (Block *const[]){walls, &walls[cells]}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainSolve(const Chain *chain, WallFluxes *fluxes)
{
  const Plan *plan = chain->plan;
  Block *walls = fluxes->walls;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < plan->linkCount; i++) {
    const PetscInt first = PlanLinkWall(plan, i), next = PlanLinkWall(plan, i + 1);

    PetscCall(SweepLink(LinkPatch(chain, i), next - first, &walls[first]));
    PetscCall(PatchSweepForward(&chain->joins[i], &walls[first], (Block *const[]){&walls[next]}));
  }
  PetscCall(PatchSweepForward(&chain->joins[plan->linkCount], &walls[plan->cellCount], NULL));
  for (PetscInt i = plan->linkCount - 1; i >= 0; i--)
    PetscCall(PatchSweepBackward(&chain->joins[i], &walls[PlanLinkWall(plan, i)],
                                 (Block *const[]){&walls[PlanLinkWall(plan, i + 1)]}));
  for (PetscInt i = 0; i <= plan->linkCount; i++) fluxes->known[PlanLinkWall(plan, i)] = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sweeps backward within the wall's link, by bisection, until that wall's flux is known. */
PetscErrorCode ChainFlux(const Chain *chain, WallFluxes *fluxes, PetscInt wall, Block *flux)
{
  Block *walls = fluxes->walls;
  PetscInt link = 0;

  PetscFunctionBegin;
  while (!fluxes->known[wall] && PlanLinkWall(chain->plan, link + 1) < wall) link++;
  PetscInt ends[2] = {PlanLinkWall(chain->plan, link), PlanLinkWall(chain->plan, link + 1)};
  for (const Patch *power = LinkPatch(chain, link); !fluxes->known[wall]; power--) {
    const PetscInt middle = (ends[0] + ends[1]) / 2;

    if (!fluxes->known[middle])
      PetscCall(PatchSweepBackward(power, &walls[middle], (Block *const[]){&walls[ends[0]], &walls[ends[1]]}));
    fluxes->known[middle] = true;
    ends[wall < middle] = middle;
  }
  *flux = walls[wall];
  PetscFunctionReturn(PETSC_SUCCESS);
}
