/* Turns the columns and rows of each block of equations into those of the closed system, and solves that. */
#include "rayleigh.h"
#include "numerics/dissection.h"
#include "numerics/grouped.h"
#include "slab_response.h"

#define COLUMNS_AT_ONCE 256 /* bounds the work space of a projection */

PetscInt RayleighFirst(const Rayleigh *rayleigh, PetscInt half)
{
  return rayleigh->reference->boundary.first[BORDER_LID] + half * RayleighCeilingSize(rayleigh);
}

PetscInt RayleighFaceFirst(const Rayleigh *rayleigh, PetscInt slab, PetscInt face)
{
  return RayleighFirst(rayleigh, rayleigh->symbols.columns + 2 * slab + face) + rayleigh->reference->remaining;
}

PetscInt RayleighSize(const Rayleigh *rayleigh)
{
  return RayleighFaceFirst(rayleigh, rayleigh->plan->slabCount, ABOVE);
}

static PetscInt LineFirst(const Rayleigh *rayleigh, PetscInt line)
{
  return RayleighFirst(rayleigh, line) + (line >= rayleigh->symbols.columns) * rayleigh->reference->remaining;
}

#define CREST_ROUNDINGS 4 /* by which an upright facet may miss an extremum; empirical */

/* Whether the standing wave cos k(x1 - crest) satisfies du/dn = 0 on the surface. It does if every facet is level, or
   upright at an extremum of the cosine. */
static bool HoldsStandingWave(const Plan *plan, const Physics *physics, double *crest)
{
  const Curve *tile = &plan->structure.parts.sides->interfaces->surface.tile;

  *crest = NAN;
  for (const Arc *arc = tile->arcs; arc < tile->arcs + tile->count; arc++) {
    if (ArcIsStraight(arc) && cimag(arc->series[1]) == 0) continue;
    if (!ArcIsStraight(arc) || creal(arc->series[1]) != 0) return false;
    if (isnan(*crest)) *crest = creal(arc->start);
    if (fabs(remainder(creal(arc->start) - *crest, M_PI / CoverWavenumber(physics))) >
        CREST_ROUNDINGS * StructureRounding(&plan->structure, *crest))
      return false;
  }
  return RulesOf(&plan->structure)->holdsStandingWaves && !isnan(*crest);
}

/* Multiplies each harmonic's column by its symbol. When two grazing orders make a standing wave that satisfies the
   surface's condition, the problem is singular. Their symbols, both 0, are then replaced by ik times the projector on
   that wave, which picks the solution orthogonal to it. Order j has the weight |j|^(1/2), as its beta has at nearby
   wavelengths, so this solution is the limit as the wavelength varies. */
static void ApplySymbols(const Rayleigh *rayleigh, PetscInt half, PetscInt component, Block columns)
{
  const Physics *physics = rayleigh->physics;
  const PetscScalar *symbols = &At(rayleigh->symbols, 0, half);
  const PetscInt specular = rayleigh->specular;
  const double k = CoverWavenumber(physics);
  PetscInt grazing[2], count = 0;
  double crest;

  for (PetscInt j = 0; j < columns.columns && count < 2; j++)
    if (symbols[j] == 0) grazing[count++] = j;
  const bool standing =
      count == 2 &&
      LawEqual(&physics->laws[physics->media[rayleigh->plan->structure.parts.substrate].law][component], &LawNeumann) &&
      HoldsStandingWave(rayleigh->plan, physics, &crest);
  for (PetscInt j = 0; j < columns.columns; j++)
    if (!standing || symbols[j] != 0) BlockCopy(symbols[j], BlockColumns(columns, j, 1), BlockColumns(columns, j, 1));
  for (PetscInt i = 0; standing && i < columns.rows; i++) {
    const PetscScalar wave[2] = {sqrt(specular - grazing[0]) * cexp(I * k * crest),
                                 sqrt(grazing[1] - specular) * cexp(-I * k * crest)};
    const PetscScalar sum = wave[0] * At(columns, i, grazing[0]) + wave[1] * At(columns, i, grazing[1]);

    for (PetscInt which = 0; which < 2; which++)
      At(columns, i, grazing[which]) = I * k * sum * conj(wave[which]) / (grazing[1] - grazing[0]);
  }
}

