/* Near a resonance k, Green's function is u(x) u(y)/(k^2 - k0^2), where u has a unit integral of p n^2 u^2, continued
   through the PMLs. So a residue gives the field and its normalisation, with no integral over the plane. It comes from
   two solves, one on each side of the pole, with a source at an anchor where the field is strong. */
#include "pole_fields.h"
#include "base/ranks.h"
#include "collect.h"

#define DEGENERATE                                                                                                     \
  1e-8              /* the relative distance within which poles share their solves, and any basis of fields will do */
#define NOISE 1e-14 /* relative, in the place of a pole from one solve to the next */
#define FINER_ERROR 0.04 /* a pole's own error over its estimate: one level gains a factor of 25 */
#define SPREADS 30       /* the least step, over the distance between poles that share it */

/* Poles that share their solves. */
typedef struct {
  WindowSearch *search;
  Response response;
  PetscInt count;
  Pole *poles;
  PetscScalar k0;
  double step; /* from k0 to each solve */
  PetscScalar anchors[PROBING_SUMS];
  PetscInt components[PROBING_SUMS]; /* of each anchor's source */
} Group;

static PetscInt AskedCount(const Problem *problem)
{
  return PointCount(problem->probes) + GridSize(problem->grid);
}

static PetscScalar AskedPoint(const Problem *problem, PetscInt i)
{
  return i < PointCount(problem->probes) ? PointAt(problem->probes, i)
                                         : GridPoint(problem->grid, i - PointCount(problem->probes));
}

/* The index in column-major order of the entry of largest modulus, among those that are numbers. */
static PetscInt Largest(Block block)
{
  PetscInt best = 0;

  for (PetscInt i = 0; i < block.rows * block.columns; i++)
    if (!(Modulus(block.values[i]) <= Modulus(block.values[best])) && !isnan(creal(block.values[i]))) best = i;
  return best;
}

/* Subtracts multiples of one column from the others, so that those vanish in this row. */
static void Eliminate(Block block, PetscInt row, PetscInt column)
{
  for (PetscInt j = 0; j < block.columns; j++)
    if (j != column)
      BlockAdd(-At(block, row, j) / At(block, row, column), BlockColumns(block, column, 1), BlockColumns(block, j, 1));
}

