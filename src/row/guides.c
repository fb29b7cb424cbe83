/* Hands the periodic cell's blocks to the march, and keeps the operators that come back. */
#include "guides.h"
#include "base/errors.h"
#include "base/ranks.h"
#include "cell/scheme_alpert.h"
#include "march/bloch.h"
#include "march/method.h"
#include "march/share.h"
#include "march/solve.h"
#include "plan/cost.h"

/* Below THRIFTY_NEPERS, the Riccati residual may be a share of the error that the mesh aims for, within two bounds. All
   are empirical. */
#define RESIDUAL_SHARE 0.1
#define LEAST_ALLOWED 3e-13
#define MOST_ALLOWED 1e-10

/* The doubling is trusted if 1 less the spectral radius passes FAINT_DECAY times the error aimed for, or SURE_DECAY.
   With less decay, only its energy flux tells a mode's direction. Both are empirical. */
#define FAINT_DECAY 1e3
#define SURE_DECAY 1e-6

static PetscErrorCode GiveBlocks(Cell *cell, CellMarch *cellMarch)
{
  const Boundary *boundary = &cell->boundary;
  const PetscInt size = BorderSize(boundary, BORDER_LEFT);
  PetscScalar *scales;
  double *weights;
  Mat blocks[4];

  PetscFunctionBegin;
  PetscCall(CellDestroy(&cellMarch->cell));
  for (PetscInt i = 0; i < 4; i++) PetscCall(BlockWrap(CellBlock(cell, cell->response, i / 2, i % 2), &blocks[i]));
  PetscCall(PeriMarchSetBlocks(cellMarch->march, blocks[0], blocks[1], blocks[2], blocks[3]));
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&blocks[i]));
  PetscCall(PetscMalloc2(size, &weights, size, &scales));
  PetscCall(PetscFree(cellMarch->heights));
  PetscCall(PetscMalloc1(size, &cellMarch->heights));
  for (PetscInt i = 0; i < size; i++) {
    cellMarch->heights[i] = TargetPoint(boundary->nodes[i].target).x2;
    scales[i] = boundary->nodes[i].speed;
    weights[i] = boundary->nodes[i].weight * creal(scales[i]);
  }
  PetscCall(PeriMarchSetWall(cellMarch->march, weights, scales));
  PetscCall(PetscFree2(weights, scales));
  cellMarch->cell = cell;
  cellMarch->inputs = cellMarch->march->inputs;
  cell->references++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With materials, a wave may decay too slowly for that to tell its direction, as when it is guided far from the grating
   that it leaks through. The doubling then fails, or hardly contracts, and the spectral method takes over. */
