/* What a guide's cell absorbs is a quadratic form in the flux on its near wall. R carries that flux from cell to cell,
   so the sum over all cells has a closed form. */
#include "absorption.h"
#include "cell/inflow.h"
#include "guided_power.h"
#include "numerics/low_rank.h"

#define MOST_DOUBLINGS 50     /* ends a sum that does not converge, at 2^50 periods */
#define NEGLIGIBLE_POWER 1e-9 /* |P|, below which the terms left, of size |P|^2, are lost in rounding */

void WavesAbsorbed(const Waves *waves, Block shares)
{
  for (PetscInt column = 0; column < waves->count; column++) {
    const Traces traces = TracesColumns(waves->traces, column, 1);
    const double power = WavesIncidentPower(waves, column);

    AddInflow(&waves->reference->boundary, 1 / (power * waves->period), traces.value, traces.flux,
              BlockColumns(shares, column, 1));
    BlockAdd(1 / power, BlockPart(waves->slabLosses, 0, shares.rows, column, 1), BlockColumns(shares, column, 1));
  }
}

/* One guide: R without its guided modes, which lose nothing, and the first cell's traces for each unit flux. */
typedef struct {
  const Solution *solution;
  const Boundary *boundary;
  PeriSide side;
  Block marching, start;
  Traces basis;
  KSP solver;
} Guide;

