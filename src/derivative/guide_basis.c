/* Takes the bound modes out of R, compresses the rest, and brings that to Schur's form. */
#include "guide_basis.h"
#include "base/ranks.h"
#include "modes/bloch_mode.h"
#include "numerics/low_rank.h"
#include "numerics/schur.h"

#define RANK_MARGIN 5 /* nepers beyond the level's, at which R is cut off; empirical */

static MPI_Comm CommOf(const GuideBasis *basis)
{
  return PetscObjectComm(basis->system->problem->owner);
}

/* Gives the modes' amplitudes in each unit flux, and subtracts the modes from those. */
static PetscErrorCode Deflate(const GuideBasis *basis, Block amplitudes, Block *rest)
{
  const Block lateral = RowGuides(basis->system, basis->side)->lateral[basis->side];
  const Node *nodes = RowGuideCell(basis->system, basis->side)->boundary.nodes;
  Owned(BlockDestroy) Block values = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(lateral.rows, lateral.rows, rest));
  PetscCall(BlockDuplicate(lateral, &values));
  BlockCopy(basis->side == PERI_LEFT ? 1 : -1, values, values);
  for (PetscInt j = 0; j < lateral.rows; j++) At(*rest, j, j) = 1;
  for (PetscInt i = 0; i < basis->modeCount; i++)
    for (PetscInt j = 0; j < lateral.rows; j++)
      At(amplitudes, i, j) =
          ModeAmplitude(nodes, basis->modes[i]->wall, (PeriSide)basis->side, (Traces){*rest, values}, j);
  for (PetscInt i = 0; i < basis->modeCount; i++)
    PetscCall(BlockMultiply(-1, BlockColumns(basis->modes[i]->wall.flux, basis->side, 1), BlockRows(amplitudes, i, 1),
                            1, *rest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Compress(const GuideBasis *basis, Block amplitudes, LowRank *product)
{
  const Block marching = RowGuides(basis->system, basis->side)->marching[basis->side];
  const double least = exp(-basis->system->plan.resolution.nepers - RANK_MARGIN);
  Owned(BlockDestroy) Block rest = {0};
  Owned(BlockDestroy) Block deflated = {0};
  PetscInt rank = 1;

  PetscFunctionBegin;
  PetscCall(Deflate(basis, amplitudes, &rest));
  PetscCall(BlockCreate(marching.rows, marching.rows, &deflated));
  PetscCall(BlockMultiply(1, marching, rest, 0, deflated));
  PetscCall(LowRankCreate(deflated, 1, marching.rows, product));
  while (rank < product->left.columns && product->sizes[rank] > least) rank++;
  AgreeOn(CommOf(basis), rank);
  product->left.columns = product->right.rows = rank;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With R = left right, and right left = Q T Q^H, the basis has the fluxes left Q. `near` gets those, with room for the
   modes'. */
static PetscErrorCode Triangulate(GuideBasis *basis, Block *near)
{
  const PetscInt size = RowGuides(basis->system, basis->side)->marching[basis->side].rows;
  Owned(BlockDestroy) Block amplitudes = {0};
  Owned(LowRankDestroy) LowRank product = {.sizes = NULL};
  Owned(SchurDestroy) Schur schur = {0};
  Owned(BlockDestroy) Block adjoint = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(basis->modeCount, size, &amplitudes));
  PetscCall(Compress(basis, amplitudes, &product));
  const PetscInt rank = product.left.columns;

  PetscCall(BlockCreate(rank, rank, &basis->triangle));
  PetscCall(BlockMultiply(1, product.right, product.left, 0, basis->triangle));
  PetscCall(SchurCreate(basis->triangle, &schur));
  PetscCall(SchurFactors(&schur, basis->triangle));
  PetscCall(BlockAdjoint(schur.vectors, &adjoint));
  PetscCall(BlockCreate(rank + basis->modeCount, size, &basis->coordinates));
  PetscCall(BlockMultiply(1, adjoint, product.right, 0, BlockRows(basis->coordinates, 0, rank)));
  for (PetscInt i = 0; i < basis->modeCount; i++)
    BlockCopy(basis->modes[i]->factor, BlockRows(amplitudes, i, 1), BlockRows(basis->coordinates, rank + i, 1));
  PetscCall(BlockCreate(size, rank + 2 * basis->modeCount, near));
  PetscCall(BlockMultiply(1, product.left, schur.vectors, 0, BlockColumns(*near, 0, rank)));
  PetscCall(BlockBroadcast(CommOf(basis), 0, basis->triangle));
  PetscCall(BlockBroadcast(CommOf(basis), 0, basis->coordinates));
  PetscCall(BlockBroadcast(CommOf(basis), 0, *near));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The factor for one period outward, of the basis's modes: first those that go out, and then those that come in. */
static PetscScalar ModeStep(const GuideBasis *basis, PetscInt i)
{
  return i < basis->modeCount ? basis->modes[i]->factor : 1 / basis->modes[i - basis->modeCount]->factor;
}

static PetscErrorCode Sample(GuideBasis *basis, Block near)
{
  const Cell *cell = RowGuideCell(basis->system, basis->side);
  const PetscInt rank = basis->triangle.rows, modes = basis->modeCount;
  Owned(BlockDestroy) Block far = {0};
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(near.rows, near.columns, &far));
  PetscCall(BlockMultiply(1, BlockColumns(near, 0, rank), basis->triangle, 0, BlockColumns(far, 0, rank)));
  for (PetscInt i = 0; i < 2 * modes; i++) {
    const Block flux = BlockColumns(basis->modes[i % modes]->wall.flux, i < modes ? basis->side : 1 - basis->side, 1);

    BlockCopy(1, flux, BlockColumns(near, rank + i, 1));
    BlockCopy(ModeStep(basis, i), flux, BlockColumns(far, rank + i, 1));
  }
  PetscCall(basis->side == PERI_RIGHT ? CellTraces(cell, near, far, &traces) : CellTraces(cell, far, near, &traces));
  PetscCall(TracesCreate(cell->boundary.size, 2 * modes, &basis->modeTraces));
  TracesCopy(1, TracesColumns(traces, rank, 2 * modes), basis->modeTraces);
  PetscCall(BlockCreate(SampleCount(&basis->rule), near.columns, &basis->samples));
  PetscCall(SampleTraces(&basis->rule, &cell->boundary, traces, basis->samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuideBasisCreate(const RowSystem *system, const Changes *changes, const ModeList *list, PetscInt side,
                                GuideBasis *basis)
{
  const Plan *plan = &system->plan;
  const PetscInt cell = PlanGuideCell(plan, side) + (side == PERI_LEFT ? -1 : 1);
  Owned(BlockDestroy) Block near = {0};

  PetscFunctionBegin;
  *basis = (GuideBasis){system, side, .cell = cell};
  PetscCall(StressRuleCreate((StressCell){changes, plan, system->physics, &RowCell(system, cell)->boundary,
                                          PlanMeshOf(plan, cell), SideTiling(&plan->structure, side),
                                          PlanCellStart(plan, cell), ALL_EDGES},
                             &basis->rule));
  PetscCall(StressActs(&basis->rule, system->problem->owner, &basis->acts));
  if (!basis->acts) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; list && i < list->count; i++)
    if (ModeIsPort(&list->modes[i])) Append(basis->modes, basis->modeCount, &list->modes[i]);
  PetscCall(Triangulate(basis, &near));
  PetscCall(Sample(basis, near));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuideBasisDestroy(GuideBasis *basis)
{
  PetscFunctionBegin;
  PetscCall(StressRuleDestroy(&basis->rule));
  PetscCall(PetscFree(basis->modes));
  PetscCall(BlockDestroy(&basis->triangle));
  PetscCall(BlockDestroy(&basis->coordinates));
  PetscCall(TracesDestroy(&basis->modeTraces));
  PetscCall(BlockDestroy(&basis->samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddIncomingModes(const GuideBasis *basis, const Solution *solution, Block coefficients)
{
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++)
    for (PetscInt i = 0; i < basis->modeCount; i++)
      if (solution->incomingModes[column].mode == basis->modes[i])
        At(coefficients, basis->coordinates.rows + i, column) =
            solution->incomingModes[column].factor / basis->modes[i]->factor;
}

PetscErrorCode GuideFieldCreate(const GuideBasis *basis, const Solution *solution, GuideField *field)
{
  const Waves *waves = BackgroundWaves(&solution->background, basis->side);
  const PetscInt rank = basis->triangle.rows, own = basis->samples.columns, size = own + waves->count;

  PetscFunctionBegin;
  field->step = (Triangle){basis->triangle, size, NULL};
  PetscCall(PetscMalloc1(size, &field->step.diagonal));
  PetscCall(BlockCreate(size, solution->count, &field->coefficients));
  PetscCall(BlockMultiply(1, basis->coordinates, solution->guides[basis->side].start, 0,
                          BlockRows(field->coefficients, 0, basis->coordinates.rows)));
  AddIncomingModes(basis, solution, field->coefficients);
  for (PetscInt i = 0; i < own; i++)
    field->step.diagonal[i] = i < rank ? At(basis->triangle, i, i) : ModeStep(basis, i - rank);
  for (PetscInt i = 0; i < waves->count; i++) {
    field->step.diagonal[own + i] =
        cexp((basis->side == PERI_LEFT ? -I : I) * waves->harmonics[i].alpha * waves->period);
    At(field->coefficients, own + i, waves->harmonics[i].column) = WavesPhase(waves, i, basis->rule.cell.start);
  }
  PetscCall(BlockCreate(basis->samples.rows, size, &field->samples));
  BlockCopy(1, basis->samples, BlockColumns(field->samples, 0, own));
  if (waves->count)
    PetscCall(SampleTraces(&basis->rule, &waves->reference->boundary, waves->traces,
                           BlockColumns(field->samples, own, waves->count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuideFieldDestroy(GuideField *field)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(field->step.diagonal));
  PetscCall(BlockDestroy(&field->samples));
  PetscCall(BlockDestroy(&field->coefficients));
  PetscFunctionReturn(PETSC_SUCCESS);
}