typedef struct {
  const Rayleigh *rayleigh;
  Transform transforms[2];
  Block loads;
  GroupedLU matrix;
  Dissection dissection; /* in its place, for a sliced cell */
  /* Of the block of equations in hand. */
  const Operators *equations;
  PetscInt first[BORDER_FLOOR + 1]; /* of each border's rows, and of its columns */
  Indices rows, columns;            /* their places in the system, with harmonics for the nodes of a level port */
  Block front;                      /* which takes its columns, in a sliced cell */
} System;

static Block ColumnsOn(const System *system, PetscInt border, Block block)
{
  return BlockColumns(block, system->first[border], system->first[border + 1] - system->first[border]);
}

/* The first of the block's rows, and of its columns, on a level port. */
static PetscInt FirstOnLine(const System *system, PetscInt line)
{
  return IndicesFind(system->equations->rows, ReferenceLineFirst(system->rayleigh->reference, line));
}

static PetscInt SizeOnLine(const System *system, PetscInt line)
{
  return FirstOnLine(system, line + 1) - FirstOnLine(system, line);
}

/* With slabs, all level ports have one mesh. */
static const Transform *TransformOf(const System *system, PetscInt line)
{
  return &system->transforms[system->rayleigh->plan->slabCount ? ABOVE : line];
}

/* Appends the nodes' places among the unknowns of the closed system. A level port's harmonics stand for its nodes. The
   traces on a slab's face depend on the unknowns of both faces, so with `columns` it has the places of both. */
static PetscErrorCode FindPlaces(const System *system, Indices nodes, bool columns, Indices *places)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Reference *reference = rayleigh->reference;
  const PetscInt halves = rayleigh->symbols.columns;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < system->first[BORDER_LID]; i++) Append(places->at, places->count, nodes.at[i]);
  for (PetscInt line = 0; line < reference->lines; line++) {
    const bool both = columns && line >= halves;
    const PetscInt first = LineFirst(rayleigh, both ? line - (line - halves) % 2 : line),
                   count = SizeOnLine(system, line) ? (1 + both) * RayleighCeilingSize(rayleigh) : 0;

    for (PetscInt j = 0; j < count; j++) Append(places->at, places->count, first + j);
  }
  for (PetscInt i = system->first[BORDER_FLOOR]; i < nodes.count; i++)
    Append(places->at, places->count,
           RayleighFirst(rayleigh, halves) + IndicesFind(reference->reduction.kept, nodes.at[i]) - reference->open);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes a copy of `part` in which each level port's rows are replaced by their harmonics. */
