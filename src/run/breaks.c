/* Each cause of a break has a marker: a function of the parameter that passes a whole number there. */
#include "breaks.h"
#include "base/interrupt.h"
#include "problem/drawing.h"
#include "problem/orders.h"
#include "read/units.h"
#include "solver/findings.h"
#include <stdlib.h>

#define SCAN_STEPS 16  /* a marker that passes a whole number and returns within one of these is not seen */
#define SECANT_STEPS 3 /* from two neighbouring values, these find a branch point to about rounding */

typedef struct {
  double value;
  RealList markers[2]; /* of kinks, and of branch points. Empty if the solver refuses the value */
} Station;

typedef struct {
  PeriScat scat;
  SweepSteps steps;
  RealList values;
  Breaks *breaks;
} Search;

static void StationDestroy(Station *station)
{
  RealListDestroy(&station->markers[0]);
  RealListDestroy(&station->markers[1]);
}

/* The transverse index of a medium, or NaN if no wave travels in it. */
static double TravellingIndex(Medium medium, const Problem *cone)
{
  const PetscScalar index = csqrt(TransverseSquare(medium.index, cone->fields.axialIndex));

  return IsConductor(medium) || fabs(cimag(index)) > OPAQUE * creal(index) ? NAN : creal(index);
}

/* Order j of a wave with alpha = k0 `along` grazes a half space where (+-n - along) T/wavelength = j. A flat structure
   has only order 0. */