static PetscErrorCode GuideCreate(const Solution *solution, PeriSide side, Guide *guide)
{
  const RowSystem *system = solution->system;
  const Boundary *boundary = &RowGuideCell(system, side)->boundary;
  const PetscInt size = BorderSize(boundary, BORDER_LEFT);
  Owned(BlockDestroy) Block identity = {0};

  PetscFunctionBegin;
  *guide = (Guide){.solution = solution, .boundary = boundary, .side = side};
  PetscCall(BlockDuplicate(RowGuides(system, side)->marching[side], &guide->marching));
  PetscCall(BlockDuplicate(solution->guides[side].start, &guide->start));
  PetscCall(BlockCreate(size, size, &identity));
  for (PetscInt i = 0; i < size; i++) At(identity, i, i) = 1;
  PetscCall(CellTraces(RowGuideCell(system, side), side == PERI_RIGHT ? identity : guide->marching,
                       side == PERI_RIGHT ? guide->marching : identity, &guide->basis));
  PetscCall(GuidedModesRemove(system, side, guide->marching));
  PetscCall(GuidedModesRemove(system, side, guide->start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GuideDestroy(Guide *guide)
{
  PetscFunctionBegin;
  PetscCall(KSPDestroy(&guide->solver));
  PetscCall(BlockDestroy(&guide->marching));
  PetscCall(BlockDestroy(&guide->start));
  PetscCall(TracesDestroy(&guide->basis));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* to += P Y P^H */
static PetscErrorCode AddCongruent(Block P, Block Y, Block to)
{
  Block adjoint, product;

  PetscFunctionBegin;
  PetscCall(BlockAdjoint(P, &adjoint));
  PetscCall(BlockCreate(P.rows, Y.columns, &product));
  PetscCall(BlockMultiply(1, P, Y, 0, product));
  PetscCall(BlockMultiply(1, product, adjoint, 1, to));
  PetscCall(BlockDestroy(&adjoint));
  PetscCall(BlockDestroy(&product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces Y by the sum of P^j Y P^jH over all j, by doubling. Once P is a thin product U V, the terms after the first
   are U times the same sum for V U and V Y V^H. */
static PetscErrorCode SumPowers(Block P, Block Y, PetscInt doublings)
{
  Block next, inner;
  LowRank thin;

  PetscFunctionBegin;
  if (doublings == MOST_DOUBLINGS || BlockNorm(P) < NEGLIGIBLE_POWER) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(LowRankCreate(P, 1, P.rows / 2, &thin));
  const PetscInt size = thin.left.values ? thin.left.columns : P.rows;
  PetscCall(BlockCreate(size, size, &next));
  if (thin.left.values) {
    PetscCall(BlockMultiply(1, thin.right, thin.left, 0, next));
    PetscCall(BlockCreate(size, size, &inner));
    PetscCall(AddCongruent(thin.right, Y, inner));
    PetscCall(SumPowers(next, inner, doublings));
    PetscCall(AddCongruent(thin.left, inner, Y));
    PetscCall(BlockDestroy(&inner));
  } else {
    PetscCall(AddCongruent(P, Y, Y));
    PetscCall(BlockMultiply(1, P, P, 0, next));
    PetscCall(SumPowers(next, Y, doublings + 1));
  }
  PetscCall(BlockDestroy(&next));
  PetscCall(LowRankDestroy(&thin));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds what one part absorbs of the outgoing field alone: Im(f^H Y f), where f is the flux on the end wall, Y is the
   sum of R^jH Q R^j, and Q is the form of one cell. */
static PetscErrorCode AddOutgoing(const Guide *guide, PetscInt part, Block absorbed)
{
  const Boundary *boundary = guide->boundary;
  const PetscInt first = boundary->first[BORDER_FLOOR], size = guide->marching.rows;
  const Traces edges = TracesRows(guide->basis, first, boundary->first[BORDER_NULL] - first);
  Owned(FreeArray) double *weights = NULL;
  Owned(BlockDestroy) Block flux = {0};
  Block weighted, form, onward;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(boundary->size, &weights));
  if (!InflowWeights(boundary, part, weights)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockAdjoint(edges.value, &weighted));
  for (PetscInt i = 0; i < weighted.columns; i++)
    BlockCopy(weights[first + i], BlockColumns(weighted, i, 1), BlockColumns(weighted, i, 1));
  PetscCall(BlockCreate(size, size, &form));
  PetscCall(BlockDuplicate(edges.flux, &flux));
  InflowWeighTips(boundary, flux);
  PetscCall(BlockMultiply(1, weighted, flux, 0, form));
  PetscCall(BlockDestroy(&weighted));
  PetscCall(BlockAdjoint(guide->marching, &onward));
  PetscCall(SumPowers(onward, form, 0));
  PetscCall(BlockDestroy(&onward));
  PetscCall(BlockDuplicate(guide->start, &weighted));
  PetscCall(BlockApplyPower(form, 1, weighted));
  for (PetscInt column = 0; column < absorbed.columns; column++)
    for (PetscInt i = 0; i < size; i++)
      At(absorbed, part, column) += cimag(conj(At(guide->start, i, column)) * At(weighted, i, column));
  PetscCall(BlockDestroy(&weighted));
  PetscCall(BlockDestroy(&form));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the cross terms of the outgoing field with another, which has the traces `other` on the first cell and grows by
   gamma in each cell outward. The sum of (conj(gamma) R)^j is (1 - conj(gamma) R)^-1. */
static PetscErrorCode AddInterference(const Guide *guide, PetscScalar gamma, Traces other, PetscInt column,
                                      Block absorbed)
{
  Block matrix, sum;
  Traces traces;

  PetscFunctionBegin;
  PetscCall(SolverNewMatrix(guide->solver, guide->marching.rows, &matrix));
  BlockCopy(-conj(gamma), guide->marching, matrix);
  for (PetscInt i = 0; i < matrix.rows; i++) At(matrix, i, i) += 1;
  PetscCall(SolverFactor(guide->solver));
  PetscCall(BlockDuplicate(BlockColumns(guide->start, column, 1), &sum));
  PetscCall(SolverApply(guide->solver, sum));
  PetscCall(TracesCreate(guide->boundary->size, 1, &traces));
  PetscCall(BlockMultiply(1, guide->basis.flux, sum, 0, traces.flux));
  PetscCall(BlockMultiply(1, guide->basis.value, sum, 0, traces.value));
  AddInflow(guide->boundary, 1, other.value, traces.flux, BlockColumns(absorbed, column, 1));
  AddInflow(guide->boundary, 1, traces.value, other.flux, BlockColumns(absorbed, column, 1));
  PetscCall(TracesDestroy(&traces));
  PetscCall(BlockDestroy(&sum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the cross terms with the background. The guide's cell has the same nodes on its edges as the reference
   problem. */
static PetscErrorCode AddWaves(const Guide *guide, Block absorbed)
{
  const Plan *plan = &guide->solution->system->plan;
  const Waves *waves = BackgroundWaves(&guide->solution->background, guide->side);
  const PetscInt first = guide->boundary->first[BORDER_FLOOR], size = guide->boundary->size - first;
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(TracesCreate(guide->boundary->size, 1, &traces));
  for (PetscInt i = 0; i < waves->count; i++) {
    const PetscScalar phase = WavesPhase(waves, i, PlanCellStart(plan, PlanGuideCell(plan, guide->side)));
    const Traces edges = TracesRows(TracesColumns(waves->traces, i, 1), waves->reference->open, size);

    TracesCopy(phase, edges, TracesRows(traces, first, size));
    PetscCall(AddInterference(
        guide, cexp(I * (guide->side == PERI_RIGHT ? 1 : -1) * waves->harmonics[i].alpha * waves->period), traces,
        waves->harmonics[i].column, absorbed));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the terms of an incoming lossy mode. It grows outward, so the sums over the guide diverge, and are continued
   analytically. That leaves out the infinite power that the mode starts with. */
static PetscErrorCode AddIncomingMode(const Guide *guide, PetscInt column, Block absorbed)
{
  const IncomingMode *incoming = &guide->solution->incomingModes[column];
  Owned(BlockDestroy) Block flux = {0};
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  if (incoming->side != guide->side || !incoming->lossy) PetscFunctionReturn(PETSC_SUCCESS);
  const bool left = guide->side == PERI_LEFT; /* then the row starts at the cell's right wall */
  const PetscScalar factor = left ? 1 / incoming->growth : incoming->growth;
  PetscCall(BlockDuplicate(incoming->wall.flux, &flux));
  BlockCopy(incoming->factor * (left ? incoming->growth : 1), flux, flux);
  PetscCall(CellBlochTraces(RowGuideCell(guide->solution->system, guide->side), flux, &factor, &traces));
  AddInflow(guide->boundary, 1 / (1 - Square(Modulus(incoming->growth))), traces.value, traces.flux,
            BlockColumns(absorbed, column, 1));
  PetscCall(AddInterference(guide, incoming->growth, traces, column, absorbed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddGuide(const Solution *solution, PeriSide side, Block absorbed)
{
  Owned(GuideDestroy) Guide guide = {0};

  PetscFunctionBegin;
  PetscCall(GuideCreate(solution, side, &guide));
  for (PetscInt part = 0; part < absorbed.rows; part++) PetscCall(AddOutgoing(&guide, part, absorbed));
  PetscCall(SolverCreate(solution->system->problem->owner, "cell_", &guide.solver));
  PetscCall(AddWaves(&guide, absorbed));
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++)
    PetscCall(AddIncomingMode(&guide, column, absorbed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Subtracts what the row's periods would absorb without the defects. */
static PetscErrorCode SubtractBackground(const Solution *solution, Block absorbed)
{
  const Plan *plan = &solution->system->plan;
  const Waves *waves = solution->background.waves;
  const Boundary *boundary = &waves->reference->boundary;
  Traces traces;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < lround((PlanEnd(plan, PERI_RIGHT) - PlanEnd(plan, PERI_LEFT)) / waves->period); j++) {
    PetscCall(TracesCreate(boundary->size, solution->count, &traces));
    for (PetscInt border = BORDER_FLOOR; border <= BORDER_BACK; border++)
      WavesAddBorder(waves, PlanEnd(plan, PERI_LEFT) + j * waves->period, border,
                     TracesRows(traces, boundary->first[border], BorderSize(boundary, border)));
    AddInflow(boundary, -1, traces.value, traces.flux, absorbed);
    PetscCall(TracesDestroy(&traces));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionAbsorbed(Solution *solution, Block absorbed)
{
  const RowSystem *system = solution->system;
  const Plan *plan = &system->plan;
  Traces traces;

  PetscFunctionBegin;
  if (!PhysicsHasLoss(system->physics)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt c = 0; c < plan->cellCount; c++) {
    const Boundary *boundary = &RowCell(system, c)->boundary;

    PetscCall(TracesCreate(boundary->size, solution->count, &traces));
    PetscCall(SolutionTraces(solution, c, traces));
    AddInflow(boundary, 1, traces.value, traces.flux, absorbed);
    PetscCall(TracesDestroy(&traces));
  }
  if (SolutionHasWaves(solution)) PetscCall(SubtractBackground(solution, absorbed));
  for (PetscInt side = 0; side < 2; side++)
    if (StructureAbsorbsWithoutEnd(PlanSide(plan, side), system->physics))
      PetscCall(AddGuide(solution, (PeriSide)side, absorbed));
  PetscFunctionReturn(PETSC_SUCCESS);
}
