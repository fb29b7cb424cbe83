/* The power emitted and the power radiated, each by its own route. A source in free space emits 1/4. */
#include "power.h"
#include "absorption.h"
#include "cell/samples.h"
#include "field.h"
#include "guided_power.h"
#include "numerics/integral.h"

/* A source emits p Im u at its own place, and a dipole p Im(du/ds)/k, with s along it and p the weight of its
   component. In a lossy medium that power is added to what the source's own region absorbs. */
static PetscErrorCode EmittedBySources(Solution *solution, Block powers, Block absorbed)
{
  const PetscScalar *places = (const PetscScalar *)solution->sources.values;
  const bool dipoles = !isnan(solution->system->problem->dipole);
  const PetscInt components = solution->system->physics->components;
  Owned(BlockDestroy) Block both = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(components * solution->count, 2 * solution->count, &both));
  const Block fields[2] = {BlockShare(both, 0, 2), BlockShare(both, 1, 2)};
  PetscCall(dipoles ? SolutionGradient(solution, places, fields) : SolutionField(solution, places, fields[0], NULL));
  for (PetscInt i = 0; i < solution->count; i++) {
    const Source source = SolutionSource(solution, i, 0);
    const PetscInt component = SolutionAmplitudes(solution, i)[0] == 0, row = component * solution->count + i;
    const PetscScalar parts = CMPLX(cimag(At(fields[0], row, i)), cimag(At(fields[1], row, i)));

    At(powers, POWER_EMITTED, i) = creal(source.medium.weights[component]) *
                                   creal(dipoles ? parts * conj(source.strength * source.directions[0]) : parts);
    if (IsLossy(source.medium)) At(absorbed, source.medium.region, i) = At(powers, POWER_EMITTED, i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The angle up to which a half space's incidences cover one Brillouin zone: 1 - cos theta = 2 pi/(k T). Any other
   incidence is an order of one of those. A junction has two periods, and a flat structure couples no orders, so for
   those it is pi. */
static double FirstZone(const RowSystem *system, PetscInt half)
{
  const Plan *plan = &system->plan;
  const double spacing = 2 * M_PI / (creal(HalfMedium(system->physics, half).k) * plan->structure.period);

  return !PlanExcites(plan, PERI_LEFT, 1) || PlanSides(plan) > 1 || spacing >= 2 ? M_PI : acos(1 - spacing);
}

/* The optical theorem: the defect takes -p sqrt(8 pi k) Re(exp(i pi/4) conj(R_j) F) from order j, where R_j is its
   coefficient and F the far field along it. The reciprocal waves of all the orders share one matrix. */
static PetscErrorCode TakenFromOrders(const Contour *contour, PetscInt half, PetscInt wave, Block powers)
{
  const Waves *waves = contour->solution->background.waves;
  const Expansion *expansion = &waves->halves[half];
  const Harmonics *harmonics = &waves->harmonics[wave];
  const Plan *plan = &contour->solution->system->plan;
  const Medium medium = HalfMedium(waves->physics, half);
  Owned(PlaneWaveListDestroy) PlaneWaveList planeWaves = {0};
  Owned(BlockDestroy) Block values = {0};
  PetscScalar R[MOST_COMPONENTS];

  PetscFunctionBegin;
  for (PetscInt j = 0; j < expansion->betas.rows; j++) {
    if (!(creal(At(expansion->betas, j, wave)) > 0 && PlanExcites(plan, PERI_LEFT, harmonics->first + j))) continue;
    ComponentsAt(waves->physics, expansion->coefficients, j, wave, R);
    Append(planeWaves.at, planeWaves.count,
           PlaneWaveScaled(FarFieldFactor(medium),
                           (PlaneWave){IncidenceFrom(OrderAngle(&harmonics->wave, half, harmonics->first + j)),
                                       {conj(R[0]), conj(R[1])},
                                       .sharesMatrix = planeWaves.count}));
  }
  PetscCall(BlockCreate(planeWaves.count, powers.columns, &values));
  PetscCall(ContourReactions(contour, planeWaves.at, values));
  for (PetscInt i = 0; i < planeWaves.count; i++)
    At(powers, POWER_EMITTED, harmonics->column) -=
        sqrt(8 * M_PI * creal(medium.k)) * creal(cexp(I * M_PI_4) * At(values, i, harmonics->column));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the plane wave at theta and, if the integral is folded into one zone, its travelling orders, in each
   component. Each amplitude gives p^(1/2) F, times the root of the Jacobian d theta_j/d theta = beta_0/beta_j. */
static PetscErrorCode AppendOrders(const RowSystem *system, double theta, PetscInt column, PlaneWaveList *planeWaves)
{
  const Plan *plan = &system->plan;
  const PetscInt half = IncidentHalf(theta);
  const Diffraction wave = DiffractionOf(system->physics, plan->structure.period, theta);
  const Medium medium = HalfMedium(system->physics, half);
  const double own = creal(VerticalWavenumber(&wave, half, 0, NULL));

  PetscFunctionBegin;
  for (PetscInt order = 0; !order || FirstZone(system, half) < M_PI; order--) {
    const double beta = creal(VerticalWavenumber(&wave, half, order, NULL));

    if (beta == 0) break;
    for (PetscInt i = 0; i < system->physics->components; i++) {
      PlaneWave planeWave = {
          .theta = theta, .excess = 2 * M_PI * order / wave.period, .column = column, .sharesMatrix = order || i};

      planeWave.amplitudes[i] = FarFieldFactor(medium) * sqrt(own / (beta * creal(medium.weights[i])));
      Append(planeWaves->at, planeWaves->count, planeWave);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* p k |F|^2, summed over the directions that the orders of each incidence come from. */
static PetscErrorCode Intensity(void *context, const double thetas[], Block values)
{
  const Contour *contour = context;
  const RowSystem *system = contour->solution->system;
  const Medium medium = HalfMedium(system->physics, IncidentHalf(thetas[values.rows / 2]));
  Owned(PlaneWaveListDestroy) PlaneWaveList planeWaves = {0};
  Owned(BlockDestroy) Block fields = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < values.rows; i++) PetscCall(AppendOrders(system, thetas[i], i, &planeWaves));
  PetscCall(BlockCreate(planeWaves.count, values.columns, &fields));
  PetscCall(ContourReactions(contour, planeWaves.at, fields));
  BlockZero(values);
  for (PetscInt column = 0; column < values.columns; column++)
    for (PetscInt i = 0; i < planeWaves.count; i++)
      At(values, planeWaves.at[i].column, column) += medium.k * Square(Modulus(At(fields, i, column)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The quadrature's error is relative to at least this share of the power emitted, and to at least LEAST_POWER. Both are
   empirical. */
#define EMITTED_SHARE 0.1
#define LEAST_POWER 1e-12

double LeastRadiated(PetscScalar emitted)
{
  return fmax(EMITTED_SHARE * fabs(creal(emitted)), LEAST_POWER);
}

PetscErrorCode RadiatedPower(Contour contour, PetscInt half, Block powers)
{
  const RowSystem *system = contour.solution->system;
  Integral integral = {.owner = system->problem->owner,
                       .sample = Intensity,
                       .context = &contour,
                       .gauss = RowGauss(system),
                       .nepers = system->plan.resolution.nepers,
                       .sums = BlockRows(powers, POWER_UP + half, 1)};
  Owned(FreeArray) double *peaks = NULL;
  Owned(RealListDestroy) RealList angles = {0};

  PetscFunctionBegin;
  PetscCall(WoodAngles(&system->plan.structure, system->physics, half, &angles));
  for (PetscInt i = 0; i < angles.count; i++)
    angles.values[i] = Outward(half) * fmin(fabs(angles.values[i]), FirstZone(system, half));
  PetscCall(PetscCalloc1(powers.columns, &peaks));
  integral.peaks = peaks;
  for (PetscInt column = 0; column < powers.columns; column++)
    integral.peaks[column] = LeastRadiated(At(powers, POWER_EMITTED, column));
  PetscCall(IntegrateBetween(&integral, angles.count, angles.values));
  BlockAdd(1, integral.sums, BlockRows(powers, POWER_RADIATED, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* When the incidence is a mode, a lossy mode's power at its reference plane counts as guided. What it loses beyond that
   plane is then taken out of the power absorbed. */
static void CountLossyModes(const Problem *problem, PetscInt incidence, Results *results)
{
  const Block absorbed = BlockColumns(results->absorbed, incidence, 1);
  const PeriSide from = IncidentSide(problem, incidence);
  const Mode *incident = &results->sides[from].modeList.modes[IncidentMode(problem, results, incidence)];

  if (incident->kind == PERI_MODE_LOSSY)
    BlockAdd(1, BlockColumns(incident->lossShares, 1 - (PetscInt)from, 1), absorbed);
  for (PetscInt side = 0; side < 2; side++)
    for (PetscInt i = 0; i < results->sides[side].modeList.boundCount; i++) {
      const Mode *mode = &results->sides[side].modeList.modes[i];
      const PetscScalar power = At(results->sides[side].modePowers, i, incidence);

      if (mode->kind != PERI_MODE_LOSSY) continue;
      At(results->powers, POWER_GUIDED, incidence) += power;
      BlockAdd(-power, BlockColumns(mode->lossShares, side, 1), absorbed);
    }
}

PetscErrorCode Power(Solution *solution, const Contour *contour, PetscInt first, Results *results)
{
  const Physics *physics = solution->system->physics;
  const Block powers = BlockColumns(results->powers, first, solution->count),
              absorbed = BlockColumns(results->absorbed, first, solution->count);

  PetscFunctionBegin;
  if (SolutionHasWaves(solution) && !SolutionScatters(solution)) PetscFunctionReturn(PETSC_SUCCESS);
  if (solution->sources.count) PetscCall(EmittedBySources(solution, powers, absorbed));
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++)
    At(powers, POWER_EMITTED, column) = 1;
  for (PetscInt half = 0; half < 2; half++)
    for (PetscInt wave = 0; wave < solution->background.waves->count && IsTransparent(HalfMedium(physics, half));
         wave++)
      PetscCall(TakenFromOrders(contour, half, wave, powers));
  for (PetscInt half = 0; half < 2 && SolutionScatters(solution); half++)
    if (IsTransparent(HalfMedium(physics, half))) PetscCall(RadiatedPower(*contour, half, powers));
  PetscCall(GuidedPower(solution, results->sides, powers));
  PetscCall(SolutionAbsorbed(solution, absorbed));
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++)
    CountLossyModes(solution->system->problem, first + column, results);
  for (PetscInt i = 0; i < absorbed.rows; i++)
    BlockAdd(1, BlockRows(absorbed, i, 1), BlockRows(powers, POWER_ABSORBED, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}