static PetscErrorCode March(const Plan *plan, PeriMarch march)
{
  PetscFunctionBegin;
  if (RulesOf(&plan->structure)->hidesGuidedWaves && !march->mayGuide && !march->method &&
      march->fixedSteps == PETSC_DECIDE) {
    HeldError held;

    PetscCall(HoldErrors(&held));
    const PetscErrorCode outcome = MarchCompute(march);
    PetscCall(PetscPopErrorHandler());
    if (outcome && !IsNumericalFailure(outcome)) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
    const double radius = fmax(march->sides[PERI_LEFT].radius, march->sides[PERI_RIGHT].radius);
    if (!outcome && 1 - radius > fmin(SURE_DECAY, FAINT_DECAY * exp(-plan->resolution.nepers)))
      PetscFunctionReturn(PETSC_SUCCESS);
    PetscCall(MarchForgetResults(march));
    march->mayGuide = true;
    march->cannotGuide = false;
  }
  PetscCall(MarchCompute(march));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Below the real axis of k0 an outgoing mode grows. It does so fastest beside a band's edge, like the root of Im k0. */
static PetscErrorCode Prepare(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt tiling,
                              Cell *periodic, CellMarch *cellMarch)
{
  PeriMarch march = cellMarch->march;

  PetscFunctionBegin;
  if (cellMarch->cell != periodic || !CellMarchIsIntact(cellMarch)) PetscCall(GiveBlocks(periodic, cellMarch));
  const double T = PlanSide(plan, tiling)->period, nepers = plan->resolution.nepers;

  if (!march->solved)
    march->mayGuide =
        physics->continued ? cimag(physics->k0) * T < SURE_DECAY : MayGuide(PlanSide(plan, tiling), physics);
  march->mostGrowth = plan->structure.greatestWavenumber * T * sqrt(fmax(0, -cimag(physics->k0) / creal(physics->k0)));
  march->allowedError = nepers < THRIFTY_NEPERS ? Clamp(RESIDUAL_SHARE * exp(-nepers), LEAST_ALLOWED, MOST_ALLOWED) : 0;
  march->cannotGuide = !march->mayGuide;
  if (problem->inexactCells)
    march->ownersAdvice =
        "the cell's linear solver may be too inexact: tighten -cell_ksp_rtol, or leave out -cell_ksp_*";
  else if (plan->how.scheme == &SchemeAlpert) march->ownersAdvice = "raise -cell_points, or -pml_S";
  else if (march->mayGuide)
    march->ownersAdvice = "the surface may guide waves: use -march_type spectral, or change -wavelength a little";
  else march->ownersAdvice = "raise -pml_S, or leave -pml_S and -pml_L to the solver, or tighten -tol";
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool SeeksModes(const Problem *problem, const Physics *physics, PeriMarch march)
{
  if (physics->continued) return false;
  return WantsModes(problem) || (march->mayGuide && MarchMethodInUse(march)->takesGuidedWaves);
}

static PetscErrorCode Solve(const Problem *problem, const Plan *plan, const Physics *physics, PeriMarch march)
{
  Block marching;

  PetscFunctionBegin;
  PetscCall(March(plan, march));
  PetscCall(BlockOfMat(march->sides[PERI_RIGHT].marching, &marching));
  if (SeeksModes(problem, physics, march)) PetscCall(MarchFindEigenvalues(march, marching));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Keep(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt tiling,
                           const CellMarch *cellMarch, Guides *guides)
{
  PeriMarch march = cellMarch->march;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(PeriMarchGetOperators(march, (PeriSide)side, &guides->operators[side][0], &guides->operators[side][1]));
    for (PetscInt i = 0; i < 2; i++) PetscCall(PetscObjectReference((PetscObject)guides->operators[side][i]));
    PetscCall(BlockOfMat(guides->operators[side][0], &guides->marching[side]));
    PetscCall(BlockOfMat(guides->operators[side][1], &guides->lateral[side]));
  }
  if (SeeksModes(problem, physics, march))
    PetscCall(GuidedModesFind(problem, plan, physics, tiling, cellMarch->cell, march, &guides->guided));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One rank solves each march, and so decides for all how it is solved and which modes it has. At a junction the first
   two ranks take a side each. */
PetscErrorCode GuidesCreate(const Problem *problem, const Plan *plan, const Physics *physics, Cell *const cells[],
                            CellMarch *const marches[], Guides guides[])
{
  MPI_Comm comm = PetscObjectComm(problem->owner);
  const PetscInt sides = PlanSides(plan) > 1 ? 2 : 1;
  PetscErrorCode outcome = PETSC_SUCCESS;
  PetscMPIInt rank, ranks, holders[2] = {0, 0};
  bool fresh[2] = {false, false}, prints;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  for (PetscInt side = 0; side < sides; side++) {
    PetscCall(Prepare(problem, plan, physics, side, cells[plan->tilingMeshes[side]], marches[side]));
    PetscCall(MarchMayPrint(marches[side]->march, &prints));
    holders[side] = prints ? 0 : (PetscMPIInt)side % ranks;
    fresh[side] = !marches[side]->march->solved;
  }
  for (PetscInt side = 0; side < sides && !outcome; side++) {
    ProgressStep(problem->progress, "march", CostOfMarch(plan, side));
    if (rank == holders[side]) outcome = Solve(problem, plan, physics, marches[side]->march);
  }
  outcome = AgreeOnError(comm, outcome);
  for (PetscInt side = 0; side < sides && outcome; side++) PetscCall(MarchForgetResults(marches[side]->march));
  PetscCall(outcome);
  for (PetscInt side = 0; side < sides; side++) {
    if (ranks > 1) PetscCall(MarchShare(marches[side]->march, holders[side]));
    if (fresh[side]) PetscCall(MarchViewFromOptions(marches[side]->march));
    PetscCall(Keep(problem, plan, physics, side, marches[side], &guides[side]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuidesDestroy(Guides *guides)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&guides->operators[i / 2][i % 2]));
  PetscCall(GuidedModesDestroy(&guides->guided));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellMarchDestroy(CellMarch *cellMarch)
{
  PetscFunctionBegin;
  PetscCall(PeriMarchDestroy(&cellMarch->march));
  PetscCall(CellDestroy(&cellMarch->cell));
  PetscCall(PetscFree(cellMarch->heights));
  PetscFunctionReturn(PETSC_SUCCESS);
}