static PetscErrorCode ProjectRows(const System *system, Block part, Block *projected)
{
  const PetscInt *first = system->first, harmonics = RayleighCeilingSize(system->rayleigh);
  PetscInt row = first[BORDER_LID];

  PetscFunctionBegin;
  PetscCall(BlockCreate(system->rows.count, part.columns, projected));
  BlockCopy(1, BlockRows(part, 0, row), BlockRows(*projected, 0, row));
  for (PetscInt line = 0; line < system->rayleigh->reference->lines; line++) {
    if (!SizeOnLine(system, line)) continue;
    PetscCall(TransformRows(TransformOf(system, line),
                            BlockRows(part, FirstOnLine(system, line), SizeOnLine(system, line)),
                            BlockRows(*projected, row, harmonics)));
    row += harmonics;
  }
  BlockCopy(1, BlockRows(part, first[BORDER_FLOOR], projected->rows - row),
            BlockRows(*projected, row, projected->rows - row));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the block's next columns to the matrix, and counts them in `done`. */
static PetscErrorCode AddColumns(System *system, Block part, PetscInt *done)
{
  Block projected;

  PetscFunctionBegin;
  for (PetscInt first = 0; first < part.columns; first += COLUMNS_AT_ONCE) {
    const PetscInt *columns = system->columns.at + *done + first;

    PetscCall(
        ProjectRows(system, BlockColumns(part, first, PetscMin(COLUMNS_AT_ONCE, part.columns - first)), &projected));
    if (system->front.values) BlockCopy(1, projected, BlockColumns(system->front, *done + first, projected.columns));
    else PetscCall(GroupedLUAdd(&system->matrix, system->rows.at, columns, projected));
    PetscCall(BlockDestroy(&projected));
  }
  *done += part.columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equations are D u - S phi = 0. With u and phi on the left wall as unknowns, the columns are D_left + gamma
   D_right and -S_left + gamma S_right. */
static PetscErrorCode AddWalls(System *system, PetscInt *done)
{
  const PetscScalar gamma = system->rayleigh->gamma;
  const Block D = system->equations->unknowns, S = system->equations->fluxes;
  Block walls;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(BlockColumns(D, 0, system->first[BORDER_LID]), &walls));
  BlockAdd(gamma, ColumnsOn(system, BORDER_RIGHT, D), ColumnsOn(system, BORDER_LEFT, walls));
  BlockCopy(-1, ColumnsOn(system, BORDER_LEFT, S), ColumnsOn(system, BORDER_RIGHT, walls));
  BlockAdd(gamma, ColumnsOn(system, BORDER_RIGHT, S), ColumnsOn(system, BORDER_RIGHT, walls));
  PetscCall(AddColumns(system, walls, done));
  PetscCall(BlockDestroy(&walls));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the loads S W g exp(i alpha_j x1), for the incident harmonic j of each solution and the medium's weights W. */
static PetscErrorCode AddLoads(System *system, PetscInt half, Block single)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Block data = rayleigh->data;
  const Medium medium = HalfMedium(rayleigh->physics, half);
  Block loads, projected;

  PetscFunctionBegin;
  PetscCall(BlockCreate(single.rows, system->loads.columns, &loads));
  for (PetscInt j = 0; j < loads.columns; j++)
    for (PetscInt component = 0; component < data.rows && rayleigh->incidentHalves[j] == half; component++)
      BlockAdd(medium.weights[component] * At(data, component, j),
               BlockColumns(single, rayleigh->incidentHarmonics[j] * data.rows + component, 1),
               BlockColumns(loads, j, 1));
  PetscCall(ProjectRows(system, loads, &projected));
  for (PetscInt i = 0; i < projected.rows; i++)
    BlockAdd(1, BlockRows(projected, i, 1), BlockRows(system->loads, system->rows.at[i], 1));
  PetscCall(BlockDestroy(&loads));
  PetscCall(BlockDestroy(&projected));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Subtracts S times the part of the flux that comes from the other component's derivative along the ceiling. */
static void AddCoupling(const Rayleigh *rayleigh, PetscInt half, Block single, Block columns)
{
  const Medium medium = HalfMedium(rayleigh->physics, half);

  for (PetscInt j = 0; j < rayleigh->symbols.rows; j++) {
    const PetscScalar along = -Outward(half) * I * (rayleigh->alphas.lowest + j * rayleigh->alphas.spacing);

    for (PetscInt component = 0; component < 2; component++)
      BlockAdd(-MediumCoupling(medium, component) * along, BlockColumns(single, 2 * j + component, 1),
               BlockColumns(columns, 2 * j + 1 - component, 1));
  }
}

/* The column of a ceiling's harmonic is (D - S W symbol) exp(i alpha_j x1), and the coupling. */
static PetscErrorCode AddCeiling(System *system, PetscInt half, Block single, Block dipole, PetscInt *done)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Medium medium = HalfMedium(rayleigh->physics, half);
  const PetscInt components = rayleigh->physics->components;

  PetscFunctionBegin;
  if (rayleigh->data.values) PetscCall(AddLoads(system, half, single));
  if (PhysicsCouples(rayleigh->physics)) AddCoupling(rayleigh, half, single, dipole);
  for (PetscInt component = 0; component < components; component++) {
    const Block own = BlockEveryColumn(single, component, components);

    ApplySymbols(rayleigh, half, component, own);
    BlockAdd(-medium.weights[component], own, BlockEveryColumn(dipole, component, components));
  }
  PetscCall(AddColumns(system, dipole, done));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The column of a wave that enters a slab is D u - S phi, for its traces on this face. The cell's outward normal points
   into the slab. */
static PetscErrorCode AddFace(System *system, PetscInt slab, PetscInt face, Block single, Block dipole, PetscInt *done)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const PetscInt components = rayleigh->physics->components, level = face * rayleigh->plan->slabs[slab].count;
  Owned(BlockDestroy) Block columns = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(single.rows, 2 * single.columns, &columns));
  for (PetscInt j = 0; j < rayleigh->symbols.rows; j++) {
    const Block traces = SlabTraces(rayleigh->responses[slab], components, level, j);

    for (PetscInt wave = 0; wave < 2 * components; wave++)
      for (PetscInt i = 0; i < components; i++) {
        const Block to = BlockColumns(BlockShare(columns, wave / components, 2), j * components + wave % components, 1);

        BlockAdd(At(traces, i, wave), BlockColumns(dipole, j * components + i, 1), to);
        BlockAdd(Outward(face) * At(traces, components + i, wave), BlockColumns(single, j * components + i, 1), to);
      }
  }
  PetscCall(AddColumns(system, columns, done));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddLine(System *system, PetscInt line, PetscInt *done)
{
  const Operators *equations = system->equations;
  const PetscInt first = FirstOnLine(system, line), size = SizeOnLine(system, line),
                 face = line - system->rayleigh->symbols.columns;
  Owned(BlockDestroy) Block single = {0};
  Owned(BlockDestroy) Block dipole = {0};

  PetscFunctionBegin;
  if (!size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(equations->rows.count, RayleighCeilingSize(system->rayleigh), &single));
  PetscCall(BlockCreate(single.rows, single.columns, &dipole));
  PetscCall(TransformColumns(TransformOf(system, line), true, BlockColumns(equations->fluxes, first, size), single));
  PetscCall(TransformColumns(TransformOf(system, line), false, BlockColumns(equations->unknowns, first, size), dipole));
  PetscCall(face < 0 ? AddCeiling(system, line, single, dipole, done)
                     : AddFace(system, face / 2, face % 2, single, dipole, done));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddForcing(System *system)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Indices rows = system->equations->rows;
  Owned(BlockDestroy) Block own = {0};
  Owned(BlockDestroy) Block projected = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(rows.count, rayleigh->forcing.columns, &own));
  for (PetscInt i = 0; i < rows.count; i++)
    BlockCopy(1, BlockRows(rayleigh->forcing, IndicesFind(rayleigh->reference->reduction.kept, rows.at[i]), 1),
              BlockRows(own, i, 1));
  PetscCall(ProjectRows(system, own, &projected));
  BlockScatter(projected, system->rows.at, system->loads);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TakeBlock(System *system, const Operators *equations)
{
  PetscFunctionBegin;
  system->equations = equations;
  PetscCall(PetscFree(system->rows.at));
  PetscCall(PetscFree(system->columns.at));
  system->rows = system->columns = (Indices){0};
  for (PetscInt border = 0; border <= BORDER_FLOOR; border++)
    system->first[border] = IndicesFind(equations->rows, system->rayleigh->reference->boundary.first[border]);
  PetscCall(FindPlaces(system, equations->rows, false, &system->rows));
  PetscCall(FindPlaces(system, equations->columns, true, &system->columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the block in hand. */
static PetscErrorCode AddBlock(System *system)
{
  const Rayleigh *rayleigh = system->rayleigh;
  const Operators *equations = system->equations;
  PetscInt done = 0;

  PetscFunctionBegin;
  if (rayleigh->forcing.values) PetscCall(AddForcing(system));
  PetscCall(AddWalls(system, &done));
  for (PetscInt line = 0; line < rayleigh->reference->lines; line++) PetscCall(AddLine(system, line, &done));
  PetscCall(AddColumns(system,
                       BlockColumns(equations->unknowns, system->first[BORDER_FLOOR],
                                    equations->columns.count - system->first[BORDER_FLOOR]),
                       &done));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A level port's harmonics are in the group of its nodes. */
static PetscErrorCode CreateMatrix(const Rayleigh *rayleigh, GroupedLU *matrix)
{
  const Reference *reference = rayleigh->reference;
  const PetscInt size = RayleighSize(rayleigh), edges = RayleighFirst(rayleigh, rayleigh->symbols.columns);
  Owned(FreeArray) PetscInt *labels = NULL;

  PetscFunctionBegin;
  if (reference->labels) {
    PetscCall(PetscMalloc1(size, &labels));
    PetscCall(PetscArraycpy(labels, reference->labels, RayleighFirst(rayleigh, 0)));
    PetscCall(PetscArraycpy(labels + edges, reference->labels + reference->open, reference->remaining));
    for (PetscInt line = 0; line < reference->lines; line++)
      for (PetscInt j = 0; j < RayleighCeilingSize(rayleigh); j++)
        labels[LineFirst(rayleigh, line) + j] = reference->labels[ReferenceLineFirst(reference, line)];
  }
  PetscCall(GroupedLUCreate(rayleigh->owner, "cell_", size, labels, matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SystemDestroy(System *system)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) PetscCall(TransformDestroy(&system->transforms[half]));
  PetscCall(GroupedLUDestroy(&system->matrix));
  PetscCall(DissectionDestroy(&system->dissection));
  PetscCall(PetscFree(system->rows.at));
  PetscCall(PetscFree(system->columns.at));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveWhole(System *system)
{
  const Reference *reference = system->rayleigh->reference;

  PetscFunctionBegin;
  PetscCall(CreateMatrix(system->rayleigh, &system->matrix));
  for (PetscInt i = 0; i < reference->blockCount; i++) {
    PetscCall(TakeBlock(system, &reference->blocks[i]));
    PetscCall(AddBlock(system));
  }
  PetscCall(GroupedLUFactor(&system->matrix));
  PetscCall(GroupedLUSolve(&system->matrix, system->loads));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillRegion(void *context, PetscInt region, Block *matrix)
{
  System *system = context;
  Owned(OperatorsDestroy) Operators equations = {0};

  PetscFunctionBegin;
  PetscCall(ReferenceAssembleRegion(system->rayleigh->reference, region, &equations));
  PetscCall(TakeBlock(system, &equations));
  PetscCall(BlockCreate(system->rows.count, system->columns.count + system->loads.columns, matrix));
  system->front = *matrix;
  PetscCall(AddBlock(system));
  BlockGather(system->loads, system->rows.at, BlockColumns(*matrix, system->columns.count, system->loads.columns));
  system->equations = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveSliced(System *system)
{
  const Reference *reference = system->rayleigh->reference;

  PetscFunctionBegin;
  PetscCall(DissectionCreate(PetscObjectComm(system->rayleigh->owner), reference->blockCount, &system->dissection));
  for (PetscInt i = 0; i < reference->blockCount; i++) {
    PetscCall(TakeBlock(system, &reference->blocks[i]));
    system->dissection.parts[i].columns = system->columns;
    system->columns = (Indices){0};
  }
  PetscCall(
      DissectionSolve(&system->dissection, system->rayleigh->plan->slicing.steps, FillRegion, system, system->loads));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RayleighSolve(const Rayleigh *rayleigh, Block solutions)
{
  const Reference *reference = rayleigh->reference;
  Owned(SystemDestroy) System system = {.rayleigh = rayleigh, .loads = solutions};

  PetscFunctionBegin;
  for (PetscInt half = 0; half < (rayleigh->plan->slabCount ? 1 : rayleigh->symbols.columns); half++)
    PetscCall(TransformCreate(&reference->boundary, BORDER_LID + half, rayleigh->alphas, rayleigh->symbols.rows,
                              rayleigh->origin, &system.transforms[half]));
  PetscCall(rayleigh->plan->slicing.count ? SolveSliced(&system) : SolveWhole(&system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void RayleighWalls(const Rayleigh *rayleigh, Block solutions, Traces traces)
{
  const Boundary *boundary = &rayleigh->reference->boundary;

  for (PetscInt wall = BORDER_LEFT; wall <= BORDER_RIGHT; wall++) {
    BlockCopy(wall == BORDER_LEFT ? 1 : rayleigh->gamma, BorderRows(boundary, BORDER_LEFT, solutions),
              BorderRows(boundary, wall, traces.value));
    BlockCopy(wall == BORDER_LEFT ? 1 : -rayleigh->gamma, BorderRows(boundary, BORDER_RIGHT, solutions),
              BorderRows(boundary, wall, traces.flux));
  }
}