/* The anchors are the pivots of the search's response beside the poles, so that their fields are independent. */
static PetscErrorCode ChooseAnchors(Group *group, Resolution resolution)
{
  PeriScat scat = group->search->scat;
  Response response = group->response;
  const RealList points = response.sums.points;
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  PetscCall(PlanForResonances(scat, ResolutionAt(scat->cone, resolution.level - 1, false), 1, &group->k0, 1, &plan));
  response.plan = &plan;
  PetscCall(BlockCreate(response.sums.amplitudes.rows, PROBING_SUMS, &field));
  PetscCall(ResponseSolve(&response, group->k0 + I * group->step,
                          (Sought){(const PetscScalar *)points.values, field, NULL, NULL}));
  for (PetscInt i = 0; i < group->count; i++) {
    const PetscInt largest = Largest(field), row = largest % field.rows, column = largest / field.rows;

    group->anchors[i] = PointAt(points, row % PointCount(points));
    group->components[i] = row / PointCount(points);
    Eliminate(field, row, column);
    BlockZero(BlockColumns(field, column, 1));
  }
  AgreeOn(PetscObjectComm((PetscObject)scat), group->anchors);
  AgreeOn(PetscObjectComm((PetscObject)scat), group->components);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The mesh resolves the anchors' sources, and the PML serves the points that were asked for. */
static PetscErrorCode PlanForFields(const Group *group, Resolution resolution, Plan *plan)
{
  PeriScat scat = group->search->scat;
  const Problem blank = *scat->cone;

  PetscFunctionBegin;
  scat->cone->probes = group->search->asked.probes;
  scat->cone->grid = group->search->asked.grid;
  if (scat->structure.hasDefect) scat->cone->sources = (RealList){2 * group->count, (double *)group->anchors};
  const PetscErrorCode outcome = PlanForResonances(scat, resolution, 1, &group->k0, 2, plan);

  *scat->cone = blank;
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A unit source in Green's function has the amplitude 1/p. */
static PetscErrorCode CreateAmplitudes(const Group *group, const Physics *physics, Block *amplitudes)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(physics->components * group->count, group->count, amplitudes));
  for (PetscInt i = 0; i < group->count; i++)
    At(*amplitudes, i * physics->components + group->components[i], i) =
        1 / PlanSource(group->response.plan, physics, group->anchors[i], 0).medium.weights[group->components[i]];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of u(x) u(anchor), summed over the poles. Each has a column for each anchor. */
typedef struct {
  Block field;   /* at the points asked for, and then at the anchors */
  Block outflow; /* without values unless the power is wanted */
} Residues;

static void ResiduesDestroy(Residues *residues)
{
  (void)BlockDestroy(&residues->field);
  (void)BlockDestroy(&residues->outflow);
}

/* Adds one of the two solves, at k0 + step. */
static PetscErrorCode AddSolve(const Group *group, const PetscScalar points[], PetscScalar step, Residues *residues)
{
  Owned(ResiduesDestroy) Residues own = {{0}, {0}};

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(residues->field, &own.field));
  PetscCall(ResponseSolve(
      &group->response, group->k0 + step,
      (Sought){points, own.field, group->search->regions, group->search->asked.power ? &own.outflow : NULL}));
  if (own.outflow.values && !residues->outflow.values)
    PetscCall(BlockCreate(own.outflow.rows, group->count, &residues->outflow));
  BlockAdd(-step * group->k0, own.field, residues->field);
  BlockAdd(-step * group->k0, own.outflow, residues->outflow);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindResidues(const Group *group, const Physics *physics, Residues *residues)
{
  const Problem *asked = &group->search->asked;
  Owned(RealListDestroy) RealList points = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < AskedCount(asked) + group->count; i++)
    PetscCall(
        AppendPoint(&points, i < AskedCount(asked) ? AskedPoint(asked, i) : group->anchors[i - AskedCount(asked)]));

  PetscCall(BlockCreate(physics->components * PointCount(points), group->count, &residues->field));
  for (PetscInt sign = -1; sign <= 1; sign += 2)
    PetscCall(AddSolve(group, (const PetscScalar *)points.values, sign * I * group->step, residues));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Cholesky's factorisation, without conjugates, parts the residues of a multiple pole into normalised fields. */
static void Factor(const Group *group, Residues residues)
{
  const PetscInt count = AskedCount(&group->search->asked) + group->count;
  const Block blocks[] = {residues.outflow, residues.field};

  for (PetscInt i = 0; i < group->count; i++) {
    const Block anchor = BlockRows(residues.field, (group->components[i] + 1) * count - group->count + i, 1);

    for (const Block *block = blocks + !blocks->values; block < blocks + LENGTH(blocks); block++) {
      for (PetscInt j = i + 1; j < group->count; j++)
        BlockAdd(-At(anchor, 0, j) / At(anchor, 0, i), BlockColumns(*block, i, 1), BlockColumns(*block, j, 1));
      BlockCopy(1 / csqrt(At(anchor, 0, i)), BlockColumns(*block, i, 1), BlockColumns(*block, i, 1));
    }
  }
}

/* The sum of the anchors' own fields at k0 + i step, if the materials have lost this share of their absorption. */
static PetscErrorCode FieldAtAnchors(const Group *group, double lossRemoved, PetscScalar *sum)
{
  Continuation lighter = *group->response.continuation;
  Response response = group->response;
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  lighter.lossRemoved = lossRemoved;
  response.continuation = &lighter;
  PetscCall(BlockCreate(response.sums.amplitudes.rows, group->count, &field));
  PetscCall(ResponseSolve(&response, group->k0 + I * group->step, (Sought){group->anchors, field, NULL, NULL}));
  *sum = 0;
  for (PetscInt i = 0; i < group->count; i++) *sum += At(field, group->components[i] * group->count + i, i);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The absorbed share is d ln(Im k0)/d ln(Im permittivity). The field at the anchors is in inverse proportion to the
   distance from the pole, and so shows how far a little less absorption moves that. */
static PetscErrorCode FindAbsorbed(const Group *group, double *share)
{
  const double removed = fmin(1, group->step / (-2 * cimag(group->k0)));
  PetscScalar sums[2];

  PetscFunctionBegin;
  *share = 0;
  if (!PhysicsHasLoss(group->response.continuation->real)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < 2; i++) PetscCall(FieldAtAnchors(group, i * removed, &sums[i]));
  *share = Clamp(group->step * creal(1 - sums[0] / sums[1]) / (-removed * cimag(group->k0)), 0, 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rest is divided as the powers that the field carries off at Re k0. The field grows on its way out, so that has a
   meaning only to within about 1/Q for each radian across the structure. */
static PetscErrorCode FindShares(Group *group, Block outflow)
{
  const double total = Square(creal(group->k0)) / ResonanceQ(group->k0); /* that a normalised field loses */
  Owned(BlockDestroy) Block powers = {0};
  double absorbed;

  PetscFunctionBegin;
  PetscCall(FindAbsorbed(group, &absorbed));
  PetscCall(BlockCreate(POWER_MODES, group->count, &powers));
  for (PetscInt i = 0; i < group->count; i++) At(powers, POWER_EMITTED, i) = total;
  group->response.problem = &group->search->asked;
  PetscCall(ResponsePowers(&group->response, creal(group->k0), outflow, powers));
  for (PetscInt i = 0; i < group->count; i++) {
    const double up = creal(At(powers, POWER_UP, i)), down = creal(At(powers, POWER_DOWN, i)),
                 guided = creal(At(powers, POWER_GUIDED, i));
    const double all = fmax(up + down + guided, DBL_MIN), rest = 1 - absorbed;

    PetscCall(PetscArraycpy(group->poles[i].resonance.shares,
                            ((const double[]){up / all * rest, down / all * rest, guided / all * rest, absorbed}),
                            LENGTH(group->poles->resonance.shares)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The mode area is 1/Re(p n^2 u^2) where that is least, and a source there has the Purcell factor 4 Q/(k^2 area). With
   an axial index, n and k are those across the grooves. */
static void FindPeak(const WindowSearch *search, const Physics *physics, Pole *pole)
{
  const PetscInt count = AskedCount(&search->asked);
  Resonance *resonance = &pole->resonance;
  double most = 0;

  for (PetscInt row = 0; row < pole->field.rows; row++) {
    const Medium medium = RegionMedium(PhysicsOnRealAxis(physics), search->regions[row % count]);
    const double density =
        creal(medium.weights[row / count] * cpow(medium.transverseIndex * pole->field.values[row], 2));

    if (IsConductor(medium) || IsOpaque(medium) || !(density > most)) continue;
    most = density;
    resonance->peak = AskedPoint(&search->asked, row % count);
    resonance->area = 1 / density;
    resonance->purcell =
        4 * ResonanceQ(resonance->k0) * density / Square(creal(resonance->k0 * medium.transverseIndex));
  }
}

/* With a defect, the largest value of the field has a positive real part. A Bloch mode is not its own reverse, and so
   has no such normalisation: its largest value is 1. */
static PetscErrorCode KeepField(const Group *group, const Physics *physics, Block column, Pole *pole)
{
  const PetscInt count = AskedCount(&group->search->asked);

  PetscFunctionBegin;
  PetscCall(BlockCreate(physics->components * count, 1, &pole->field));
  for (PetscInt i = 0; i < physics->components; i++)
    BlockCopy(1, BlockRows(BlockRowShare(column, i, physics->components), 0, count),
              BlockRowShare(pole->field, i, physics->components));
  const PetscScalar largest = pole->field.values[Largest(pole->field)];

  if (group->response.side == IN_ROW) {
    BlockCopy(copysign(1, creal(largest)), pole->field, pole->field);
    FindPeak(group->search, physics, pole);
  } else if (Modulus(largest) > 0) BlockCopy(1 / largest, pole->field, pole->field);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveGroup(Group own, Resolution resolution)
{
  Group *group = &own;
  PeriScat scat = group->search->scat;
  Owned(ContinuationDestroy) Continuation continuation = {0};
  Owned(PhysicsDestroy) Physics *physics = NULL;
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};
  Owned(ResiduesDestroy) Residues residues = {{0}, {0}};
  Owned(BlockDestroy) Block amplitudes = {0};

  PetscFunctionBegin;
  PetscCall(
      ContinuationCreate(scat->cone, &scat->structure, group->k0, NARROWEST_FIT * creal(group->k0), &continuation));
  group->response.continuation = &continuation;
  PetscCall(ContinuationPhysics(&continuation, group->k0, &physics));
  PetscCall(ChooseAnchors(group, resolution));
  PetscCall(PlanForFields(group, resolution, &plan));
  group->response.plan = &plan;
  PetscCall(CreateAmplitudes(group, physics, &amplitudes));
  group->response.sums = (SourceSums){{2 * group->count, (double *)group->anchors}, amplitudes};
  PetscCall(FindResidues(group, physics, &residues));
  Factor(group, residues);
  for (PetscInt i = 0; i < group->count && AskedCount(&group->search->asked); i++)
    PetscCall(KeepField(group, physics, BlockColumns(residues.field, i, 1), &group->poles[i]));
  if (residues.outflow.values && cimag(group->k0) < 0) PetscCall(FindShares(group, residues.outflow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A residue errs by (step/clearance)^2, by (error/step)^2, and by noise/step. */
static double Step(const Pole *pole, double clearance, double spread)
{
  const double size = Modulus(pole->resonance.k0);

  return fmax(SPREADS * spread, fmax(cbrt(NOISE * size * Square(clearance)),
                                     sqrt(FINER_ERROR * pole->resonance.error * size * clearance)));
}

/* The poles are sorted, and those from `first` on that are degenerate make the group. */
static Group GroupFrom(Pole poles[], PetscInt count, PetscInt first, double clearance)
{
  Group group = {.poles = &poles[first], .k0 = poles[first].resonance.k0};
  double spread = 0;

  for (PetscInt i = 0; i < count; i++) {
    const double distance = Modulus(poles[i].resonance.k0 - group.k0);

    if (i == first + group.count && distance <= fmax(DEGENERATE, poles[i].resonance.error) * Modulus(group.k0)) {
      group.count++;
      spread = fmax(spread, distance);
    } else clearance = fmin(clearance, distance);
  }
  group.step = Step(group.poles, clearance, spread);
  return group;
}

PetscErrorCode KeepPoles(WindowSearch *search, const Response *response, const ClusterPoles *poles)
{
  const PetscInt asked = AskedCount(&search->asked);

  PetscFunctionBegin;
  for (PetscInt i = 0; i < poles->count; i++) {
    Append(search->poles, search->count, (Pole){.resonance = poles->at[i]});
    PetscCall(BlockDuplicate(BlockColumns(poles->rates, i, 1), &search->poles[search->count - 1].rates));
  }
  if (!(asked || search->asked.power) || !poles->count) PetscFunctionReturn(PETSC_SUCCESS);
  Pole *own = search->poles + search->count - poles->count;

  qsort(own, poles->count, sizeof *own, CompareReals);
  if (!search->regions) PetscCall(PetscMalloc1(asked + PROBING_SUMS, &search->regions));
  for (PetscInt first = 0; first < poles->count;) {
    Group group = GroupFrom(own, poles->count, first, poles->clearance);

    group.search = search;
    group.response = *response;
    PetscCall(SolveGroup(group, poles->resolution));
    first += group.count;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillField(const WindowSearch *search, const Physics *physics, PetscInt first, PetscInt count,
                                FieldValues *field)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(FieldsShown(physics->fields) * count, search->count, &field->values));
  PetscCall(PetscCalloc2(field->values.rows, &field->regions, search->count, &field->cornerErrors));
  if (!count || !search->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArraycpy(field->regions, search->regions + first, count));
  for (PetscInt j = 0; j < search->count; j++)
    for (PetscInt i = 0; i < physics->components; i++)
      BlockCopy(1, BlockRows(BlockRowShare(search->poles[j].field, i, physics->components), first, count),
                BlockRowShare(SolvedRows(physics, BlockColumns(field->values, j, 1)), i, physics->components));
  if (physics->fields.maxwell) FillBothComponents(field->values, field->regions);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PoleFieldsToResults(const WindowSearch *search, const Physics *physics, Results *results)
{
  const PetscInt probes = PointCount(search->asked.probes);

  PetscFunctionBegin;
  PetscCall(FillField(search, physics, 0, probes, &results->probes));
  PetscCall(FillField(search, physics, probes, GridSize(search->asked.grid), &results->grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}