static PetscErrorCode MarkGrazing(const Findings *findings, const double indices[2], double along, RealList *markers)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(findings->structure); side++) {
    const Structure *own = StructureSide(findings->structure, side);

    for (PetscInt i = 0; i < 4; i++) {
      const double excess = (i % 2 ? 1 : -1) * indices[i / 2] - along;

      Append(markers->values, markers->count,
             own->flat ? atan(excess) / M_PI : excess * own->period / findings->physics->wavelength);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An incoherent layer is a half space to its faces. */
static PetscErrorCode MarkIncoherent(const Findings *findings, const Problem *cone, double along, RealList *markers)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < cone->left.layerCount; i++) {
    const PetscInt part = findings->structure->parts.sides->interfaces[i + 1].part;
    const double index = TravellingIndex(findings->physics->media[part], cone);

    if (cone->left.layers[i].incoherent) PetscCall(MarkGrazing(findings, (const double[]){index, NAN}, along, markers));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The waves that matter are the incident ones, by reciprocity those from the far field's directions, and the grazing
   ones that a source or a defect sends out. */
static PetscErrorCode MarkAnomalies(const Findings *findings, const Problem *cone, RealList *markers)
{
  const double indices[2] = {TravellingIndex(HalfMedium(findings->physics, ABOVE), cone),
                             TravellingIndex(HalfMedium(findings->physics, BELOW), cone)};
  const PetscInt waves = HasBeams(cone) ? 0 : cone->thetas.count;
  const bool scatters = !GivesOrdersOnly(cone) && (!waves || cone->probes.count || cone->segments.count ||
                                                   cone->power || cone->angles.count || WantsModes(cone));

  PetscFunctionBegin;
  for (PetscInt i = 0; i < waves + cone->angles.count; i++) {
    const double theta = i < waves ? cone->thetas.values[i] : IncidenceFrom(cone->angles.values[i - waves]);

    PetscCall(MarkGrazing(findings, indices, indices[IncidentHalf(theta)] * cos(theta), markers));
    PetscCall(MarkIncoherent(findings, cone, indices[IncidentHalf(theta)] * cos(theta), markers));
  }
  for (PetscInt half = 0; half < 2 && scatters; half++)
    PetscCall(MarkGrazing(findings, indices, indices[half], markers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A table is interpolated linearly, so each row is a kink. The marker counts the rows below the wavelength. */
static PetscErrorCode MarkTables(const Findings *findings, RealList *markers)
{
  const Problem *problem = findings->settings.problem;
  const Parts *parts = &findings->structure->parts;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2 * parts->count; i++) {
    const Material *material = PartMaterial(problem, &parts->all[i / 2]);
    PetscInt below = 0;

    if (!material || !material->disperses || material->function) continue;
    const Dispersion *data = &material->dispersion;
    const RealList table = i % 2 ? data->k : data->n;
    const double wavelength = problem->wavelength * (data->unit > 0 ? UnitLength(problem->unit) / data->unit : 1);
    while (below < PointCount(table) && creal(PointAt(table, below)) < wavelength) below++;
    Append(markers->values, markers->count, below);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* There is a kink too where an interface passes a probe or a source. */
static PetscErrorCode MarkRegions(const Findings *findings, RealList points, RealList *markers)
{
  Whereabouts where;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < PointCount(points); i++) {
    PetscCall(StructureLocate(findings->structure, PointAt(points, i), 0, &where));
    Append(markers->values, markers->count, where.region);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Mark(const Search *search, Station *station)
{
  Owned(ConesDestroy) Cones cones = {0};
  Findings findings;

  PetscFunctionBegin;
  PetscCall(search->steps.set(search->scat, &station->value, search->steps.context));
  PetscCall(ScatGetStructure(search->scat, &findings));
  const Problem *problem = findings.settings.problem;
  PetscCall(ConesCreate(problem, &cones));
  for (PetscInt i = 0; i < cones.count; i++)
    PetscCall(MarkAnomalies(&findings, &cones.problems[i], &station->markers[true]));
  PetscCall(MarkTables(&findings, &station->markers[false]));
  PetscCall(MarkRegions(&findings, problem->probes, &station->markers[false]));
  PetscCall(MarkRegions(&findings, problem->sources, &station->markers[false]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StationCreate(const Search *search, double value, Station *station)
{
  PetscFunctionBegin;
  *station = (Station){.value = value};
  if (Mark(search, station)) station->markers[0].count = station->markers[1].count = 0;
  PetscCall(InterruptCheck());
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool AreApart(const Station *one, const Station *other, bool isBranch)
{
  const RealList a = one->markers[isBranch], b = other->markers[isBranch];

  for (PetscInt i = 0; i < a.count && a.count == b.count; i++)
    if (fabs(floor(a.values[i]) - floor(b.values[i])) > 0) return true;
  return a.count != b.count;
}

/* A branch point's marker, and the whole number that it passes. */
typedef struct {
  PetscInt marker;
  double level, miss; /* the second is the marker less the level, at the first station */
  double fraction;    /* of the way from one station to the other, if the marker is linear */
} Passage;

/* The first passage on the way from one station toward the other, or with `away` in the opposite direction. */
static Passage FirstPassage(const Station *from, const Station *toward, bool away)
{
  const RealList a = from->markers[true], b = toward->markers[true];
  Passage first = {.fraction = INFINITY};

  for (PetscInt i = 0; i < a.count && a.count == b.count; i++) {
    const double rise = b.values[i] - a.values[i], level = floor(a.values[i]) + ((rise > 0) != away),
                 fraction = (level - a.values[i]) / rise;

    if (fabs(fraction) < fabs(first.fraction)) first = (Passage){i, level, a.values[i] - level, fraction};
  }
  return first;
}

static PetscErrorCode AddBreak(const Search *search, double value, bool isBranch)
{
  PetscFunctionBegin;
  if (isfinite(value)) Append(search->breaks->at, search->breaks->count, ((Break){value, isBranch}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the branch point that is nearest to `from`, by the secant method. */
static PetscErrorCode AddBranch(const Search *search, const Station *from, const Station *toward)
{
  const Passage passage = FirstPassage(from, toward, false);
  const double low = fmin(from->value, toward->value), high = fmax(from->value, toward->value);
  double root = Clamp(from->value + passage.fraction * (toward->value - from->value), low, high), last = from->value;

  PetscFunctionBegin;
  if (!isfinite(passage.fraction)) PetscFunctionReturn(AddBreak(search, (low + high) / 2, false));
  double lastMiss = passage.miss;
  for (PetscInt step = 0; step < SECANT_STEPS; step++) {
    Owned(StationDestroy) Station station = {0};

    PetscCall(StationCreate(search, root, &station));
    if (station.markers[true].count <= passage.marker) break;
    const double miss = station.markers[true].values[passage.marker] - passage.level,
                 next = root - miss * (root - last) / (miss - lastMiss);
    if (!isfinite(next)) break;
    last = root;
    lastMiss = miss;
    root = Clamp(next, low, high);
  }
  PetscCall(AddBreak(search, root, true));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Halves the range between two of the values, until the breaks lie between neighbours. */
static PetscErrorCode Divide(const Search *search, PetscInt first, const Station *low, PetscInt last,
                             const Station *high)
{
  const bool hasKink = AreApart(low, high, false), hasBranch = AreApart(low, high, true);
  const PetscInt middle = (first + last) / 2;
  Owned(StationDestroy) Station station = {0};

  PetscFunctionBegin;
  if (last - first <= 1) {
    if (hasKink) PetscCall(AddBreak(search, (low->value + high->value) / 2, false));
    if (hasBranch) PetscCall(AddBranch(search, low, high));
    if (hasBranch) PetscCall(AddBranch(search, high, low));
  } else if (hasKink || hasBranch || (last - first - 1) * SCAN_STEPS >= search->values.count) {
    PetscCall(StationCreate(search, search->values.values[middle], &station));
    PetscCall(Divide(search, first, low, middle, &station));
    PetscCall(Divide(search, middle, &station, last, high));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The solver is never given a value outside the range, so the markers are extrapolated. */
static PetscErrorCode AddBranchBeyond(const Search *search, const Station *end, double neighbour)
{
  Owned(StationDestroy) Station inner = {0};

  PetscFunctionBegin;
  PetscCall(StationCreate(search, neighbour, &inner));
  PetscCall(AddBreak(search, end->value + FirstPassage(end, &inner, true).fraction * (neighbour - end->value), true));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BreaksFind(PeriScat scat, SweepSteps steps, RealList values, Breaks *breaks)
{
  const Search search = {scat, steps, values, breaks};
  const PetscInt last = values.count - 1;
  Owned(StationDestroy) Station low = {0}, high = {0};

  PetscFunctionBegin;
  *breaks = (Breaks){0};
  if (last < 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(StationCreate(&search, values.values[0], &low));
  PetscCall(StationCreate(&search, values.values[last], &high));
  PetscCall(Divide(&search, 0, &low, last, &high));
  PetscCall(AddBranchBeyond(&search, &low, values.values[1]));
  PetscCall(AddBranchBeyond(&search, &high, values.values[last - 1]));
  if (breaks->count) qsort(breaks->at, breaks->count, sizeof *breaks->at, CompareReals);
  PetscFunctionReturn(PETSC_SUCCESS);
}
