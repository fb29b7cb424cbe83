/* The unknowns are those of the boundary's rows, with the flux on the left wall in place of u on the right. After them
   come what each segment of each ceiling sends, x, and receives, y. */
#include "segmented.h"
#include "numerics/grouped.h"
#include "radiation.h"

typedef struct {
  const Rayleigh *rayleigh;
  const Boundary *boundary;
  PetscInt segments;
  Transform transforms[2];
  Radiation radiations[2];
  Indices places; /* 0, 1, 2, ... */
  Block data;     /* the flux per unit t that each solution's datum g makes, on the ports' rows */
  Block loads;
  GroupedLU matrix;
} System;

static PetscErrorCode SystemDestroy(System *system)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) {
    PetscCall(TransformDestroy(&system->transforms[half]));
    PetscCall(RadiationDestroy(&system->radiations[half]));
  }
  PetscCall(PetscFree(system->places.at));
  PetscCall(BlockDestroy(&system->data));
  PetscCall(BlockDestroy(&system->loads));
  PetscCall(GroupedLUDestroy(&system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The place of a segment's first x. Its y follow those. */
static PetscInt Sent(const System *system, PetscInt half, PetscInt segment)
{
  return system->boundary->size + 2 * (half * system->segments * system->radiations[ABOVE].gather.rows +
                                       segment * system->radiations[half].gather.rows);
}

static PetscErrorCode CreateMatrix(System *system)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const PetscInt halves = rayleigh->symbols.columns, size = Sent(system, halves - 1, system->segments);
  const Indices groups = rayleigh->plan->slicing.labels;
  const PetscInt *group = groups.at + groups.count - 2 * halves * system->segments;
  Owned(FreeArray) PetscInt *labels = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(size, &labels));
  PetscCall(PetscArraycpy(labels, rayleigh->reference->labels, system->boundary->size));
  for (PetscInt half = 0; half < halves; half++)
    for (PetscInt i = 0, rank = system->radiations[half].gather.rows; i < 2 * system->segments * rank; i++)
      labels[Sent(system, half, 0) + i] = group[2 * half * system->segments + i / rank];
  for (PetscInt i = 0; i < size; i++) Append(system->places.at, system->places.count, i);
  PetscCall(GroupedLUCreate(rayleigh->owner, "cell_", size, labels, &system->matrix));
  PetscCall(BlockCreate(size, rayleigh->data.columns, &system->loads));
  PetscFunctionReturn(PETSC_SUCCESS);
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

/* Adds factor times a block, at runs of rows and columns that start at these places. */
static PetscErrorCode AddRun(System *system, const PetscInt rows[], PetscInt column, PetscScalar factor, Block part)
{
  Owned(BlockDestroy) Block scaled = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(part.rows, part.columns, &scaled));
  BlockCopy(factor, part, scaled);
  PetscCall(GroupedLUAdd(&system->matrix, rows, system->places.at + column, scaled));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equations x - gather u = 0 and y - sum G x = 0. */
static PetscErrorCode AddExchange(System *system, PetscInt half)
{
  const Radiation *radiation = &system->radiations[half];
  const PetscInt rank = radiation->gather.rows, *places = system->places.at;

  PetscFunctionBegin;
  for (PetscInt i = Sent(system, half, 0); i < Sent(system, half, system->segments); i++)
    PetscCall(GroupedLUAdd(&system->matrix, &i, &i, BlockOfArray(&(PetscScalar){1}, 1, 1)));
  for (PetscInt from = 0; from < system->segments; from++) {
    PetscCall(AddRun(system, places + Sent(system, half, from),
                     system->boundary->first[BORDER_LID + half] + from * radiation->own.rows, -1, radiation->gather));
    for (PetscInt to = 0; to < system->segments; to++)
      PetscCall(AddRun(system, places + Sent(system, half, to) + rank, Sent(system, half, from),
                       to < from ? -conj(system->rayleigh->gamma) : -1,
                       BlockRows(radiation->between, (to - from + system->segments) % system->segments * rank, rank)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equations are D u - S phi = 0, and the right wall has gamma u and -gamma phi. */
static PetscErrorCode AddWallNode(System *system, const Operators *equations, PetscInt column)
{
  const PetscInt size = BorderSize(system->boundary, BORDER_LEFT), row = equations->columns.at[column];
  const PetscScalar gamma = system->rayleigh->gamma;

  PetscFunctionBegin;
  PetscCall(AddRun(system, equations->rows.at, row % size, row < size ? 1 : gamma,
                   BlockColumns(equations->unknowns, column, 1)));
  PetscCall(AddRun(system, equations->rows.at, size + row % size, row < size ? -1 : gamma,
                   BlockColumns(equations->fluxes, column, 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The columns of the segment that starts at this one, and its loads. It returns with the column after them. */
static PetscErrorCode AddSegment(System *system, const Operators *equations, PetscInt *column)
{
  const PetscInt first = equations->columns.at[*column], half = first >= system->boundary->first[BORDER_BASE],
                 *rows = equations->rows.at;
  const Radiation *radiation = &system->radiations[half];
  const PetscInt size = radiation->own.rows, rank = radiation->gather.rows,
                 segment = (first - system->boundary->first[BORDER_LID + half]) / size;
  const Block single = BlockColumns(equations->fluxes, *column, size);
  Owned(BlockDestroy) Block work = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(single.rows, size + rank + system->loads.columns, &work));
  const Block own = BlockColumns(work, 0, size), received = BlockColumns(work, size, rank),
              loads = BlockColumns(work, size + rank, system->loads.columns);
  BlockCopy(1, BlockColumns(equations->unknowns, *column, size), own);
  PetscCall(BlockMultiply(-1, single, radiation->own, 1, own));
  PetscCall(BlockMultiply(-1, single, radiation->spread, 0, received));
  PetscCall(BlockMultiply(1, single, BlockRows(system->data, first, size), 0, loads));
  PetscCall(GroupedLUAdd(&system->matrix, rows, system->places.at + first, own));
  PetscCall(GroupedLUAdd(&system->matrix, rows, system->places.at + Sent(system, half, segment) + rank, received));
  BlockScatterAdd(loads, rows, system->places.at, system->loads);
  *column += size;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddBlock(System *system, const Operators *equations)
{
  const Indices columns = equations->columns;
  PetscInt column = 0;

  PetscFunctionBegin;
  while (column < IndicesFind(columns, system->boundary->first[BORDER_LID]))
    PetscCall(AddWallNode(system, equations, column++));
  while (column < equations->fluxes.columns) PetscCall(AddSegment(system, equations, &column));
  PetscCall(GroupedLUAdd(&system->matrix, equations->rows.at, columns.at + column,
                         BlockColumns(equations->unknowns, column, columns.count - column)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopySolutions(const System *system, Block solutions)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Reference *reference = rayleigh->reference;
  const PetscInt walls = RayleighFirst(rayleigh, 0), halves = rayleigh->symbols.columns;

  PetscFunctionBegin;
  BlockCopy(1, BlockRows(system->loads, 0, walls), BlockRows(solutions, 0, walls));
  for (PetscInt half = 0; half < halves; half++)
    PetscCall(TransformRows(&system->transforms[half], BorderRows(system->boundary, BORDER_LID + half, system->loads),
                            BlockRows(solutions, RayleighFirst(rayleigh, half), RayleighCeilingSize(rayleigh))));
  BlockCopy(1, BlockRows(system->loads, reference->open, reference->remaining),
            BlockRows(solutions, RayleighFirst(rayleigh, halves), reference->remaining));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SegmentedSolve(const Rayleigh *rayleigh, Block solutions)
{
  const Reference *reference = rayleigh->reference;
  Owned(SystemDestroy) System system = {
      .rayleigh = rayleigh, .boundary = &reference->boundary, .segments = rayleigh->plan->slicing.segments};

  PetscFunctionBegin;
  for (PetscInt half = 0; half < rayleigh->symbols.columns; half++) {
    PetscCall(TransformCreate(system.boundary, BORDER_LID + half, rayleigh->alphas, rayleigh->symbols.rows,
                              rayleigh->origin, &system.transforms[half]));
    PetscCall(RadiationCreate(rayleigh, half, &system.transforms[half], &system.radiations[half]));
  }
  PetscCall(CreateMatrix(&system));
  PetscCall(SetData(&system));
  for (PetscInt half = 0; half < rayleigh->symbols.columns; half++) PetscCall(AddExchange(&system, half));
  for (PetscInt i = 0; i < reference->blockCount; i++) PetscCall(AddBlock(&system, &reference->blocks[i]));
  PetscCall(GroupedLUFactor(&system.matrix));
  PetscCall(GroupedLUSolve(&system.matrix, system.loads));
  PetscCall(CopySolutions(&system, solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
