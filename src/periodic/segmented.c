/* The unknowns are those of the boundary's rows, with the flux on the left wall in place of u on the right. After them
   comes y, which each segment of each ceiling receives. What it sends, x, is an output with the same number. */
#include "segmented.h"
#include "numerics/dissection.h"
#include "numerics/solver.h"
#include "radiation.h"

typedef struct {
  const Rayleigh *rayleigh;
  const Boundary *boundary;
  PetscInt segments;
  Transform transforms[2];
  Radiation radiations[2];
  Block data; /* the flux per unit t that each solution's datum g makes, on the ports' rows */
  Block values;
  Dissection dissection;
} System;

static PetscErrorCode SystemDestroy(System *system)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) {
    PetscCall(TransformDestroy(&system->transforms[half]));
    PetscCall(RadiationDestroy(&system->radiations[half]));
  }
  PetscCall(BlockDestroy(&system->data));
  PetscCall(BlockDestroy(&system->values));
  PetscCall(DissectionDestroy(&system->dissection));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The number of a segment's first wave, among all that are exchanged. */
static PetscInt FirstWave(const System *system, PetscInt half, PetscInt segment)
{
  return half * system->segments * system->radiations[ABOVE].gather.rows +
         segment * system->radiations[half].gather.rows;
}

static PetscInt HalfOfRow(const System *system, PetscInt row)
{
  return row >= system->boundary->first[BORDER_BASE];
}

