/* The unknowns are those of the boundary's rows, with the flux on the left wall in place of u on the right. After them
   come x and then y, for each span of each ceiling. */
#include "segmented.h"
#include "numerics/dissection.h"
#include "radiation.h"

typedef struct {
  const Rayleigh *rayleigh;
  const Boundary *boundary;
  PetscInt segments;
  Transform transforms[2];
  Radiation radiations[2];
  Block data; /* the flux per unit t that each solution's datum g makes, on the ports' rows */
  PetscInt unknowns;
  Indices starts[2];  /* the place of each segment's x */
  const Span **spans; /* of each part that is not a region */
  Block values;
  Dissection dissection;
} System;

static PetscErrorCode SystemDestroy(System *system)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) {
    PetscCall(TransformDestroy(&system->transforms[half]));
    PetscCall(PetscFree(system->starts[half].at));
    PetscCall(RadiationDestroy(&system->radiations[half]));
  }
  PetscCall(PetscFree(system->spans));
  PetscCall(BlockDestroy(&system->data));
  PetscCall(BlockDestroy(&system->values));
  PetscCall(DissectionDestroy(&system->dissection));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AppendRun(Indices *list, PetscInt first, PetscInt count)
{
  PetscFunctionBegin;
  for (PetscInt i = first; i < first + count; i++) Append(list->at, list->count, i);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Places the unknowns of a span and of all within it, and gives the first of its own. Its part's columns are the x of
   its halves, their y, and its own x and y. */
static PetscErrorCode ListSpan(System *system, PetscInt half, PetscInt first, PetscInt length, PetscInt *start)
{
  const Span *spans = system->radiations[half].spans, *span = &spans[length];
  const PetscInt lengths[2] = {FirstHalf(length), length - FirstHalf(length)},
                 part =
                     system->rayleigh->reference->blockCount + half * (system->segments - 1) + first + lengths[0] - 1;
  PetscInt starts[2];

  PetscFunctionBegin;
  *start = system->unknowns;
  system->unknowns += span->senders.count + span->receivers.count;
  if (length == 1) PetscFunctionReturn(AppendRun(&system->starts[half], *start, 1));
  Indices *columns = &system->dissection.parts[part].columns;
  system->spans[part] = span;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(ListSpan(system, half, first + i * lengths[0], lengths[i], &starts[i]));
    PetscCall(AppendRun(columns, starts[i], spans[lengths[i]].senders.count));
  }
  for (PetscInt i = 0; i < 2; i++)
    PetscCall(AppendRun(columns, starts[i] + spans[lengths[i]].senders.count, spans[lengths[i]].receivers.count));
  PetscCall(AppendRun(columns, *start, span->senders.count + span->receivers.count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void SubtractIdentity(Block square)
{
  for (PetscInt i = 0; i < square.rows; i++) At(square, i, i) -= 1;
}

static PetscErrorCode FillSpan(const Span *span, PetscInt loads, Block *matrix)
{
  const PetscInt rows = span->own.rows, columns = span->own.columns, sent = span->senders.count;

  PetscFunctionBegin;
  PetscCall(BlockCreate(rows + sent, columns + rows + sent + span->receivers.count + loads, matrix));
  BlockCopy(1, span->own, BlockPart(*matrix, 0, rows, 0, columns));
  BlockCopy(1, span->gather, BlockPart(*matrix, rows, sent, 0, columns));
  SubtractIdentity(BlockColumns(*matrix, columns, rows + sent));
  BlockCopy(1, span->spread, BlockPart(*matrix, 0, rows, columns + rows + sent, span->receivers.count));
  PetscFunctionReturn(PETSC_SUCCESS);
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

/* A region's columns are its own, with u on the left wall for either wall; then its walls' fluxes; and then the x and y
   of its segments. */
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
    const Span *span = &system->radiations[half].spans[1];
    const PetscInt segment = (columns.at[j] - boundary->first[BORDER_LID + half]) / span->own.rows;

    PetscCall(AppendRun(&part->columns, system->starts[half].at[segment], span->senders.count + span->receivers.count));
    j += span->own.rows;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equations are D u - S phi = 0, and the right wall has gamma u and -gamma phi. Then come those for its segments'
 * x. */
static PetscErrorCode FillRegion(const System *system, PetscInt region, Block *matrix)
{
  const Front *part = &system->dissection.parts[region];
  const PetscInt *first = system->boundary->first;
  const PetscScalar gamma = system->rayleigh->gamma;
  Owned(OperatorsDestroy) Operators equations = {0};

  PetscFunctionBegin;
  PetscCall(ReferenceAssembleRegion(system->rayleigh->reference, region, &equations));
  const PetscInt rows = equations.rows.count, own = equations.columns.count,
                 walls = IndicesFind(equations.columns, first[BORDER_LID]);
  PetscInt sent = 0;
  for (PetscInt half = 0; half < system->rayleigh->symbols.columns; half++) {
    const Block gather = system->radiations[half].spans[1].gather;

    sent += (IndicesFind(equations.rows, first[BORDER_LID + half + 1]) -
             IndicesFind(equations.rows, first[BORDER_LID + half])) /
            gather.columns * gather.rows;
  }
  PetscCall(BlockCreate(rows + sent, part->columns.count + system->data.columns, matrix));
  const Block top = BlockRows(*matrix, 0, rows), loads = BlockColumns(top, part->columns.count, system->data.columns);
  BlockCopy(1, equations.unknowns, BlockColumns(top, 0, own));
  for (PetscInt j = 0; j < walls; j++) {
    const bool right = equations.columns.at[j] >= first[BORDER_RIGHT];

    if (right) BlockCopy(gamma, BlockColumns(top, j, 1), BlockColumns(top, j, 1));
    BlockCopy(right ? gamma : -1, BlockColumns(equations.fluxes, j, 1), BlockColumns(top, own + j, 1));
  }
  for (PetscInt j = walls, row = rows, column = own + walls; j < equations.fluxes.columns;) {
    const Span *span = &system->radiations[HalfOfRow(system, equations.columns.at[j])].spans[1];
    const PetscInt size = span->own.rows, rank = span->senders.count;
    const Block single = BlockColumns(equations.fluxes, j, size);

    PetscCall(BlockMultiply(-1, single, span->own, 1, BlockColumns(top, j, size)));
    PetscCall(BlockMultiply(-1, single, span->spread, 0, BlockColumns(top, column + rank, span->receivers.count)));
    PetscCall(BlockMultiply(1, single, BlockRows(system->data, equations.columns.at[j], size), 1, loads));
    BlockCopy(1, span->gather, BlockPart(*matrix, row, rank, j, size));
    SubtractIdentity(BlockPart(*matrix, row, rank, column, rank));
    j += size;
    row += rank;
    column += rank + span->receivers.count;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Fill(void *context, PetscInt part, Block *matrix)
{
  const System *system = context;

  return system->spans[part] ? FillSpan(system->spans[part], system->data.columns, matrix)
                             : FillRegion(system, part, matrix);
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
  PetscCall(DissectionCreate(PetscObjectComm(rayleigh->owner), reference->blockCount + halves * (system.segments - 1),
                             &system.dissection));
  PetscCall(PetscCalloc1(system.dissection.partCount, &system.spans));
  system.unknowns = system.boundary->size;
  for (PetscInt half = 0; half < halves; half++) PetscCall(ListSpan(&system, half, 0, system.segments, &(PetscInt){0}));
  for (PetscInt i = 0; i < reference->blockCount; i++)
    PetscCall(ListPart(&system, &reference->blocks[i], &system.dissection.parts[i]));
  PetscCall(BlockCreate(system.unknowns, solutions.columns, &system.values));
  PetscCall(DissectionSolve(&system.dissection, rayleigh->plan->slicing.steps, Fill, &system, system.values));
  PetscCall(CopySolutions(&system, solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
