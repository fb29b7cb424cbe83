/* From the rates of the coefficients to those of their s and p parts, of the efficiencies and of the share absorbed. */
#include "order_rates.h"
#include "base/events.h"
#include "cell/samples.h"
#include "observe/maxwell.h"

/* The efficiency is Re(beta sum of p |u|^2), over the same for the incident wave. */
static double EfficiencyRate(const WaveRates *rates, PetscInt wave, PetscInt parameter, PetscInt half,
                             MovingHarmonic own, const PetscScalar u[], const PetscScalar uRate[])
{
  const Waves *waves = rates->waves;
  const Harmonics *harmonics = &waves->harmonics[wave];
  const Change *change = WaveChange(rates, wave, parameter);
  const Medium medium = HalfMedium(waves->physics, half);
  const MovingHarmonic incident =
      WaveHarmonic(rates, wave, parameter, IncidentHalf(harmonics->wave.theta), -harmonics->first);
  const double brought =
      ChangeOfIncidentIntensity(change, waves->physics, harmonics->incident) + creal(incident.betaRate / incident.beta);
  PetscScalar intensity = ChangeOfIntensity(&change->media[medium.region], u);

  for (PetscInt i = 0; i < waves->physics->components; i++)
    intensity += 2 * medium.weights[i] * creal(conj(u[i]) * uRate[i]);
  return creal(own.beta * intensity + (own.betaRate - brought * own.beta) * MediumIntensity(medium, u)) /
         WavesIncidentPower(waves, wave);
}

/* Returns the sum of the efficiencies' rates. */
static double KeepHalf(const WaveRates *rates, PetscInt wave, PetscInt parameter, PetscInt half, Results *results)
{
  const Waves *waves = rates->waves;
  const Physics *physics = waves->physics;
  const Change *change = WaveChange(rates, wave, parameter);
  const Orders *orders = &results->sides[rates->side].orders[half];
  const SideRates *own = &results->rates.sides[rates->side];
  const PetscInt incidence = rates->first + wave, count = orders->count[incidence],
                 column = incidence * results->rates.count + parameter;
  PetscScalar u[MOST_COMPONENTS], uRate[MOST_COMPONENTS], parts[MOST_COMPONENTS];
  double sum = 0;

  for (PetscInt row = 0, order = orders->first[incidence]; row < count; row++, order++) {
    const PetscInt j = order - waves->harmonics[wave].first;

    if (!PlanExcites(&rates->system->plan, rates->side, order)) continue;
    const MovingHarmonic harmonic = WaveHarmonic(rates, wave, parameter, half, j);
    const OrderChange turning = {change->wavenumber,
                                 change->axialIndex,
                                 change->azimuth,
                                 change->media[physics->halves[half]].index,
                                 change->media[physics->halves[half]].admittance,
                                 harmonic.alphaRate,
                                 harmonic.betaRate};

    ComponentsAt(physics, waves->halves[half].coefficients, j, wave, u);
    ComponentsAt(physics, rates->rates[half], j, wave * results->rates.count + parameter, uRate);
    if (physics->fields.maxwell)
      OrderPartRates(physics, &rates->system->problem->incidents[incidence], half, 2 * M_PI * order / waves->period,
                     harmonic.alpha, creal(harmonic.beta), u, uRate, turning, parts);
    for (PetscInt i = 0; i < FieldsShown(physics->fields); i++)
      At(own->orders[half], i * count + row, column) = physics->fields.maxwell ? parts[i] : uRate[i];
    At(own->efficiencies[half], row, column) = EfficiencyRate(rates, wave, parameter, half, harmonic, u, uRate);
    sum += creal(At(own->efficiencies[half], row, column));
  }
  return sum;
}

/* A half space that gains a loss absorbs all that enters it, so the share absorbed then jumps. */
void OrderRatesKeep(const WaveRates *rates, Results *results)
{
  const Physics *physics = rates->waves->physics;

  for (PetscInt wave = 0; wave < rates->waves->count; wave++)
    for (PetscInt p = 0; p < results->rates.count; p++) {
      double sum = 0;

      for (PetscInt half = 0; half < 2; half++) {
        if (!IsTransparent(HalfMedium(physics, half))) continue;
        sum += KeepHalf(rates, wave, p, half, results);
        if (WaveChange(rates, wave, p)->media[physics->halves[half]].changesLoss) sum = NAN;
      }
      At(results->rates.sides[rates->side].absorbed, 0, (rates->first + wave) * results->rates.count + p) = 0 - sum;
    }
}

PetscErrorCode OrdersDifferentiate(Variations *variations, const Background *background, PetscInt first,
                                   Results *results)
{
  const RowSystem *system = background->system;
  Owned(ChangesDestroy) Changes changes = {0};
  Owned(WaveRatesDestroy) WaveRates rates = {system, &changes, PERI_LEFT, first, .waves = background->waves};

  PetscFunctionBegin;
  if (!variations->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EventBegin(EVENT_DERIVATIVES));
  PetscCall(ChangesCreate(variations, system->problem, &system->plan.structure.parts, system->physics, first,
                          background->waves->count, &changes));
  PetscCall(WaveRatesCompute(&rates));
  OrderRatesKeep(&rates, results);
  PetscCall(EventEnd(EVENT_DERIVATIVES));
  PetscFunctionReturn(PETSC_SUCCESS);
}
