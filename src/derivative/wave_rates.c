/* Let w be the solution whose only datum is g = 1/p, in one component of the harmonic opposite to u's harmonic m. Then
   T times the rate of u_m is the rate of T p g, for u's own datum and times w, less the form. */
#include "wave_rates.h"
#include "cell/samples.h"

#define ADJOINTS_AT_ONCE 96 /* bounds the memory; those of one wave stay together */

/* A run of the waves, and their adjoint fields. */
typedef struct {
  WaveRates *rates;
  const StressRule *rule;
  PetscInt first, count;
  PlaneWaveList planeWaves;
  Indices starts; /* of each wave's adjoint fields, which are by half space, harmonic and component */
  Waves adjoints;
  Block samples; /* of the waves, and then of the adjoint fields */
} Run;

static void RunDestroy(Run *run)
{
  PlaneWaveListDestroy(&run->planeWaves);
  IndicesDestroy(&run->starts);
  (void)WavesDestroy(&run->adjoints);
  (void)BlockDestroy(&run->samples);
}

bool WaveHasOrder(const WaveRates *rates, PetscInt wave, PetscInt half, PetscInt j)
{
  const Waves *waves = rates->waves;

  return IsTransparent(HalfMedium(waves->physics, half)) && cimag(At(waves->halves[half].betas, j, wave)) == 0 &&
         PlanExcites(&rates->system->plan, rates->side, waves->harmonics[wave].first + j);
}

static BlochChange BlochChangeOf(const WaveRates *rates, PetscInt wave, const Change *change)
{
  const Harmonics *harmonics = &rates->waves->harmonics[wave];
  const double T = rates->waves->period, rate = ChangeOfPeriod(change, &rates->system->plan.structure, rates->side),
               k = creal(rates->waves->physics->media[change->turned].k);

  return (BlochChange){T, rate,
                       harmonics->alpha * (rate + T * change->media[change->turned].scaling) -
                           T * k * sin(harmonics->wave.theta) * change->turn};
}

MovingHarmonic WaveHarmonic(const WaveRates *rates, PetscInt wave, PetscInt parameter, PetscInt half, PetscInt j)
{
  const Change *change = WaveChange(rates, wave, parameter);

  return MovingHarmonicOf(rates->waves->physics, change, BlochChangeOf(rates, wave, change), half,
                          HarmonicAlpha(&rates->waves->harmonics[wave], j),
                          At(rates->waves->halves[half].betas, j, wave));
}

