/* Assembles the reference problem, and eliminates the unknowns on its edges. */
#include "reference.h"
#include "base/events.h"
#include "cell/entries.h"
#include "cell/unknowns.h"
#include "numerics/factors.h"

/* Frees all but the first `open` columns, which are the ports'. */
static PetscErrorCode Trim(PetscInt open, Operators *block)
{
  Block whole = block->unknowns;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(BlockColumns(whole, 0, open), &block->unknowns));
  PetscCall(BlockDestroy(&whole));
  block->columns.count = open;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces the ports' equations by their Schur complement. */
static PetscErrorCode Eliminate(PetscObject owner, Reference *reference)
{
  Operators *edges = &reference->eliminated, *ports = reference->blocks;
  const PetscInt open = reference->open, size = edges->rows.count, *labels = reference->reduction.labels;
  const Block coupling = BlockColumns(ports->unknowns, open, size);
  Owned(FactorsDestroy) Factors factors = {0};

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_REFERENCE));
  PetscCall(FactorsCreate(owner, "cell_", size, HELD_BY_EACH, labels ? labels + open : NULL, &factors));
  if (FactorsHaveGroups(&factors))
    PetscCall(GroupedLUAdd(&factors.grouped, NULL, NULL, BlockColumns(edges->unknowns, open, size)));
  else BlockCopy(1, BlockColumns(edges->unknowns, open, size), factors.rows);
  PetscCall(Trim(open, edges));
  PetscCall(FactorsCompute(&factors));
  PetscCall(FactorsSolve(&factors, edges->fluxes));
  PetscCall(FactorsSolve(&factors, edges->unknowns));
  PetscCall(BlockMultiply(-1, coupling, edges->fluxes, 1, ports->fluxes));
  PetscCall(BlockMultiply(-1, coupling, edges->unknowns, 1, BlockColumns(ports->unknowns, 0, open)));
  PetscCall(Trim(open, ports));
  PetscCall(EventEnd(EVENT_REFERENCE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each slice has its own copy of every medium. */
static PetscErrorCode CreateBoundary(const Plan *plan, const Physics *physics, PetscInt side, Boundary *boundary)
{
  Owned(PhysicsDestroy) Physics *copies = NULL;

  PetscFunctionBegin;
  if (!plan->slicing.count) PetscFunctionReturn(BoundaryCreate(&plan->how, physics, &plan->references[side], boundary));
  PetscCall(PhysicsCreate(physics->wavelength, physics->fields, &copies));
  for (PetscInt i = 0; i < plan->slicing.count * physics->count; i++)
    PetscCall(PhysicsAddPart(copies, physics->media[i % physics->count].substance));
  PetscCall(BoundaryCreate(&plan->how, copies, &plan->references[side], boundary));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReferenceAssembleRegion(const Reference *reference, PetscInt region, Operators *block)
{
  const Indices rows = reference->blocks[region].rows, columns = reference->blocks[region].columns;
  Elements elements = reference->elements;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < rows.count; i++) Append(block->rows.at, block->rows.count, rows.at[i]);
  for (PetscInt j = 0; j < columns.count; j++) Append(block->columns.at, block->columns.count, columns.at[j]);
  PetscCall(OperatorsCreateBlocks(reference->open, block));
  PetscCall(EventBegin(EVENT_ASSEMBLE));
  PetscCall(EntriesAdd(&elements, block, 0, NULL));
  PetscCall(EventEnd(EVENT_ASSEMBLE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A sliced cell is not compressed, so it keeps every row. */
static PetscErrorCode ListRegions(Reference *reference)
{
  const Boundary *boundary = &reference->boundary;

  PetscFunctionBegin;
  reference->remaining = boundary->size - reference->open;
  PetscCall(ElementsCreate(boundary, false, &reference->elements));
  PetscCall(PetscCalloc1(boundary->physics->count, &reference->blocks));
  reference->blockCount = boundary->physics->count;
  for (PetscInt row = 0; row < boundary->size; row++) {
    Operators *own = &reference->blocks[boundary->nodes[row].target.region],
              *across = &reference->blocks[boundary->nodes[RowAcross(boundary, row)].target.region];

    Append(own->rows.at, own->rows.count, row);
    Append(own->columns.at, own->columns.count, row);
    if (across != own) Append(across->columns.at, across->columns.count, row);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReferenceCreate(PetscObject owner, const Plan *plan, const Physics *physics, PetscInt side,
                               Compression *shared, Reference **created)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  Reference *reference = *created;
  reference->lines = PlanHalves(plan) + 2 * plan->slabCount;
  PetscCall(CreateBoundary(plan, physics, side, &reference->boundary));
  PetscCall(ReductionCreate(PetscObjectComm(owner), &reference->boundary, shared, &reference->reduction));
  const PetscInt open = reference->open = reference->boundary.first[BORDER_FLOOR],
                 size = reference->reduction.kept.count;
  if (plan->slicing.count) PetscFunctionReturn(ListRegions(reference));
  if (!plan->eliminatesEdges[side]) {
    reference->remaining = size - open;
    reference->labels = reference->reduction.labels;
  }
  const PetscInt count = reference->labels ? physics->count : 1, end = open + reference->remaining;
  PetscCall(PetscCalloc1(count, &reference->blocks));
  reference->blockCount = count;
  for (PetscInt i = 0; i < count; i++)
    PetscCall(ReductionAssembleRegion(&reference->reduction, 0, end, reference->labels ? i : EVERY_REGION,
                                      &reference->blocks[i]));
  if (end == size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ReductionAssembleRegion(&reference->reduction, end, size, EVERY_REGION, &reference->eliminated));
  PetscCall(Eliminate(owner, reference));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReferenceDestroy(Reference **old)
{
  Reference *reference = *old;

  PetscFunctionBegin;
  if (!reference) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < reference->blockCount; i++) PetscCall(OperatorsDestroy(&reference->blocks[i]));
  PetscCall(PetscFree(reference->blocks));
  PetscCall(OperatorsDestroy(&reference->eliminated));
  PetscCall(ElementsDestroy(&reference->elements));
  PetscCall(ReductionDestroy(&reference->reduction));
  PetscCall(BoundaryDestroy(&reference->boundary));
  PetscCall(PetscFree(*old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool ReferenceMatches(const Reference *reference, const Plan *plan, const Physics *physics, PetscInt side)
{
  return !plan->slicing.count && reference->boundary.physics->count == physics->count &&
         BoundaryMatches(&reference->boundary, &plan->how, physics, &plan->references[side], 0) &&
         !reference->remaining == plan->eliminatesEdges[side];
}

PetscErrorCode ReferenceComplete(const Reference *reference, Block remaining, Traces traces)
{
  const Operators *edges = &reference->eliminated;
  const Traces ports = TracesRows(traces, 0, reference->open);
  Owned(BlockDestroy) Block kept = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(reference->reduction.kept.count, traces.value.columns, &kept));
  BlockCopy(1, ports.value, BlockRows(kept, 0, reference->open));
  BlockCopy(1, remaining, BlockRows(kept, reference->open, reference->remaining));
  if (edges->rows.count) {
    PetscCall(BlockMultiply(1, edges->fluxes, ports.flux, 0, BlockRows(kept, reference->open, edges->rows.count)));
    PetscCall(BlockMultiply(-1, edges->unknowns, ports.value, 1, BlockRows(kept, reference->open, edges->rows.count)));
  }
  PetscCall(ReductionBackward(&reference->reduction, kept, traces.value));
  UnknownsToTraces(&reference->boundary, traces);
  PetscFunctionReturn(PETSC_SUCCESS);
}