static PetscErrorCode SetData(System *system)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Boundary *boundary = system->boundary;

  PetscFunctionBegin;
  PetscCall(BlockCreate(rayleigh->reference->open, rayleigh->data.columns, &system->data));
  for (PetscInt j = 0; j < rayleigh->data.columns; j++) {
    const PetscInt half = rayleigh->incidentHalves[j];
    const Medium medium = HalfMedium(rayleigh->physics, half);
    const double alpha = rayleigh->alphas.lowest + rayleigh->incidentHarmonics[j] * rayleigh->alphas.spacing;

    for (PetscInt i = boundary->first[BORDER_LID + half]; i < boundary->first[BORDER_LID + half + 1]; i++)
      At(system->data, i, j) = medium.weights[i % rayleigh->data.rows] *
                               At(rayleigh->data, i % rayleigh->data.rows, j) * boundary->nodes[i].speed *
                               cexp(I * alpha * (rayleigh->origin + TargetPoint(boundary->nodes[i].target).x1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A region's columns are its own, with u on the left wall for either wall; then its walls' fluxes; and then the y of
   its segments. */
static PetscErrorCode ListPart(const System *system, const Operators *equations, Front *part)
{
  const Boundary *boundary = system->boundary;
  const Indices columns = equations->columns;
  const PetscInt wall = BorderSize(boundary, BORDER_LEFT), walls = IndicesFind(columns, 2 * wall);

  PetscFunctionBegin;
  for (PetscInt j = 0; j < columns.count; j++)
    Append(part->columns.at, part->columns.count, j < walls ? columns.at[j] % wall : columns.at[j]);
  for (PetscInt j = 0; j < walls; j++) Append(part->columns.at, part->columns.count, wall + columns.at[j] % wall);
  for (PetscInt j = walls; j < IndicesFind(columns, boundary->first[BORDER_FLOOR]);) {
    const PetscInt half = HalfOfRow(system, columns.at[j]);
    const Block gather = system->radiations[half].gather;
    const PetscInt first =
        FirstWave(system, half, (columns.at[j] - boundary->first[BORDER_LID + half]) / gather.columns);

    for (PetscInt i = first; i < first + gather.rows; i++) {
      Append(part->columns.at, part->columns.count, boundary->size + i);
      Append(part->outputs.at, part->outputs.count, i);
    }
    j += gather.columns;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equations are D u - S phi = 0, and the right wall has gamma u and -gamma phi. */
static PetscErrorCode FillRegion(void *context, PetscInt region, Block *matrix)
{
  const System *system = context;
  const Front *part = &system->dissection.parts[region];
  const PetscInt *first = system->boundary->first;
  const PetscScalar gamma = system->rayleigh->gamma;
  Owned(OperatorsDestroy) Operators equations = {0};

  PetscFunctionBegin;
  PetscCall(ReferenceAssembleRegion(system->rayleigh->reference, region, &equations));
  const PetscInt rows = equations.rows.count, own = equations.columns.count,
                 walls = IndicesFind(equations.columns, first[BORDER_LID]);
  PetscCall(BlockCreate(rows + part->outputs.count, part->columns.count + system->data.columns, matrix));
  const Block top = BlockRows(*matrix, 0, rows), loads = BlockColumns(top, part->columns.count, system->data.columns);
  BlockCopy(1, equations.unknowns, BlockColumns(top, 0, own));
  for (PetscInt j = 0; j < walls; j++) {
    const bool right = equations.columns.at[j] >= first[BORDER_RIGHT];

    if (right) BlockCopy(gamma, BlockColumns(top, j, 1), BlockColumns(top, j, 1));
    BlockCopy(right ? gamma : -1, BlockColumns(equations.fluxes, j, 1), BlockColumns(top, own + j, 1));
  }
  for (PetscInt j = walls, wave = 0; j < equations.fluxes.columns;) {
    const Radiation *radiation = &system->radiations[HalfOfRow(system, equations.columns.at[j])];
    const PetscInt size = radiation->gather.columns, rank = radiation->gather.rows;
    const Block single = BlockColumns(equations.fluxes, j, size);

    PetscCall(BlockMultiply(-1, single, radiation->own, 1, BlockColumns(top, j, size)));
    PetscCall(BlockMultiply(-1, single, radiation->spread, 0, BlockColumns(top, own + walls + wave, rank)));
    PetscCall(BlockMultiply(1, single, BlockRows(system->data, equations.columns.at[j], size), 1, loads));
    BlockCopy(1, radiation->gather, BlockPart(*matrix, rows + wave, rank, j, size));
    j += size;
    wave += rank;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With the outputs x = M y - b as the rows of `sent`, it gives G M y - G b. */
static PetscErrorCode Propagate(const System *system, PetscInt half, Block sent, Block received)
{
  const Block between = system->radiations[half].between;
  const PetscInt size = between.rows, first = FirstWave(system, half, 0);
  Owned(BlockDestroy) Block kernel = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(size, size, &kernel));
  for (PetscInt shift = 0; shift < size; shift += between.columns) {
    const Block column = BlockColumns(kernel, shift, between.columns);

    BlockCopy(1, BlockRows(between, 0, size - shift), BlockRows(column, shift, size - shift));
    BlockCopy(conj(system->rayleigh->gamma), BlockRows(between, size - shift, shift), BlockRows(column, 0, shift));
  }
  PetscCall(BlockMultiply(1, kernel, BlockRows(sent, first, size), 0, BlockRows(received, first, size)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves (G M - 1) y = G b. */
static PetscErrorCode SolveExchange(System *system)
{
  Front *last = &system->dissection.last;
  const PetscInt size = last->outputs.count;
  const Block loads = BlockColumns(last->matrix, size, system->values.columns);
  Owned(BlockDestroy) Block sent = {0};
  Owned(KSPDestroy) KSP solver = NULL;

  PetscFunctionBegin;
  PetscCall(BlockCreate(size, last->matrix.columns, &sent));
  BlockScatter(last->matrix, last->outputs.at, sent);
  for (PetscInt half = 0; half < system->rayleigh->symbols.columns; half++)
    PetscCall(Propagate(system, half, sent, last->matrix));
  PetscCall(BlockDestroy(&sent));
  for (PetscInt j = 0; j < size; j++) At(last->matrix, last->columns.at[j] - system->boundary->size, j) -= 1;
  PetscCall(SolverCreate(system->rayleigh->owner, "cell_", &solver));
  PetscCall(SolverUseOnce(solver));
  PetscCall(SolverSetMatrix(solver, BlockColumns(last->matrix, 0, size)));
  PetscCall(BlockDuplicate(loads, &sent));
  PetscCall(SolverApply(solver, sent));
  BlockScatter(sent, last->columns.at, system->values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopySolutions(const System *system, Block solutions)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Reference *reference = rayleigh->reference;
  const PetscInt walls = RayleighFirst(rayleigh, 0), halves = rayleigh->symbols.columns;

  PetscFunctionBegin;
  BlockCopy(1, BlockRows(system->values, 0, walls), BlockRows(solutions, 0, walls));
  for (PetscInt half = 0; half < halves; half++)
    PetscCall(TransformRows(&system->transforms[half], BorderRows(system->boundary, BORDER_LID + half, system->values),
                            BlockRows(solutions, RayleighFirst(rayleigh, half), RayleighCeilingSize(rayleigh))));
  BlockCopy(1, BlockRows(system->values, reference->open, reference->remaining),
            BlockRows(solutions, RayleighFirst(rayleigh, halves), reference->remaining));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SegmentedSolve(const Rayleigh *rayleigh, Block solutions)
{
  const Reference *reference = rayleigh->reference;
  const PetscInt halves = rayleigh->symbols.columns;
  Owned(SystemDestroy) System system = {
      .rayleigh = rayleigh, .boundary = &reference->boundary, .segments = rayleigh->plan->slicing.segments};

  PetscFunctionBegin;
  for (PetscInt half = 0; half < halves; half++) {
    PetscCall(TransformCreate(system.boundary, BORDER_LID + half, rayleigh->alphas, rayleigh->symbols.rows,
                              rayleigh->origin, &system.transforms[half]));
    PetscCall(RadiationCreate(rayleigh, half, &system.transforms[half], &system.radiations[half]));
  }
  PetscCall(SetData(&system));
  PetscCall(BlockCreate(system.boundary->size + FirstWave(&system, halves - 1, system.segments), solutions.columns,
                        &system.values));
  PetscCall(DissectionCreate(reference->blockCount, system.values.rows, system.boundary->size, solutions.columns,
                             &system.dissection));
  for (PetscInt i = 0; i < reference->blockCount; i++)
    PetscCall(ListPart(&system, &reference->blocks[i], &system.dissection.parts[i]));
  PetscCall(DissectionEliminate(&system.dissection, rayleigh->plan->slicing.steps, FillRegion, &system));
  PetscCall(SolveExchange(&system));
  PetscCall(DissectionSubstitute(&system.dissection, system.values));
  PetscCall(CopySolutions(&system, solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
