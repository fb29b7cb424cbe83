/* Joins the row's patches, and sweeps through them. */
#include "chain.h"
#include "base/ranks.h"
#include "plan/cost.h"
#include "visits.h"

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

/* A link's cell if that is transient, and otherwise NULL. The right guide counts as a last link. */
static const Cell *TransientCell(const Chain *chain, PetscInt link)
{
  const Plan *plan = chain->plan;
  const Cell *cell = link >= 0 && link < plan->linkCount ? chain->cells[plan->meshOf[plan->links[link].first]] : NULL;

  return cell && !CellIsFactored(cell) ? cell : NULL;
}

/* Whether this rank keeps a link's join. */
static bool Holds(const Chain *chain, PetscInt link)
{
  PetscMPIInt rank = 0;

  MPI_Comm_rank(PetscObjectComm(chain->problem->owner), &rank);
  return !TransientCell(chain, link) || chain->crossings[link].holder == rank;
}

/* Joins a link to all before it. `blocks` are those of its cell, if that is transient. */
static PetscErrorCode JoinLink(const Chain *chain, PetscInt link, Block blocks)
{
  Patch guides[2] = {{1, {1}, .response = {{chain->lateral[PERI_LEFT]}}},
                     {1, {-1}, .response = {{chain->lateral[PERI_RIGHT]}}}};
  Patch transient = blocks.values ? CellPatch(TransientCell(chain, link), blocks) : (Patch){0};
  Patch *joined = &chain->joins[link], *behind = link ? joined - 1 : &guides[PERI_LEFT],
        *next = blocks.values                   ? &transient
                : link < chain->plan->linkCount ? LinkPatch(chain, link)
                                                : &guides[PERI_RIGHT];

  PetscFunctionBegin;
  PetscCall(Double(chain->problem->owner, next));
  PetscCall(Join(chain->problem->owner, behind, next, joined));
  PetscCall(Holds(chain, link - 1) ? PatchForgetResponse(behind) : PatchDestroy(behind));
  if (!blocks.values || !Holds(chain, link)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockDuplicate(joined->fromJoint[0], &chain->crossings[link].block));
  joined->fromJoint[0] = chain->crossings[link].block;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Joins the links from `first` up to `end`, given the visits to their transient cells. */
static PetscErrorCode JoinLinks(const Chain *chain, PetscInt first, PetscInt end, Visits visits)
{
  MPI_Comm comm = PetscObjectComm(chain->problem->owner);
  PetscInt used = 0;

  PetscFunctionBegin;
  for (PetscInt link = first; link < end; link++) {
    Visit *visit = used < visits.count && TransientCell(chain, link) ? &visits.at[used++] : &(Visit){0};

    chain->crossings[link].holder = visit->holder;
    if (visit->cell) PetscCall(BlockHandOut(comm, visit->holder, &visit->blocks));
    PetscCall(AgreeOnError(comm, JoinLink(chain, link, visit->blocks)));
    PetscCall(BlockDestroy(&visit->blocks));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainJoin(const Chain *chain, Block forced[])
{
  const Plan *plan = chain->plan;
  const bool joins = !chain->joins[plan->linkCount].solver;
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm(chain->problem->owner), &ranks));
  if (joins) ProgressStep(chain->problem->progress, "row", CostOfRow(plan));
  for (PetscInt first = 0, end = 0; first <= plan->linkCount; first = end) {
    Owned(VisitsDestroy) Visits visits = {0};

    for (; end <= plan->linkCount && visits.count < VisitsAtOnce(ranks); end++)
      if (TransientCell(chain, end) && (joins || forced[plan->links[end].first].values))
        Append(visits.at, visits.count,
               ((Visit){TransientCell(chain, end), forced[plan->links[end].first], .responds = joins}));
    PetscCall(VisitsMake(chain->problem, plan, visits));
    if (joins) PetscCall(JoinLinks(chain, first, end, visits));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainUnjoin(const Chain *chain)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; chain->plan && i <= chain->plan->linkCount; i++) {
    PetscCall(PatchDestroy(&chain->joins[i]));
    PetscCall(BlockDestroy(&chain->crossings[i].block));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainCreate(const Problem *problem, const Plan *plan, Cell *const cells[], const Block lateral[2],
                           Chain *chain)
{
  PetscFunctionBegin;
  *chain = (Chain){.problem = problem, .cells = cells, .lateral = {lateral[PERI_LEFT], lateral[PERI_RIGHT]}};
  for (PetscInt i = 0; i < plan->linkCount; i++) chain->depth = PetscMax(chain->depth, plan->links[i].doublings + 1);
  PetscCall(PetscCalloc3(plan->meshCount * chain->depth, &chain->powers, plan->linkCount + 1, &chain->joins,
                         plan->linkCount + 1, &chain->crossings));
  chain->plan = plan;
  for (PetscInt mesh = 0; mesh < plan->meshCount; mesh++)
    if (CellIsFactored(cells[mesh])) chain->powers[mesh * chain->depth] = CellPatch(cells[mesh], cells[mesh]->response);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChainDestroy(Chain *chain)
{
  PetscFunctionBegin;
  if (!chain->plan) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ChainUnjoin(chain));
  for (PetscInt i = 0; i < chain->plan->meshCount * chain->depth; i++) PetscCall(PatchDestroy(&chain->powers[i]));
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

/* One step of a sweep, through a link's join. A transient cell's holder hands on the wall that the step gives. */
static PetscErrorCode SweepJoin(const Chain *chain, PetscInt link, bool forward, Block *left, Block *right)
{
  MPI_Comm comm = PetscObjectComm(chain->problem->owner);
  PetscErrorCode outcome = PETSC_SUCCESS;

  PetscFunctionBegin;
  if (Holds(chain, link))
    outcome = (forward ? PatchSweepForward : PatchSweepBackward)(&chain->joins[link], left, &right);
  PetscCall(AgreeOnError(comm, outcome));
  if (TransientCell(chain, link)) PetscCall(BlockHandOut(comm, chain->crossings[link].holder, forward ? right : left));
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
    PetscCall(SweepJoin(chain, i, true, &walls[first], &walls[next]));
  }
  PetscCall(PatchSweepForward(&chain->joins[plan->linkCount], &walls[plan->cellCount], NULL));
  for (PetscInt i = plan->linkCount - 1; i >= 0; i--)
    PetscCall(SweepJoin(chain, i, false, &walls[PlanLinkWall(plan, i)], &walls[PlanLinkWall(plan, i + 1)]));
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
