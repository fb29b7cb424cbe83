/* Samples each mode over a period, for its strongest harmonic and its phase. */
#include "mode_list.h"
#include "base/ranks.h"
#include "bloch_mode.h"
#include "mode_power.h"
#include "numerics/fourier.h"

/* The samples of a period. The numbers here are all empirical. */
#define ROWS_PER_RADIAN 2 /* at the greatest wavenumber that a mode can have */
#define ROW_STEP 48       /* their number rises by so many at a time, so that a sweep seldom changes it */
#define SPARE_HARMONICS 3 /* that the columns resolve at each end, beyond that wavenumber */

#define STRONG 0.05 /* the share of the largest intensity on the plane, from which a point can fix a mode's sign */
/* Below this share of the largest intensity anywhere, a column lies in a conductor or a node, and the next is used. */
#define EMPTY 1e-8

/* Two levels have the same leaky mode if their alphas differ by less than SAME_MODE |alpha| + SAME_DECAY Im alpha. */
#define SAME_MODE 1e-3
#define SAME_DECAY 0.1
#define SWAP_MARGIN 10 /* two levels have swapped two stopped modes if that explains their change so much better */

#define ZONE_EDGE 1e-3 /* of pi/T: the most by which errors move a stopped mode off the zone's edge or centre */

/* Points of one period: columns from the reference plane on, each from the top of the structure down. */
typedef struct {
  PetscInt columns, rows;
  double plane, period;
  PetscScalar *points;
} Sampling;

