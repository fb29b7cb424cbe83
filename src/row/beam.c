/* A beam is the integral of A(theta) exp(ik ((x1 - f1) cos theta - (x2 - f2) sin theta)) over its half circle, with
   A = (k w/(2 pi^(1/2))) exp(-(k w (theta - theta0))^2/4). The rule for that integral is split at the Wood angles, and
   adapts to the structure's response, so that it finds a narrow resonance by its wings. */
#include "beam.h"
#include "numerics/integral.h"

#define WITNESSES 6 /* integrands: both parts of the response at each end of the points asked for, and at the lids */

typedef struct {
  const RowSystem *system;
  double theta, k, ends[2];
} BeamRule;

static PetscScalar Amplitude(const BeamRule *beam, double theta)
{
  const Beam *stated = &beam->system->problem->beam;
  const double width = beam->k * stated->waist;

  return width / (2 * sqrt(M_PI)) *
         cexp(-Square(width * (theta - beam->theta)) / 4 - I * beam->k * creal(stated->focus * cexp(I * theta)));
}

/* A sum of the wave's values in its cell, with phases that follow no pattern. */
static PetscScalar Response(const Waves *waves, PetscInt ray)
{
  const Block values = waves->traces.value;
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < values.rows; i++)
    sum += At(values, i, ray) * cexp(2 * M_PI * I * fmod(PLASTIC_STEP * i * i, 1));
  return sum / sqrt(values.rows);
}

/* At a junction the orders force the whole of a wall, and those that nearly graze vary fastest far up. */
static PetscScalar ResponseAtLids(const Plan *plan, const Waves *waves, PetscInt ray)
{
  PetscScalar sum = 0;

  for (PetscInt half = 0; half < PlanHalves(plan) && PlanSides(plan) > 1; half++)
    for (PetscInt j = 0; j < waves->halves[half].betas.rows; j++)
      sum += At(waves->halves[half].values, j, ray) *
             cexp(I * At(waves->halves[half].betas, j, ray) * StretchThickness(plan->absorbers[half].stretch) / 2);
  return sum;
}

static PetscErrorCode Witness(void *context, const double thetas[], Block values)
{
  const BeamRule *beam = context;
  const Plan *plan = &beam->system->plan;
  Ray rays[GAUSS_MAX] = {{0}};
  Background background;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < values.rows; i++)
    rays[i] = (Ray){.theta = thetas[i], .amplitude = Amplitude(beam, thetas[i]), .column = i};
  PetscCall(BackgroundCreate(beam->system, true, values.rows, rays, &background));
  for (PetscInt i = 0; i < values.rows; i++) {
    PetscScalar sums[3] = {0};

    for (const Waves *waves = background.waves; waves < background.waves + PlanSides(plan); waves++) {
      const PetscScalar response = Response(waves, i);

      for (PetscInt end = 0; end < 2; end++) sums[end] += response * WavesPhase(waves, i, beam->ends[end]);
      sums[2] += ResponseAtLids(plan, waves, i) * WavesPhase(waves, i, PlanEnd(plan, PERI_RIGHT));
    }
    for (PetscInt j = 0; j < WITNESSES; j++) At(values, i, j) = j % 2 ? cimag(sums[j / 2]) : creal(sums[j / 2]);
  }
  PetscCall(BackgroundDestroy(&background));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Beyond them the Gaussian is below the error that the plan aims for. */
static PetscErrorCode FindBreaks(const BeamRule *beam, RealList *breaks)
{
  const Plan *plan = &beam->system->plan;
  const double reach = 2 * sqrt(plan->resolution.digits) / (beam->k * beam->system->problem->beam.waist);

  PetscFunctionBegin;
  PetscCall(WoodAngles(&plan->structure, IncidentHalf(beam->theta), breaks));
  for (PetscInt i = 0; i < breaks->count; i++)
    breaks->values[i] = Clamp(breaks->values[i], beam->theta - reach, beam->theta + reach);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BeamAppendRays(const RowSystem *system, double theta, PetscInt column, Rays *rays)
{
  const Problem *problem = system->problem;
  const Plan *plan = &system->plan;
  const double *asked = plan->absorbers[ABOVE].extent,
               margin = 2 * fmax(LongestPeriod(&plan->structure), Wavelength(problem));
  BeamRule beam = {
      system, theta, creal(plan->absorbers[IncidentHalf(theta)].medium.k), {asked[0] - margin, asked[1] + margin}};
  PetscScalar sums[WITNESSES] = {0};
  double peaks[WITNESSES] = {1, 1, 1, 1, 1, 1}; /* the field at the focus */
  RealList breaks = {0}, rule = {0};
  Integral integral = {.sample = Witness,
                       .context = &beam,
                       .gauss = RowGauss(system),
                       .digits = plan->resolution.digits,
                       .sums = BlockOfArray(sums, 1, WITNESSES),
                       .peaks = peaks,
                       .rule = &rule};

  PetscFunctionBegin;
  CheckInput(beam.k * problem->beam.waist < 1e9, "-%sbeam_waist %g is as good as a plane wave: leave it out",
             Prefix(problem->owner), problem->beam.waist);
  PetscCall(FindBreaks(&beam, &breaks));
  PetscCall(IntegrateBetween(&integral, breaks.count, breaks.values));
  for (PetscInt i = 0; i < rule.count; i += 2)
    Append(rays->rays, rays->count,
           ((Ray){.theta = rule.values[i],
                  .amplitude = rule.values[i + 1] * Amplitude(&beam, rule.values[i]),
                  .column = column}));
  PetscCall(PetscFree(breaks.values));
  PetscCall(PetscFree(rule.values));
  const double gigabytes =
      2e-9 * sizeof(PetscScalar) * rays->count * PlanSides(plan) * system->references[0]->boundary.size;
  CheckInput(integral.spent <= MOST_SAMPLES && plan->gigabytes + gigabytes < problem->memoryLimit,
             "-%sbeam_waist: the beam needs %d plane waves or more, too many for -%smemory_limit or for its rule; "
             "bring -%sbeam_focus, "
             "-%sprobes and -%sgrid nearer together",
             Prefix(problem->owner), (int)rays->count, Prefix(problem->owner), Prefix(problem->owner),
             Prefix(problem->owner), Prefix(problem->owner));
  PetscFunctionReturn(PETSC_SUCCESS);
}
