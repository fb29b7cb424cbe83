/* Beyond a ceiling, the field is the background's incident wave and orders, plus what the defects scatter. By
   reciprocity, each component of the latter is the contour integral of far_field.h over its weight, with w the
   reference field of a source at the point. That source is written as a Sommerfeld integral over plane waves. */
#include "beyond.h"
#include "far_field.h"
#include "plane_sum.h"
#include "row/beam.h"

typedef struct {
  const PlaneSum *sum;
  PetscInt component;        /* that is summed */
  Contour contour;           /* for what is scattered */
  Illumination illumination; /* this and the rest are for a background */
  PetscInt column, orders;   /* the orders run from -orders to orders */
} Summation;

static PetscErrorCode React(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses)
{
  return ContourReactions(&((const Summation *)sommerfeld->context)->contour, planeWaves, responses);
}

static PetscErrorCode AddScatteredTerms(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses,
                                        const SommerfeldTerms *terms)
{
  PetscScalar betas[GAUSS_MAX];
  double alphas[GAUSS_MAX];
  Block amplitudes;

  PetscFunctionBegin;
  if (!terms) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt m = 0; m < GAUSS_MAX; m++) {
    alphas[m] = -HorizontalWavenumber(&terms->waves[m], 0);
    betas[m] = VerticalWavenumber(&terms->waves[m], sommerfeld->half, 0, NULL);
  }
  PetscCall(BlockCreate(GAUSS_MAX, responses.columns, &amplitudes));
  PetscCall(BlockMultiply(I / (4 * M_PI), terms->weights, responses, 0, amplitudes));
  PetscCall(
      PlaneSumAdd(((const Summation *)sommerfeld->context)->sum, sommerfeld->origin, alphas, betas, amplitudes, 0));
  PetscCall(BlockDestroy(&amplitudes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The vertical distance from the structure, or the sources between the ceilings, to the nearest point. */
static double Clearance(const Plan *plan, const PlaneSum *sum)
{
  return plan->absorbers[sum->half].gap + sum->lines[1].values[0];
}

#define COMPONENT_SHARE 0.1 /* of the whole field's size, that one of two components is taken to have; empirical */

static double LeastPeak(const Solution *solution, double size)
{
  return solution->system->physics->components > 1 ? COMPONENT_SHARE * size : 0;
}

static PetscErrorCode AddScattered(Solution *solution, PetscInt component, const PlaneSum *sum)
{
  const Plan *plan = &solution->system->plan;
  const double middle = (PlanEnd(plan, PERI_LEFT) + PlanEnd(plan, PERI_RIGHT)) / 2;
  Owned(ContourDestroy) Contour contour = {0};
  Summation summation = {.sum = sum};
  Sommerfeld sommerfeld = {solution->system,
                           sum->half,
                           middle,
                           .distance = PlaneSumDistance(sum, middle),
                           .columns = solution->count,
                           .respond = React,
                           .use = AddScatteredTerms,
                           .context = &summation};

  PetscFunctionBegin;
  sommerfeld.amplitudes[component] = 1 / HalfMedium(solution->system->physics, sum->half).weights[component];
  SommerfeldCover(&sommerfeld, Clearance(plan, sum));
  PetscCall(ContourCreate(solution, &contour));
  summation.contour = contour;
  summation.contour.omitsSources = true;
  sommerfeld.leastPeak =
      LeastPeak(solution, BlockNorm(contour.weighted.flux) * Modulus(sommerfeld.amplitudes[component]));
  PetscCall(SommerfeldIntegrate(&sommerfeld));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether an order of this wave decays by less than exp(-nepers) before it reaches the points. */
static bool ReachesPoints(const Sommerfeld *sommerfeld, const Diffraction *wave, PetscInt order)
{
  const PlaneSum *sum = ((const Summation *)sommerfeld->context)->sum;

  return cimag(VerticalWavenumber(wave, sum->half, order, NULL)) * Clearance(&sommerfeld->system->plan, sum) <
         sommerfeld->system->plan.resolution.nepers;
}

/* On the ceiling, at the integral's origin. */
static PetscScalar OutgoingOrder(const Sommerfeld *sommerfeld, const Waves *waves, PetscInt wave, PetscInt order)
{
  const Summation *summation = sommerfeld->context;
  const Harmonics *harmonics = &waves->harmonics[wave];
  const PetscInt half = summation->sum->half, j = order - harmonics->first;
  PetscScalar outgoing[MOST_COMPONENTS];

  if (j < 0 || j >= waves->halves[half].betas.rows) return 0;
  WavesOutgoing(waves, half, j, wave, outgoing);
  return outgoing[summation->component] * cexp(I * harmonics->alpha * sommerfeld->origin) *
         cexp(I * order * harmonics->spacing * remainder(sommerfeld->origin, waves->period));
}

/* The responses are the outgoing orders. A last column stands for the incident wave. */
static PetscErrorCode SampleOrders(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses)
{
  const Summation *summation = sommerfeld->context;
  const PetscInt last = responses.rows - 1;
  Owned(BackgroundDestroy) Background background = {0};
  const Waves *waves = background.waves;
  PetscInt copies = 1;

  PetscFunctionBegin;
  PetscCall(BackgroundCreate(sommerfeld->system, false, responses.rows, planeWaves, &background));
  BlockZero(responses);
  while (copies <= last && planeWaves[copies].sharesMatrix) copies++;
  for (PetscInt copy = 0; copy < copies; copy++)
    for (PetscInt order = -summation->orders; order <= summation->orders; order++) {
      if (!ReachesPoints(sommerfeld, &waves->harmonics[copy].wave, order) &&
          !ReachesPoints(sommerfeld, &waves->harmonics[last + 1 - copies + copy].wave, order))
        continue;
      for (PetscInt i = copy; i <= last; i += copies)
        At(responses, i, summation->orders + order) = OutgoingOrder(sommerfeld, waves, i, order);
    }
  for (PetscInt i = 0; i <= last; i++)
    At(responses, i, responses.columns - 1) = sommerfeld->amplitudes[summation->component];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the orders, and a beam's incident wave. Direct() adds a source's own field, since its Sommerfeld integral holds
   only between it and the structure. */
static PetscErrorCode AddOrderTerms(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses,
                                    const SommerfeldTerms *terms)
{
  const Summation *summation = sommerfeld->context;
  const bool showsIncident = !isnan(summation->illumination.theta) && summation->sum->half == sommerfeld->half;
  enum { SPARE = 4 }; /* OpenBLAS's zgemv may read past the end of an array: see BlockCreate() */
  PetscScalar betas[GAUSS_MAX], values[GAUSS_MAX + SPARE], factors[GAUSS_MAX];
  const Block amplitudes = BlockOfArray(values, GAUSS_MAX, 1);
  double alphas[GAUSS_MAX];

  PetscFunctionBegin;
  if (!terms) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt m = 0; m < GAUSS_MAX; m++)
    factors[m] = IlluminationAmplitude(sommerfeld, summation->illumination, &terms->waves[m]);
  for (PetscInt j = 0; j < responses.columns - !showsIncident; j++) {
    const bool incident = j == responses.columns - 1;
    const PetscInt order = incident ? 0 : j - summation->orders;

    if (BlockNorm(BlockColumns(responses, j, 1)) == 0) continue;
    PetscCall(BlockMultiply(1, terms->weights, BlockColumns(responses, j, 1), 0, amplitudes));
    for (PetscInt m = 0; m < GAUSS_MAX; m++) {
      alphas[m] = HorizontalWavenumber(&terms->waves[m], order);
      betas[m] = (incident ? -1 : 1) * VerticalWavenumber(&terms->waves[m], summation->sum->half, order, NULL);
      values[m] *= factors[m];
    }
    PetscCall(PlaneSumAdd(summation->sum, sommerfeld->origin, alphas, betas, amplitudes, summation->column));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddIllumination(const Solution *solution, PetscInt column, PetscInt component,
                                      const PlaneSum *sum)
{
  const Plan *plan = &solution->system->plan;
  Summation summation = {.sum = sum,
                         .component = component,
                         .illumination = IlluminationOf(solution->system->problem, solution->first + column),
                         .column = column};
  Sommerfeld sommerfeld = IlluminationIntegral(solution->system, summation.illumination);

  summation.orders = plan->highestOrders[PERI_LEFT];
  sommerfeld.distance += PlaneSumDistance(sum, sommerfeld.origin);
  sommerfeld.resolvesOrders = true;
  sommerfeld.leastPeak = LeastPeak(solution, Modulus(sommerfeld.amplitudes[0]) + Modulus(sommerfeld.amplitudes[1]));
  sommerfeld.columns = 2 * summation.orders + 2;
  sommerfeld.respond = SampleOrders;
  sommerfeld.use = AddOrderTerms;
  sommerfeld.context = &summation;
  return SommerfeldIntegrate(&sommerfeld);
}

/* A plane wave's whole background, or a source's own field. */
static PetscScalar Direct(const Solution *solution, PetscInt column, PetscInt component, PetscScalar point,
                          PetscScalar direction)
{
  const Plan *plan = &solution->system->plan;
  const Target target = {
      {creal(point), cimag(point)}, {0, 0}, solution->system->physics->halves[PlanBeyond(plan, point)]};
  PetscScalar value = 0;

  if (!solution->sources.count)
    return WavesBeyond(plan, solution->background.waves, column, component, point, direction);
  Source source = SolutionSource(solution, column, 0);
  source.directions[1] = -direction;
  source.strength *= SolutionAmplitudes(solution, column)[component];
  if (source.strength == 0) return 0;
  if (PlanBeyond(plan, PointAt(solution->sources, column)) == PlanBeyond(plan, point))
    AddSourceField(source, 1, &target, &value);
  return IsAtSource(point, PointAt(solution->sources, column)) ? CMPLX(INFINITY, cimag(value)) : value;
}

static PetscErrorCode AddHalf(Solution *solution, PetscInt component, const PetscScalar points[], const PlaneSum *sum)
{
  const Problem *problem = solution->system->problem;
  const PetscScalar directions[3] = {0, 1, I};

  PetscFunctionBegin;
  if (solution->system->plan.structure.differs || solution->sources.count)
    PetscCall(AddScattered(solution, component, sum));
  for (PetscInt column = 0; column < solution->count; column++) {
    if (HasBeams(problem) || SourceIsBeyond(solution, column))
      PetscCall(AddIllumination(solution, column, component, sum));
    if (!PlaneWaveCount(problem) && !SourceIsBeyond(solution, column)) continue;
    for (PetscInt which = 0; which < (sum->fields[1].rows ? 3 : 1); which++)
      for (const PetscInt *i = sum->indices; i < sum->indices + sum->count; i++)
        At(sum->fields[which], *i, column) += Direct(solution, column, component, points[*i], directions[which]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionBeyond(Solution *solution, const PetscScalar points[], const Block fields[3], PetscInt regions[])
{
  const Plan *plan = &solution->system->plan;
  const PetscInt components = solution->system->physics->components;
  PlaneSum sum;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < components * PlanHalves(plan) && PlanLeavesBeyond(plan); j++) {
    const PetscInt half = j / components, component = j % components;
    Block own[3];

    for (PetscInt i = 0; i < LENGTH(own); i++) own[i] = BlockRowShare(fields[i], component, components);
    PetscCall(PlaneSumCreate(plan, half, points, own, &sum));
    for (PetscInt i = 0; i < sum.count; i++) regions[sum.indices[i]] = solution->system->physics->halves[half];
    const PetscErrorCode outcome = sum.count ? AddHalf(solution, component, points, &sum) : PETSC_SUCCESS;
    PetscCall(PlaneSumDestroy(&sum));
    PetscCall(outcome);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
