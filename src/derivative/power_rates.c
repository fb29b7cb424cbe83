/* Differentiates the formulas of observe/power.c. */
#include "power_rates.h"
#include "cell/samples.h"
#include "field_rates.h"
#include "numerics/integral.h"
#include "observe/power.h"

/* A source is its own adjoint field. Its free field is left out, and gives p (1 - 2 arg k/pi)/4 in all. */
static PetscErrorCode EmittedBySources(const Study *study, Block rates)
{
  Solution *solution = study->solution;
  const Block powers = BlockColumns(study->results->powers, solution->first, solution->count);
  Owned(BlockDestroy) Block forms = {0};
  Owned(BlockDestroy) Block moves = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(solution->count, rates.columns, &forms));
  PetscCall(BlockCreate(solution->count, rates.columns, &moves));
  PetscCall(RowFormCompute(&study->form, solution, solution, forms));
  solution->omitsSources = true;
  const PetscErrorCode outcome = AddSourceRates(study, solution, moves);

  solution->omitsSources = false;
  PetscCall(outcome);
  for (PetscInt number = 0; number < rates.columns; number++) {
    const PetscInt column = number / StudyParameters(study), component = SolutionAmplitudes(solution, column)[0] == 0;
    const Source source = SolutionSource(solution, column, 0);
    const MediumChange *change = &study->changes.at[number].media[source.medium.region];
    const PetscScalar p = source.medium.weights[component], growth = change->weights[component] / p;
    const bool bounded = cimag(growth) == 0 && (source.directions[0] == 0 || cimag(change->scaling) == 0);

    if (!bounded)
      VariationNote(study->changes.at[number].variation,
                    "such a source would emit without bound in a medium with loss");
    At(rates, POWER_EMITTED, number) = !bounded ? NAN
                                                : cimag(2 * At(moves, column, number) - At(forms, column, number)) +
                                                      creal(growth * At(powers, POWER_EMITTED, column)) -
                                                      creal(p) * cimag(change->scaling) / (2 * M_PI);
    At(rates, POWER_REFERENCE, number) =
        creal(source.medium.k) > 0 ? creal(growth) - cimag(change->scaling) / (M_PI_2 - carg(source.medium.k)) : 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The far field along some directions, and its rates. */
typedef struct {
  RealList angles, weights;
  Block values, turns, rates;
} Directions;

static void DirectionsDestroy(Directions *directions)
{
  RealListDestroy(&directions->angles);
  RealListDestroy(&directions->weights);
  (void)BlockDestroy(&directions->values);
  (void)BlockDestroy(&directions->turns);
  (void)BlockDestroy(&directions->rates);
}

static PetscErrorCode Differentiate(const Study *study, Directions *directions)
{
  const PetscInt rows = study->solution->system->physics->components * directions->angles.count;

  PetscFunctionBegin;
  PetscCall(BlockCreate(rows, study->solution->count, &directions->values));
  PetscCall(BlockCreate(rows, study->changes.count, &directions->rates));
  PetscCall(FarField(study->contour, directions->angles.values, directions->values));
  PetscCall(FarFieldRates(study, directions->angles.values, directions->values,
                          directions->turns.values ? &directions->turns : NULL, directions->rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lists the orders of all waves in a half space. Each is a pair of its wave and its harmonic. */
static PetscErrorCode ListOrders(const Study *study, PetscInt half, Indices *orders, Directions *directions)
{
  const WaveRates *rates = &study->waves;
  const Waves *waves = rates->waves;
  const PetscInt parameters = StudyParameters(study);

  PetscFunctionBegin;
  for (PetscInt wave = 0; wave < waves->count; wave++)
    for (PetscInt j = 0; j < waves->halves[half].betas.rows; j++) {
      if (!WaveHasOrder(rates, wave, half, j) || At(waves->halves[half].betas, j, wave) == 0) continue;
      Append(orders->at, orders->count, wave);
      Append(orders->at, orders->count, j);
      Append(directions->angles.values, directions->angles.count,
             OrderAngle(&waves->harmonics[wave].wave, half, waves->harmonics[wave].first + j));
    }
  PetscCall(BlockCreate(directions->angles.count, study->changes.count, &directions->turns));
  for (PetscInt i = 0; 2 * i < orders->count; i++)
    for (PetscInt p = 0, wave = orders->at[2 * i]; p < parameters; p++) {
      const MovingHarmonic own = WaveHarmonic(rates, wave, p, half, orders->at[2 * i + 1]);

      At(directions->turns, i, waves->harmonics[wave].column * parameters + p) =
          Outward(half) * (own.alpha * own.betaRate - own.beta * own.alphaRate) /
          Square(creal(HalfMedium(waves->physics, half).k));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The optical theorem, -p sqrt(8 pi k) Re(exp(i pi/4) conj(R) F), in which F turns with its order. */
static PetscErrorCode TakenFromOrders(const Study *study, PetscInt half, Block rates)
{
  const Waves *waves = study->waves.waves;
  const Physics *physics = waves->physics;
  const Medium medium = HalfMedium(physics, half);
  Owned(IndicesDestroy) Indices orders = {0};
  Owned(DirectionsDestroy) Directions directions = {.angles = {0}};
  PetscScalar R[MOST_COMPONENTS], RRate[MOST_COMPONENTS], F[MOST_COMPONENTS], FRate[MOST_COMPONENTS];

  PetscFunctionBegin;
  PetscCall(ListOrders(study, half, &orders, &directions));
  PetscCall(Differentiate(study, &directions));
  for (PetscInt i = 0; 2 * i < orders.count; i++)
    for (PetscInt p = 0, wave = orders.at[2 * i], j = orders.at[2 * i + 1]; p < StudyParameters(study); p++) {
      const PetscInt column = waves->harmonics[wave].column, number = column * StudyParameters(study) + p;
      const MediumChange *change = &study->changes.at[number].media[medium.region];

      ComponentsAt(physics, waves->halves[half].coefficients, j, wave, R);
      ComponentsAt(physics, study->waves.rates[half], j, wave * StudyParameters(study) + p, RRate);
      ComponentsAt(physics, directions.values, i, column, F);
      ComponentsAt(physics, directions.rates, i, number, FRate);
      for (PetscInt c = 0; c < physics->components; c++)
        At(rates, POWER_EMITTED, number) -=
            sqrt(8 * M_PI * creal(medium.k)) *
            creal(cexp(I * M_PI_4) *
                  (medium.weights[c] * (conj(RRate[c]) * F[c] + conj(R[c]) * (FRate[c] + F[c] * change->scaling / 2)) +
                   change->weights[c] * conj(R[c]) * F[c]));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  const Study *study;
  Directions *directions;
} Radiation;

static PetscErrorCode Intensity(void *context, const double angles[], Block values)
{
  const Study *study = ((Radiation *)context)->study;
  const Physics *physics = study->solution->system->physics;
  const Medium medium = HalfMedium(physics, angles[values.rows / 2] < 0 ? BELOW : ABOVE);
  Owned(BlockDestroy) Block fields = {0};
  PetscScalar F[MOST_COMPONENTS];

  PetscFunctionBegin;
  PetscCall(BlockCreate(physics->components * values.rows, values.columns, &fields));
  PetscCall(FarField(study->contour, angles, fields));
  for (PetscInt column = 0; column < values.columns; column++)
    for (PetscInt i = 0; i < values.rows; i++) {
      ComponentsAt(physics, fields, i, column, F);
      At(values, i, column) = medium.k * MediumIntensity(medium, F);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KeepNodes(void *context, const Portion *portion)
{
  Directions *directions = ((Radiation *)context)->directions;
  double rate;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < portion->rule->size; i++) {
    Append(directions->angles.values, directions->angles.count, PortionPlace(portion, portion->rule->nodes[i], &rate));
    Append(directions->weights.values, directions->weights.count, portion->rule->weights[i] * rate);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The nodes are those that resolve the intensity itself. */
static PetscErrorCode ChooseDirections(const Study *study, PetscInt half, Directions *directions)
{
  const RowSystem *system = study->solution->system;
  Radiation radiation = {study, directions};
  Owned(RealListDestroy) RealList breaks = {0};
  Owned(BlockDestroy) Block sums = {0};
  Owned(FreeArray) double *peaks = NULL;

  PetscFunctionBegin;
  PetscCall(BlockCreate(1, study->solution->count, &sums));
  PetscCall(PetscMalloc1(sums.columns, &peaks));
  for (PetscInt i = 0; i < sums.columns; i++)
    peaks[i] = LeastRadiated(At(study->results->powers, POWER_EMITTED, study->solution->first + i));
  PetscCall(WoodAngles(&system->plan.structure, system->physics, half, &breaks));
  PetscCall(IntegrateBetween(&(Integral){system->problem->owner, Intensity, &radiation, RowGauss(system),
                                         system->plan.resolution.nepers, sums, peaks, .accept = KeepNodes},
                             breaks.count, breaks.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The integral of p k |F|^2 over the angles of a half space. */
static PetscErrorCode Radiated(const Study *study, PetscInt half, Block rates)
{
  const Physics *physics = study->solution->system->physics;
  const Medium medium = HalfMedium(physics, half);
  Owned(DirectionsDestroy) Directions directions = {.angles = {0}};
  PetscScalar F[MOST_COMPONENTS], FRate[MOST_COMPONENTS];

  PetscFunctionBegin;
  PetscCall(ChooseDirections(study, half, &directions));
  PetscCall(Differentiate(study, &directions));
  for (PetscInt number = 0; number < rates.columns; number++) {
    const MediumChange *change = &study->changes.at[number].media[medium.region];

    for (PetscInt i = 0; i < directions.angles.count; i++) {
      ComponentsAt(physics, directions.values, i, number / StudyParameters(study), F);
      ComponentsAt(physics, directions.rates, i, number, FRate);
      At(rates, POWER_UP + half, number) +=
          directions.weights.values[i] *
          creal(medium.k *
                (change->scaling * MediumIntensity(medium, F) + ChangeOfIntensity(change, F) +
                 2 * (medium.weights[0] * conj(F[0]) * FRate[0] + medium.weights[1] * conj(F[1]) * FRate[1])));
    }
    if (!change->changesLoss) continue;
    VariationNote(study->changes.at[number].variation, "a substrate with any loss absorbs all that it would radiate");
    At(rates, POWER_UP + half, number) = NAN;
    if (SolutionHasWaves(study->solution)) At(rates, POWER_EMITTED, number) = NAN;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsLossless(const Physics *physics, const Change *change)
{
  for (PetscInt i = 0; i < physics->count; i++)
    if (change->media[i].changesLoss) return false;
  return !PhysicsHasLoss(physics);
}

/* Without loss, what is not guided is radiated. The quadrature is then needed only to divide that between two half
   spaces, and is used only for a local change. For any other it converges slowly, as the PML reflects the adjoint waves
   that graze. */
static bool NeedsQuadrature(const Physics *physics, const Change *change)
{
  return !IsLossless(physics, change) || (change->variation->local && IsTransparent(HalfMedium(physics, ABOVE)) &&
                                          IsTransparent(HalfMedium(physics, BELOW)));
}

static void Balance(const Physics *physics, const Change *change, PetscScalar rates[])
{
  const bool lossless = IsLossless(physics, change);

  rates[POWER_RADIATED] = lossless ? rates[POWER_EMITTED] - rates[POWER_GUIDED] : rates[POWER_UP] + rates[POWER_DOWN];
  rates[POWER_ABSORBED] = lossless ? 0 : rates[POWER_EMITTED] - rates[POWER_RADIATED] - rates[POWER_GUIDED];
  for (PetscInt half = 0; half < 2 && !NeedsQuadrature(physics, change); half++) {
    rates[POWER_UP + half] = !IsTransparent(HalfMedium(physics, half))       ? 0
                             : !IsTransparent(HalfMedium(physics, 1 - half)) ? rates[POWER_RADIATED]
                                                                             : NAN;
    if (isnan(creal(rates[POWER_UP + half])))
      VariationNote(change->variation,
                    "it changes every period, and the power radiated up and down then has one only as a sum");
  }
}

PetscErrorCode PowerDifferentiate(const Study *study)
{
  const Solution *solution = study->solution;
  const Physics *physics = solution->system->physics;
  const Block rates = StudyColumns(study, study->results->rates.powers);
  bool integrates = false;

  PetscFunctionBegin;
  if (SolutionHasWaves(solution) && !solution->system->plan.structure.hasDefect) PetscFunctionReturn(PETSC_SUCCESS);
  if (solution->sources.count) PetscCall(EmittedBySources(study, rates));
  for (PetscInt number = 0; number < rates.columns; number++)
    integrates |= NeedsQuadrature(physics, &study->changes.at[number]);
  for (PetscInt half = 0; half < 2; half++) {
    if (!IsTransparent(HalfMedium(physics, half))) continue;
    if (SolutionHasWaves(solution)) PetscCall(TakenFromOrders(study, half, rates));
    if (integrates) PetscCall(Radiated(study, half, rates));
  }
  for (PetscInt number = 0; number < rates.columns; number++) {
    const Change *change = &study->changes.at[number];
    PetscScalar *own = &At(rates, 0, number);

    Balance(physics, change, own);
    if (PlaneWaveCount(solution->system->problem))
      own[POWER_REFERENCE] =
          ChangeOfIncidentIntensity(change, physics, SolutionAmplitudes(solution, number / StudyParameters(study))) +
          change->wavenumber + creal(change->media[change->turned].index / physics->media[change->turned].index);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