static PetscErrorCode SamplingCreate(const Structure *structure, double plane, Sampling *sampling)
{
  const double depth = structure->top - structure->bottom;

  PetscFunctionBegin;
  *sampling =
      (Sampling){2 * ((PetscInt)(structure->slowestMode * structure->period / (2 * M_PI)) + SPARE_HARMONICS) + 1,
                 1 + ROW_STEP * (1 + (PetscInt)(ROWS_PER_RADIAN * structure->slowestMode * depth / ROW_STEP)), plane,
                 structure->period, NULL};
  PetscCall(PetscMalloc1(sampling->columns * sampling->rows, &sampling->points));
  for (PetscInt column = 0; column < sampling->columns; column++)
    for (PetscInt row = 0; row < sampling->rows; row++)
      sampling->points[column * sampling->rows + row] = CMPLX(plane + structure->period * column / sampling->columns,
                                                              structure->top - depth * row / (sampling->rows - 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void SamplingDestroy(Sampling *sampling)
{
  FreeArray(&sampling->points);
}

/* Leaves the periodic parts, u exp(-+i alpha (x1 - plane)). */
static void RemovePhases(const Sampling *sampling, PetscScalar wavenumber, Block values)
{
  for (PetscInt i = 0; i < values.rows; i++)
    for (PetscInt direction = 0; direction < 2; direction++) {
      PetscScalar *value = &At(values, i, direction);

      *value = isnan(creal(*value)) ? 0
                                    : *value * cexp((direction == PERI_RIGHT ? -I : I) * wavenumber *
                                                    (creal(sampling->points[i]) - sampling->plane));
    }
}

/* Leaves the periodic parts of every component, and returns the rows of the largest. */
static Block LargestComponent(const Sampling *sampling, PetscInt components, PetscScalar wavenumber, Block values)
{
  Block largest = BlockRowShare(values, 0, components);

  for (PetscInt i = 0; i < components; i++) {
    const Block own = BlockRowShare(values, i, components);

    RemovePhases(sampling, wavenumber, own);
    if (BlockNorm(own) > BlockNorm(largest)) largest = own;
  }
  return largest;
}

static PetscInt StrongestHarmonic(const Sampling *sampling, const PetscScalar values[])
{
  PetscInt best = 0;
  double most = 0;

  for (PetscInt j = -sampling->columns / 2; j <= sampling->columns / 2; j++) {
    double energy = 0;

    for (PetscInt row = 0; row < sampling->rows; row++)
      energy += Square(Modulus(HarmonicAmplitude(sampling->columns, values + row, sampling->rows, 2 * M_PI * j)));
    if (energy > most) best = j;
    most = fmax(most, energy);
  }
  return best;
}

static double Intensity(Block values, PetscInt i)
{
  return Modulus(At(values, i, PERI_LEFT) * At(values, i, PERI_RIGHT));
}

static double Strongest(Block values)
{
  double most = 0;

  for (PetscInt i = 0; i < values.rows; i++) most = fmax(most, Intensity(values, i));
  return most;
}

static Block FirstFilledColumn(const Sampling *sampling, Block values)
{
  PetscInt first = 0;

  while (Strongest(BlockRows(values, first, sampling->rows)) < EMPTY * Strongest(values)) first += sampling->rows;
  return BlockRows(values, first, sampling->rows);
}

/* The factors that normalise a mode and its reverse as mode_list.h says, from their values on the reference plane. */
static void FindScales(Block plane, PetscScalar reaction, PetscScalar scales[2])
{
  PetscScalar squares[2] = {0, 0};
  PetscInt top = 0;

  for (PetscInt i = 0; i < 2 * plane.rows; i++) squares[i % 2] += At(plane, i / 2, i % 2) * At(plane, i / 2, i % 2);
  while (Intensity(plane, top) < STRONG * Strongest(plane)) top++;
  const PetscScalar product = 2 * I / reaction, common = csqrt(product * product * squares[0] * squares[1]);
  scales[PERI_RIGHT] = csqrt(common / squares[PERI_RIGHT]);
  scales[PERI_LEFT] = product / scales[PERI_RIGHT];
  if (creal(scales[0] * At(plane, top, 0) + scales[1] * At(plane, top, 1)) > 0) return;
  for (PetscInt direction = 0; direction < 2; direction++) scales[direction] = -scales[direction];
}

static void Scale(PetscScalar factor, Traces traces, PetscInt column)
{
  const Traces own = TracesColumns(traces, column, 1);

  BlockCopy(factor, own.flux, own.flux);
  BlockCopy(factor, own.value, own.value);
}

static PetscScalar PairReaction(const ModeSource *source, const Mode *mode)
{
  return Reaction(source->cell->boundary.nodes, mode->wall, PERI_LEFT, mode->wall, PERI_RIGHT);
}

/* A stopped mode has no direction, and at the zone's edge rounding would give it a sign. Without loss, all that are at
   the edge have one effective index. They sort by its exact value, so that errors do not decide their order. */
static void DescribeStopped(const ModeSource *source, double period, Mode *mode)
{
  const double edge = source->physics->wavelength / (2 * period), edges = fabs(mode->effectiveIndex) / edge;
  const bool atEdge = fabs(edges - rint(edges)) < ZONE_EDGE &&
                      !StructureAbsorbsWithoutEnd(PlanSide(source->plan, source->side), source->physics);

  mode->effectiveIndex = fabs(mode->effectiveIndex);
  mode->sortingIndex = atEdge ? edge * rint(edges) : mode->effectiveIndex;
  mode->wavenumber = CMPLX(fabs(creal(mode->wavenumber)), cimag(mode->wavenumber));
}

/* With loss, a mode passes into a stop band by degrees, so its kind must rest on a number that all levels share. That
   is the geometric mean of its and its reverse's power, which without loss is 1 in a band, and 0 in a stop band. */
static PetscErrorCode WeighLossy(const ModeSource *source, const BlochModes *both, double plane, Mode *mode)
{
  PetscFunctionBegin;
  PetscCall(LossyModePowers(source->problem->owner, both, plane, mode));
  if (!CarriesPower(sqrt(fabs(mode->powers[PERI_LEFT] * mode->powers[PERI_RIGHT])), mode->factor))
    mode->kind = PERI_MODE_STOPPED;
  AgreeOn(PetscObjectComm(source->problem->owner), mode->kind);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Finds the effective index, and scales the pair by its field on the plane. */
static PetscErrorCode Describe(const ModeSource *source, const Sampling *sampling, Mode *mode)
{
  const BlochPair pair = {source->plan, source->physics, source->side, source->cell, mode->factor, mode->wall};
  MPI_Comm comm = PetscObjectComm(source->problem->owner);
  Owned(TracesDestroy) Traces traces = {0};
  Owned(BlockDestroy) Block all = {0};
  PetscScalar scales[2];

  PetscFunctionBegin;
  if (mode->kind == PERI_MODE_GUIDED) mode->droppedDecay = fabs(log(Modulus(mode->factor))) / sampling->period;
  PetscCall(BlochPairTraces(&pair, &traces));
  const BlochModes both = {source->plan, source->physics,
                           source->side, &source->cell->boundary,
                           traces,       (const PetscScalar[]){1 / mode->factor, mode->factor}};
  PetscCall(BlockCreate(source->physics->components * sampling->columns * sampling->rows, 2, &all));
  PetscCall(BlochField(&both, sampling->points, false, all, NULL));
  const Block values = LargestComponent(sampling, source->physics->components, mode->wavenumber, all);
  const double strongest =
      creal(mode->wavenumber) + 2 * M_PI / sampling->period * StrongestHarmonic(sampling, &At(values, 0, PERI_RIGHT));
  mode->effectiveIndex = strongest * source->physics->wavelength / (2 * M_PI);
  AgreeOn(comm, mode->effectiveIndex);
  mode->sortingIndex = fabs(mode->effectiveIndex);
  FindScales(FirstFilledColumn(sampling, values), PairReaction(source, mode), scales);
  AgreeOn(comm, scales);
  for (PetscInt direction = 0; direction < 2; direction++) {
    Scale(scales[direction], mode->wall, direction);
    Scale(scales[direction], traces, direction);
  }
  if (mode->kind == PERI_MODE_LOSSY) PetscCall(WeighLossy(source, &both, sampling->plane, mode));
  if (mode->kind == PERI_MODE_STOPPED) DescribeStopped(source, sampling->period, mode);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Without loss, and outside the PMLs, the reverse is c times the mode's conjugate, and their reaction is 2ic times the
   mode's power. So with |c| = 1 and a reaction of size 2, both have unit power. That needs no samples of the field. */
static void ScaleToUnitPower(const ModeSource *source, Mode *mode)
{
  const NodeRange physical = PlanPhysicalNodes(source->plan, source->side);
  const Block values = BlockRows(mode->wall.value, physical.first, physical.count);
  const double c = BlockNorm(BlockColumns(values, PERI_LEFT, 1)) / BlockNorm(BlockColumns(values, PERI_RIGHT, 1));
  const double scale = sqrt(2 * c / Modulus(PairReaction(source, mode)));

  Scale(scale, mode->wall, PERI_RIGHT);
  Scale(scale / c, mode->wall, PERI_LEFT);
}

/* Puts the bound modes first, and then sorts by falling effective index, and by rising attenuation. */
static int ByBinding(const void *one, const void *other)
{
  const Mode *a = one, *b = other;
  const double decays[] = {cimag(a->wavenumber), cimag(b->wavenumber)};

  if (a->bound != b->bound) return b->bound - a->bound;
  if (a->sortingIndex != b->sortingIndex) return CompareReals(&b->sortingIndex, &a->sortingIndex);
  return CompareReals(&decays[0], &decays[1]);
}

static PetscErrorCode AddMode(const ModeSource *source, PetscInt number, ModeList *list)
{
  const GuidedMode *found = &source->guided->modes[number];
  Mode *mode = &list->modes[list->count++];

  PetscFunctionBegin;
  *mode = (Mode){found->kind,   ModeIsBound(source->physics, found),          found->wavenumber,
                 found->factor, number < source->guided->count ? number : -1, .powers = {1, 1}};
  list->boundCount += mode->bound;
  PetscCall(BlockDuplicate(found->traces.flux, &mode->wall.flux));
  PetscCall(BlockDuplicate(found->traces.value, &mode->wall.value));
  if (mode->guidedNumber < 0) PetscFunctionReturn(PETSC_SUCCESS);
  Append(list->wavenumbers.values, list->wavenumbers.count, creal(found->wavenumber));
  Append(list->tailDecays.values, list->tailDecays.count, found->decay);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModeListCreate(const ModeSource *source, const Structure *structure, ModeList *list)
{
  const bool named = WantsModes(source->problem);
  const PetscInt count = named ? source->guided->total : source->guided->count;
  const double stated = source->problem->planes[source->side];
  Owned(SamplingDestroy) Sampling sampling = {0};
  double ends[2];

  PetscFunctionBegin;
  DisturbedStretch(source->problem, structure, &ends[0], &ends[1]);
  *list = (ModeList){.plane = !isnan(stated) ? stated : ends[source->side], .limits = source->guided->limits};
  PetscCall(PetscCalloc1(count, &list->modes));
  if (named) PetscCall(SamplingCreate(StructureSide(structure, source->side), list->plane, &sampling));
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(AddMode(source, i, list));
    if (named) PetscCall(Describe(source, &sampling, &list->modes[i]));
    else ScaleToUnitPower(source, &list->modes[i]);
  }
  if (named && count) qsort(list->modes, count, sizeof *list->modes, ByBinding);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ModeDestroy(Mode *mode)
{
  PetscFunctionBegin;
  PetscCall(TracesDestroy(&mode->wall));
  PetscCall(BlockDestroy(&mode->lossShares));
  PetscCall(BlockDestroy(&mode->rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModeListDestroy(ModeList *list)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < list->count; i++) PetscCall(ModeDestroy(&list->modes[i]));
  PetscCall(PetscFree(list->modes));
  RealListDestroy(&list->wavenumbers);
  RealListDestroy(&list->tailDecays);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const Mode *SameLeakyMode(const ModeList *list, const Mode *mode)
{
  const Mode *best = NULL;
  double least = SAME_MODE * Modulus(mode->wavenumber) + SAME_DECAY * cimag(mode->wavenumber);

  for (const Mode *candidate = list->modes; candidate < list->modes + list->count; candidate++) {
    if (Modulus(candidate->wavenumber - mode->wavenumber) > least) continue;
    best = candidate;
    least = Modulus(candidate->wavenumber - mode->wavenumber);
  }
  return best;
}

const Mode *ModeListCounterpart(const ModeList *list, const Mode *mode, PetscInt number)
{
  if (!mode->bound) return SameLeakyMode(list, mode);
  const Mode *best = &list->modes[number];

  for (const Mode *other = list->modes; other < list->modes + list->boundCount; other++)
    if (mode->kind == PERI_MODE_STOPPED && best->kind == PERI_MODE_STOPPED && other->kind == PERI_MODE_STOPPED &&
        Modulus(other->wavenumber - mode->wavenumber) < Modulus(best->wavenumber - mode->wavenumber) / SWAP_MARGIN)
      best = other;
  return best;
}

PetscInt ModeListNearest(const ModeList *list, double index)
{
  PetscInt best = 0;

  for (PetscInt i = 1; i < list->boundCount; i++)
    if (fabs(list->modes[i].sortingIndex - index) < fabs(list->modes[best].sortingIndex - index)) best = i;
  return best;
}

PetscErrorCode ModeListKeepShared(const ModeList *other, ModeList *list)
{
  PetscInt kept = list->boundCount;

  PetscFunctionBegin;
  for (Mode *mode = list->modes + kept; mode < list->modes + list->count; mode++)
    if (SameLeakyMode(other, mode)) list->modes[kept++] = *mode;
    else PetscCall(ModeDestroy(mode));
  list->count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}
