/* Near a resonance k, Green's function is u(x) u(y)/(k^2 - k0^2), where u has a unit integral of p n^2 u^2, continued
   through the PMLs. So a residue gives the field and its normalisation, with no integral over the plane. It comes from
   two solves, one on each side of the pole, with a source at an anchor where the field is strong. */
#include "pole_fields.h"
#include "base/ranks.h"
#include "observe/collect.h"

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
static void Eliminate(Block block, PetscInt row, PetscInt column, PetscInt first)
{
  for (PetscInt j = first; j < block.columns; j++)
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
  PetscCall(ResponseField(&response, group->k0 + I * group->step, (const PetscScalar *)points.values, field, NULL));
  for (PetscInt i = 0; i < group->count; i++) {
    const PetscInt largest = Largest(field), row = largest % field.rows, column = largest / field.rows;

    group->anchors[i] = PointAt(points, row % PointCount(points));
    group->components[i] = row / PointCount(points);
    Eliminate(field, row, column, 0);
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
static PetscErrorCode CreateAmplitudes(const Group *group, const Physics *physics, const Plan *plan, Block *amplitudes)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(physics->components * group->count, group->count, amplitudes));
  for (PetscInt i = 0; i < group->count; i++)
    At(*amplitudes, i * physics->components + group->components[i], i) =
        1 / PlanSource(plan, physics, group->anchors[i], 0).medium.weights[group->components[i]];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives u(x) u(anchor), summed over the poles: the points asked for and then the anchors, by the anchors. */
static PetscErrorCode FindResidues(Group *group, Resolution resolution, const Physics *physics, Block residues)
{
  const Problem *asked = &group->search->asked;
  Response response = group->response;
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};
  Owned(RealListDestroy) RealList points = {0};
  Owned(BlockDestroy) Block amplitudes = {0};
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < AskedCount(asked) + group->count; i++)
    PetscCall(
        AppendPoint(&points, i < AskedCount(asked) ? AskedPoint(asked, i) : group->anchors[i - AskedCount(asked)]));
  PetscCall(PlanForFields(group, resolution, &plan));
  PetscCall(CreateAmplitudes(group, physics, &plan, &amplitudes));
  response.plan = &plan;
  response.sums = (SourceSums){{2 * group->count, (double *)group->anchors}, amplitudes};
  PetscCall(BlockDuplicate(residues, &field));
  for (PetscInt sign = -1; sign <= 1; sign += 2) {
    PetscCall(ResponseField(&response, group->k0 + sign * I * group->step, (const PetscScalar *)points.values, field,
                            group->search->regions));
    BlockAdd(-sign * I * group->step * group->k0, field, residues);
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
static PetscErrorCode KeepField(const Group *group, const Physics *physics, Block column, PetscScalar atAnchor,
                                Pole *pole)
{
  const PetscInt count = AskedCount(&group->search->asked);

  PetscFunctionBegin;
  PetscCall(BlockCreate(physics->components * count, 1, &pole->field));
  for (PetscInt i = 0; i < physics->components; i++)
    BlockCopy(1 / csqrt(atAnchor), BlockRows(BlockRowShare(column, i, physics->components), 0, count),
              BlockRowShare(pole->field, i, physics->components));
  const PetscScalar largest = pole->field.values[Largest(pole->field)];

  if (group->response.side == IN_ROW) {
    BlockCopy(copysign(1, creal(largest)), pole->field, pole->field);
    FindPeak(group->search, physics, pole);
  } else if (Modulus(largest) > 0) BlockCopy(1 / largest, pole->field, pole->field);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Cholesky's factorisation, without conjugates, parts the residues into the fields of a multiple pole. */
static PetscErrorCode SolveGroup(Group *group, Resolution resolution)
{
  PeriScat scat = group->search->scat;
  const PetscInt count = AskedCount(&group->search->asked) + group->count;
  Owned(ContinuationDestroy) Continuation continuation = {0};
  Owned(PhysicsDestroy) Physics *physics = NULL;
  Owned(BlockDestroy) Block residues = {0};

  PetscFunctionBegin;
  PetscCall(
      ContinuationCreate(scat->cone, &scat->structure, group->k0, NARROWEST_FIT * creal(group->k0), &continuation));
  group->response.continuation = &continuation;
  PetscCall(ContinuationPhysics(&continuation, group->k0, &physics));
  PetscCall(ChooseAnchors(group, resolution));
  PetscCall(BlockCreate(physics->components * count, group->count, &residues));
  PetscCall(FindResidues(group, resolution, physics, residues));
  for (PetscInt i = 0; i < group->count; i++) {
    const PetscInt anchor = (group->components[i] + 1) * count - group->count + i;

    Eliminate(residues, anchor, i, i);
    PetscCall(KeepField(group, physics, BlockColumns(residues, i, 1), At(residues, anchor, i), &group->poles[i]));
  }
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
  for (PetscInt i = 0; i < poles->count; i++) Append(search->poles, search->count, (Pole){.resonance = poles->at[i]});
  if (!asked || !poles->count) PetscFunctionReturn(PETSC_SUCCESS);
  Pole *own = search->poles + search->count - poles->count;

  qsort(own, poles->count, sizeof *own, CompareReals);
  if (!search->regions) PetscCall(PetscMalloc1(asked + PROBING_SUMS, &search->regions));
  for (PetscInt first = 0; first < poles->count;) {
    Group group = GroupFrom(own, poles->count, first, poles->clearance);

    group.search = search;
    group.response = *response;
    PetscCall(SolveGroup(&group, poles->resolution));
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
