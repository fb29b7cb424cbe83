/* A probe's adjoint field is a source there, and a direction's is the plane wave that comes from it. The form gives the
   rate of u less Z . grad u, so that term is added back. */
#include "field_rates.h"
#include "observe/field.h"

#define ADJOINTS_AT_ONCE 64 /* bounds the memory */
#define SLOPE_STENCIL 6
#define SLOPE_STEP 0.3 /* over the angle in which the far field varies, before the factor for the level; empirical */

/* Adds a block, with a column for each incidence, to one parameter's columns. */
static void AddForward(const Study *study, PetscInt parameter, Block values, Block rates)
{
  BlockAdd(1, values, BlockEveryColumn(rates, parameter, StudyParameters(study)));
}

static PetscErrorCode ReactWithSources(const Study *study, Indices probes, Block rates)
{
  const RowSystem *system = study->solution->system;
  const PetscInt components = system->physics->components;
  Owned(AdjointDestroy) Adjoint adjoint = {.incomingModes = NULL};
  Owned(IndicesDestroy) Indices rows = {0};
  Owned(BlockDestroy) Block own = {0};

  PetscFunctionBegin;
  AdjointBegin(study, &adjoint);
  for (PetscInt i = 0; i < components * probes.count; i++) {
    const PetscScalar point = PointAt(system->problem->probes, probes.at[i / components]);

    PetscCall(
        AdjointAddSource(&adjoint, point, i % components,
                         1 / PlanSource(&system->plan, system->physics, point, 0).medium.weights[i % components]));
    Append(rows.at, rows.count, i % components * rates.rows / components + probes.at[i / components]);
  }
  PetscCall(BlockCreate(rows.count, rates.columns, &own));
  PetscCall(AdjointRates(study, &adjoint, own));
  BlockScatter(own, rows.at, rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProbesDifferentiate(const Study *study)
{
  Solution *solution = study->solution;
  const Physics *physics = solution->system->physics;
  const PetscScalar *points = (const PetscScalar *)solution->system->problem->probes.values;
  const Indices probes = study->changes.variations->probes;
  const FieldValues *field = &study->results->probes;
  const Block rates = SolvedRows(physics, StudyColumns(study, study->results->rates.probes)),
              values = SolvedRows(physics, BlockColumns(field->values, solution->first, solution->count));
  const PetscInt count = rates.rows / physics->components;
  Owned(BlockDestroy) Block both = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < rates.rows * rates.columns; i++) At(rates, i % rates.rows, i / rates.rows) = CMPLX(NAN, NAN);
  if (!probes.count) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt first = 0; first < probes.count; first += ADJOINTS_AT_ONCE)
    PetscCall(
        ReactWithSources(study, (Indices){PetscMin(ADJOINTS_AT_ONCE, probes.count - first), probes.at + first}, rates));
  PetscCall(BlockCreate(rates.rows, 2 * solution->count, &both));
  const Block gradients[2] = {BlockShare(both, 0, 2), BlockShare(both, 1, 2)};

  PetscCall(SolutionGradient(solution, points, gradients));
  for (PetscInt number = 0; number < rates.columns; number++)
    for (PetscInt row = 0, column = number / StudyParameters(study); row < rates.rows; row++)
      if (field->regions[row % count] != CONDUCTOR)
        At(rates, row, number) +=
            AlongChange(&study->changes.at[number], field->regions[row % count], points[row % count],
                        At(gradients[0], row, column), At(gradients[1], row, column));
  for (PetscInt p = 0; p < StudyParameters(study); p++) {
    if (!study->forwards[p].solution.system) continue;
    PetscCall(SolutionField(&study->forwards[p].solution, points, gradients[0], NULL));
    AddForward(study, p, gradients[0], rates);
  }
  AddIncomingShifts(study, values, rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Medium MediumToward(const Physics *physics, double angle)
{
  return HalfMedium(physics, angle < 0 ? BELOW : ABOVE);
}

/* For the angles from `first` up to `end`. */
static PetscErrorCode ReactWithWaves(const Study *study, const double angles[], PetscInt first, PetscInt end,
                                     Block rates)
{
  const Physics *physics = study->solution->system->physics;
  Owned(AdjointDestroy) Adjoint adjoint = {.incomingModes = NULL};
  Owned(IndicesDestroy) Indices rows = {0};
  Owned(BlockDestroy) Block own = {0};

  PetscFunctionBegin;
  AdjointBegin(study, &adjoint);
  for (PetscInt i = first; i < end; i++) {
    const Medium medium = MediumToward(physics, angles[i]);

    for (PetscInt component = 0; component < physics->components && IsTransparent(medium); component++) {
      PetscCall(AdjointAddWave(&adjoint, IncidenceFrom(angles[i]), component,
                               FarFieldFactor(medium) / medium.weights[component]));
      Append(rows.at, rows.count, component * rates.rows / physics->components + i);
    }
  }
  if (!rows.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(rows.count, rates.columns, &own));
  PetscCall(AdjointRates(study, &adjoint, own));
  BlockScatter(own, rows.at, rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The step shrinks from level to level, so that the estimate sees its error. */
static PetscErrorCode SlopeStep(const RowSystem *system, double angle, double *step)
{
  const Plan *plan = &system->plan;
  const PetscInt half = angle < 0 ? BELOW : ABOVE;
  const double extent =
      fmax(-PlanEnd(plan, PERI_LEFT), PlanEnd(plan, PERI_RIGHT)) + plan->structure.top - plan->structure.bottom;
  Owned(RealListDestroy) RealList breaks = {0};

  PetscFunctionBegin;
  *step = 1 / (1 + Modulus(HalfMedium(system->physics, half).k) * extent);
  if (IsTransparent(HalfMedium(system->physics, half)))
    PetscCall(WoodAngles(&plan->structure, system->physics, half, &breaks));
  for (PetscInt i = 0; i < breaks.count; i++) *step = fmin(*step, fabs(angle - breaks.values[i]));
  *step *= SLOPE_STEP * exp(-plan->resolution.nepers / SLOPE_STENCIL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* dF/d angle, from seven-point differences of this one solution's far field. */
static PetscErrorCode FarFieldSlopes(const Study *study, const double angles[], PetscInt count, Block slopes)
{
  static const double offsets[SLOPE_STENCIL] = {1, -1, 2, -2, 3, -3},
                      weights[SLOPE_STENCIL] = {0.75, -0.75, -0.15, 0.15, 1.0 / 60, -1.0 / 60};
  Owned(FreeArray) double *steps = NULL;
  Owned(FreeArray) double *moved = NULL;
  Owned(BlockDestroy) Block values = {0};

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &steps));
  PetscCall(PetscMalloc1(count, &moved));
  PetscCall(BlockCreate(slopes.rows, slopes.columns, &values));
  for (PetscInt i = 0; i < count; i++) PetscCall(SlopeStep(study->solution->system, angles[i], &steps[i]));
  for (PetscInt j = 0; j < SLOPE_STENCIL; j++) {
    for (PetscInt i = 0; i < count; i++) moved[i] = angles[i] + offsets[j] * steps[i];
    PetscCall(FarField(study->contour, moved, values));
    for (PetscInt row = 0; row < values.rows; row++)
      BlockAdd(weights[j] / steps[row % count], BlockRows(values, row, 1), BlockRows(slopes, row, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Z . grad u has the far field -s F/2 + r dF/d angle, once the phase that k gives is left out. */
static PetscErrorCode AddFarTerms(const Study *study, const double angles[], Block values, const Block *turns,
                                  Block rates)
{
  const Physics *physics = study->solution->system->physics;
  const PetscInt count = rates.rows / physics->components;
  Owned(BlockDestroy) Block slopes = {0};

  PetscFunctionBegin;
  for (PetscInt number = 0; number < rates.columns; number++)
    for (PetscInt row = 0, column = number / StudyParameters(study); row < rates.rows; row++) {
      const Change *change = &study->changes.at[number];
      const PetscInt region = MediumToward(physics, angles[row % count]).region;
      const PetscScalar turn =
          (region == change->turned) * change->turn + (turns ? At(*turns, row % count, number) : 0);

      At(rates, row, number) -= change->media[region].scaling * At(values, row, column) / 2;
      if (turn == 0) continue;
      if (!slopes.values) {
        PetscCall(BlockCreate(values.rows, values.columns, &slopes));
        PetscCall(FarFieldSlopes(study, angles, count, slopes));
      }
      At(rates, row, number) += turn * At(slopes, row, column);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FarFieldRates(const Study *study, const double angles[], Block values, const Block *turns, Block rates)
{
  const Solution *solution = study->solution;
  const PetscInt count = rates.rows / solution->system->physics->components;
  Owned(BlockDestroy) Block forward = {0};

  PetscFunctionBegin;
  if (!count || (SolutionHasWaves(solution) && !solution->system->plan.structure.hasDefect))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt first = 0; first < count; first += ADJOINTS_AT_ONCE)
    PetscCall(ReactWithWaves(study, angles, first, PetscMin(count, first + ADJOINTS_AT_ONCE), rates));
  PetscCall(AddFarTerms(study, angles, values, turns, rates));
  PetscCall(BlockCreate(values.rows, values.columns, &forward));
  for (PetscInt p = 0; p < StudyParameters(study); p++) {
    if (!study->forwards[p].solution.system) continue;
    PetscCall(FarField(&study->forwards[p].contour, angles, forward));
    AddForward(study, p, forward, rates);
  }
  AddIncomingShifts(study, values, rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}