/* The first wave has no amplitude. It is the mirror image of u's, and gives the others their matrix. */
static PetscErrorCode AppendAdjoints(const WaveRates *rates, PetscInt wave, PlaneWaveList *list)
{
  const Waves *waves = rates->waves;
  const Harmonics *harmonics = &waves->harmonics[wave];

  PetscFunctionBegin;
  Append(list->at, list->count, ((PlaneWave){.theta = IncidenceFrom(harmonics->wave.theta)}));
  for (PetscInt half = 0; half < PlanHalves(&rates->system->plan); half++)
    for (PetscInt j = 0; j < waves->halves[half].betas.rows; j++)
      for (PetscInt i = 0; i < waves->physics->components && WaveHasOrder(rates, wave, half, j); i++) {
        PlaneWave adjoint = {.theta = Outward(half) * M_PI_2,
                             .excess = -HarmonicAlpha(harmonics, j),
                             .sharesMatrix = true,
                             .isDatum = true};

        adjoint.amplitudes[i] = 1 / HalfMedium(waves->physics, half).weights[i];
        Append(list->at, list->count, adjoint);
      }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAdjoints(Run *run)
{
  const WaveRates *rates = run->rates;
  const RowSystem *system = rates->system;
  const Waves *waves = rates->waves;
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  for (PetscInt wave = run->first, start = 0; wave < waves->count && run->planeWaves.count < ADJOINTS_AT_ONCE;
       wave++, run->count++) {
    if (wave == run->first || !waves->harmonics[wave].sharesMatrix) {
      start = run->planeWaves.count + 1;
      PetscCall(AppendAdjoints(rates, wave, &run->planeWaves));
    }
    Append(run->starts.at, run->starts.count, start);
  }
  PetscCall(WavesCreate(system->problem, &system->plan, system->physics, rates->side, waves->reference, true,
                        run->planeWaves.count, run->planeWaves.at, &run->adjoints));
  PetscCall(TracesCreate(waves->traces.value.rows, run->count + run->adjoints.count, &traces));
  TracesCopy(1, TracesColumns(waves->traces, run->first, run->count), TracesColumns(traces, 0, run->count));
  TracesCopy(1, run->adjoints.traces, TracesColumns(traces, run->count, run->adjoints.count));
  PetscCall(BlockCreate(SampleCount(run->rule), traces.value.columns, &run->samples));
  PetscCall(SampleTraces(run->rule, &waves->reference->boundary, traces, run->samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rate of the incident wave's value on its ceiling. */
static void IncidentRates(const WaveRates *rates, PetscInt wave, PetscInt parameter,
                          PetscScalar values[MOST_COMPONENTS])
{
  const RowSystem *system = rates->system;
  const Harmonics *harmonics = &rates->waves->harmonics[wave];
  const PetscInt half = IncidentHalf(harmonics->wave.theta);
  const MovingHarmonic own = WaveHarmonic(rates, wave, parameter, half, -harmonics->first);

  ChangeOfWave(WaveChange(rates, wave, parameter), rates->changes->variations->stated, system->problem, system->physics,
               rates->first + harmonics->column, harmonics, values);
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++)
    values[i] -= I * own.betaRate * system->plan.absorbers[half].stretch.H * harmonics->incident[i];
}

/* The rate of T times the flux of one harmonic, at a fixed value. The datum of the incident one is -2i beta times its
   own value. */
static void FluxRates(const WaveRates *rates, PetscInt wave, PetscInt parameter, PetscInt half, PetscInt j,
                      PetscScalar fluxes[MOST_COMPONENTS])
{
  const Physics *physics = rates->waves->physics;
  const Harmonics *harmonics = &rates->waves->harmonics[wave];
  const Change *change = WaveChange(rates, wave, parameter);
  const BlochChange bloch = BlochChangeOf(rates, wave, change);
  const MovingHarmonic own = WaveHarmonic(rates, wave, parameter, half, j);
  const Medium medium = HalfMedium(physics, half);
  PetscScalar values[MOST_COMPONENTS];

  ComponentsAt(physics, rates->waves->halves[half].values, j, wave, values);
  HarmonicFluxRate(physics, change, bloch, half, own, values, fluxes);
  if (!HarmonicIsIncident(harmonics, half, j)) return;
  IncidentRates(rates, wave, parameter, values);
  for (PetscInt i = 0; i < physics->components; i++)
    fluxes[i] -=
        2 * I *
        (bloch.period * own.beta *
             (medium.weights[i] * values[i] + change->media[medium.region].weights[i] * harmonics->incident[i]) +
         (bloch.rate * own.beta + bloch.period * own.betaRate) * medium.weights[i] * harmonics->incident[i]);
}

/* Subtracts the ceilings' terms from the forms of one wave's adjoint fields. */
static void CloseForms(const Run *run, PetscInt wave, PetscInt parameter, Block forms)
{
  const WaveRates *rates = run->rates;
  const Harmonics *harmonics = &rates->waves->harmonics[wave];
  const PetscInt start = run->starts.at[wave - run->first], count = rates->waves->halves->betas.rows;
  PetscScalar fluxes[MOST_COMPONENTS];

  for (PetscInt half = 0; half < PlanHalves(&rates->system->plan); half++)
    for (PetscInt j = 0; j < count; j++) {
      const PetscInt opposite = -(harmonics->first + j) - run->adjoints.harmonics[start - 1].first;

      if (opposite < 0 || opposite >= count || !PlanExcites(&rates->system->plan, rates->side, harmonics->first + j))
        continue;
      FluxRates(rates, wave, parameter, half, j, fluxes);
      for (PetscInt row = 0; row < forms.rows; row++)
        for (PetscInt i = 0; i < rates->waves->physics->components; i++)
          forms.values[row] -= fluxes[i] * At(run->adjoints.halves[half].values, i * count + opposite, start + row);
    }
}

/* A coefficient is the outgoing part of u_m, times exp(-i beta H). */
static void Store(WaveRates *rates, PetscInt wave, PetscInt parameter, const PetscScalar forms[])
{
  const Waves *waves = rates->waves;
  const PetscInt column = wave * rates->changes->variations->count + parameter;
  PetscScalar incident[MOST_COMPONENTS];

  IncidentRates(rates, wave, parameter, incident);
  for (PetscInt half = 0; half < PlanHalves(&rates->system->plan); half++)
    for (PetscInt j = 0, count = waves->halves[half].betas.rows; j < count; j++) {
      if (!WaveHasOrder(rates, wave, half, j)) continue;
      const MovingHarmonic own = WaveHarmonic(rates, wave, parameter, half, j);
      const double H = rates->system->plan.absorbers[half].stretch.H;

      for (PetscInt i = 0; i < waves->physics->components; i++)
        At(rates->rates[half], i * count + j, column) =
            (-*forms++ / waves->period - HarmonicIsIncident(&waves->harmonics[wave], half, j) * incident[i]) *
                cexp(-I * own.beta * H) -
            I * own.betaRate * H * At(waves->halves[half].coefficients, i * count + j, wave);
    }
}

static PetscErrorCode Differentiate(const Run *run, PetscInt wave, Stress *stress)
{
  WaveRates *rates = run->rates;
  const PetscInt start = run->starts.at[wave - run->first];
  Owned(BlockDestroy) Block forms = {0};
  PetscInt end = start;

  PetscFunctionBegin;
  while (end < run->planeWaves.count && run->planeWaves.at[end].sharesMatrix) end++;
  PetscCall(BlockCreate(end - start, 1, &forms));
  for (PetscInt p = 0; p < rates->changes->variations->count; p++) {
    const Change *change = WaveChange(rates, wave, p);

    PetscCall(StressSet(run->rule, change, BlochFrame(BlochChangeOf(rates, wave, change)), stress));
    PetscCall(StressForm(run->rule, stress, BlockColumns(run->samples, run->count + start, forms.rows),
                         BlockColumns(run->samples, wave - run->first, 1), forms));
    CloseForms(run, wave, p, forms);
    Store(rates, wave, p, forms.values);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Two grazing orders on a bare conductor may make a standing wave, and then no adjoint field exists: see ApplySymbols()
   in rayleigh.c. */
static void CheckStandingWaves(const WaveRates *rates)
{
  const Block betas = rates->waves->halves[ABOVE].betas;

  for (PetscInt wave = 0;
       wave < betas.columns && rates->system->plan.structure.bare && FieldReachesConductors(rates->waves->physics);
       wave++) {
    PetscInt grazing = 0;

    for (PetscInt j = 0; j < betas.rows; j++) grazing += At(betas, j, wave) == 0 && WaveHasOrder(rates, wave, ABOVE, j);
    for (PetscInt p = 0; p < rates->changes->variations->count && grazing > 1; p++)
      VariationFail(WaveChange(rates, wave, p)->variation,
                    "two orders graze a conductor in TM; change the wavelength a little");
  }
}

PetscErrorCode WaveRatesCompute(WaveRates *rates)
{
  const RowSystem *system = rates->system;
  const Waves *waves = rates->waves;
  Owned(StressRuleDestroy) StressRule rule = {.count = 0};
  Owned(StressDestroy) Stress stress = {.first = 0};
  bool acts = false;

  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++)
    PetscCall(BlockCreate(waves->halves[half].coefficients.rows, waves->count * rates->changes->variations->count,
                          &rates->rates[half]));
  PetscCall(ReferenceRuleCreate(rates->changes, &system->plan, system->physics, waves->reference, rates->side,
                                waves->origin, &rule));
  PetscCall(StressActs(&rule, system->problem->owner, &acts));
  for (PetscInt i = 0; i < rates->changes->count; i++)
    acts |= ChangesAmplitudes(&rates->changes->at[i], rates->changes->variations->stated);
  if (!acts) PetscFunctionReturn(PETSC_SUCCESS);
  CheckStandingWaves(rates);
  PetscCall(StressCreate(&rule, &stress));
  for (PetscInt first = 0; first < waves->count;) {
    Owned(RunDestroy) Run run = {rates, &rule, .first = first};

    PetscCall(SolveAdjoints(&run));
    for (; first < run.first + run.count; first++) PetscCall(Differentiate(&run, first, &stress));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WaveRatesDestroy(WaveRates *rates)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) PetscCall(BlockDestroy(&rates->rates[half]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
