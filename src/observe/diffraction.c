/* Lists the orders of the user's period. A flat stack is solved with a period of the solver's choice, and sends power
   only into order 0. */
#include "diffraction.h"
#include "absorption.h"
#include "cell/samples.h"
#include "maxwell.h"

/* Near a Wood anomaly the field moves by about so many times the change in the grazing order's beta/k. Empirical. */
#define WOOD_SENSITIVITY 3

static double WoodDoubt(const RowSystem *system, PetscInt side, double theta)
{
  const Plan *plan = &system->plan;
  const Diffraction wave = DiffractionOf(system->physics, PlanSide(plan, side)->period, theta);
  double worst = 0, doubt;

  for (PetscInt i = 0; i < 2 * PlanHalves(plan); i++) {
    const PetscInt order = GrazingOrder(&wave, i / 2, i % 2 ? 1 : -1);

    (void)VerticalWavenumber(&wave, i / 2, PlanExcites(plan, side, order) ? order : 0, &doubt);
    worst = fmax(worst, WOOD_SENSITIVITY * doubt);
  }
  return worst;
}

double OrdersWoodDoubt(const RowSystem *system)
{
  const Problem *problem = system->problem;
  const PetscInt waves = PlaneWaveCount(problem);
  double worst = 0;

  for (PetscInt side = 0; side < PlanSides(&system->plan); side++)
    for (PetscInt i = 0; i < waves + problem->angles.count; i++)
      worst = fmax(worst,
                   WoodDoubt(system, side,
                             i < waves ? problem->thetas.values[i] : IncidenceFrom(problem->angles.values[i - waves])));
  return worst;
}

void OrdersThatLeave(const Diffraction *wave, PetscInt half, PetscInt *first, PetscInt *count)
{
  PetscInt low = GrazingOrder(wave, half, -1), high = GrazingOrder(wave, half, 1);

  low += cimag(VerticalWavenumber(wave, half, low, NULL)) != 0;
  high -= cimag(VerticalWavenumber(wave, half, high, NULL)) != 0;
  *count = PetscMax(0, high - low + 1);
  *first = *count ? low : 0;
}

static void KeepHalf(const Background *background, PetscInt side, PetscInt column, PetscInt half, PetscInt incidence,
                     Orders *orders)
{
  const Plan *plan = &background->system->plan;
  const Structure *structure = PlanSide(plan, side);
  const Waves *waves = &background->waves[side];
  const Harmonics *harmonics = &waves->harmonics[column];
  const Diffraction wave = DiffractionOf(waves->physics, ListedPeriod(structure), harmonics->wave.theta);
  const Medium medium = HalfMedium(waves->physics, half);
  const bool maxwell = waves->physics->fields.maxwell;

  OrdersThatLeave(&wave, half, &orders->first[incidence], &orders->count[incidence]);
  for (PetscInt i = 0, order = orders->first[incidence]; i < orders->count[incidence]; i++, order++) {
    const double beta = creal(VerticalWavenumber(&wave, half, order, NULL));
    PetscScalar u[MOST_COMPONENTS] = {0}, parts[MOST_COMPONENTS];

    if (PlanExcites(plan, side, order))
      ComponentsAt(waves->physics, waves->halves[half].coefficients, order - harmonics->first, column, u);
    if (maxwell)
      OrderParts(waves->physics, &background->system->problem->incidents[incidence], half,
                 2 * M_PI * order / wave.period, HorizontalWavenumber(&wave, order), beta, u, parts);
    At(orders->coefficients, i, incidence) = maxwell ? parts[0] : u[0];
    if (maxwell) At(orders->coefficients, orders->count[incidence] + i, incidence) = parts[1];
    orders->efficiencies[incidence * orders->coefficients.rows + i] =
        creal(MediumIntensity(medium, u)) * beta / WavesIncidentPower(waves, column);
  }
}

void OrdersKeep(const Background *background, PetscInt side, PetscInt first, SideResults *results)
{
  const Waves *waves = &background->waves[side];

  for (PetscInt half = 0; half < 2; half++)
    for (PetscInt column = 0; column < waves->count && IsTransparent(HalfMedium(waves->physics, half)); column++)
      KeepHalf(background, side, column, half, first + column, &results->orders[half]);
  WavesAbsorbed(waves, BlockColumns(results->absorbedShares, first, waves->count));
}
