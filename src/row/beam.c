/* A beam is the integral of A(theta) exp(ik ((x1 - f1) cos theta - (x2 - f2) sin theta)) over its half circle, with A =
   (k w/(2 pi^(1/2))) exp(-(k w (theta - theta0))^2/4), for a focus f and a waist w. A source at f has A = i/(4 pi), and
   evanescent waves too. The rule for the integral is split at the Wood angles, and adapts to the structure's response,
   so that it finds a narrow resonance from the tails of its peak. */
#include "beam.h"

/* The rule adapts to so many functions of the angle: the response left and right of the points asked for, and in the
   PMLs. */
#define RESPONSES 3
#define RESPONSE_MARGIN 2 /* periods or wavelengths beyond those points; empirical */

Illumination IlluminationOf(const Problem *problem, PetscInt incidence)
{
  const PetscScalar *amplitudes = problem->incidents[incidence].amplitudes;

  return problem->sources.count ? (Illumination){NAN, PointAt(problem->sources, incidence), amplitudes}
                                : (Illumination){problem->thetas.values[incidence], 0, amplitudes};
}

/* A beam's range is |theta - theta0| < 2 nepers^(1/2)/(k w), beyond which its Gaussian is below exp(-nepers). */
Sommerfeld IlluminationIntegral(const RowSystem *system, Illumination illumination)
{
  const Plan *plan = &system->plan;
  const Beam *beam = &system->problem->beam;
  const bool isBeam = !isnan(illumination.theta);
  const PetscScalar focus = isBeam ? beam->focus : illumination.source;
  const PetscInt half = isBeam ? IncidentHalf(illumination.theta) : PlanBeyond(plan, focus);
  Sommerfeld sommerfeld = {system,
                           half,
                           creal(focus),
                           {illumination.amplitudes[0], illumination.amplitudes[1]},
                           .distance = fabs(cimag(focus) - PlanCeiling(plan, half))};

  if (!isBeam) SommerfeldCover(&sommerfeld, sommerfeld.distance);
  for (PetscInt end = 0; end < 2 && isBeam; end++)
    sommerfeld.range[end] = Clamp(fabs(illumination.theta) + (end ? 2 : -2) * sqrt(plan->resolution.nepers) /
                                                                 (SommerfeldWavenumber(&sommerfeld) * beam->waist),
                                  0, M_PI);
  return sommerfeld;
}

static double Gaussian(const Problem *problem, double k, double offset)
{
  const double width = k * problem->beam.waist;

  return width / (2 * sqrt(M_PI)) * exp(-Square(width * offset) / 4);
}

PetscScalar IlluminationAmplitude(const Sommerfeld *sommerfeld, Illumination illumination, const Diffraction *wave)
{
  const Problem *problem = sommerfeld->system->problem;
  const Absorber *absorber = &sommerfeld->system->plan.absorbers[sommerfeld->half];
  const double k = SommerfeldWavenumber(sommerfeld), outward = Outward(sommerfeld->half), dipole = problem->dipole;
  const PetscScalar beta = VerticalWavenumber(wave, sommerfeld->half, 0, NULL),
                    focus = isnan(illumination.theta) ? illumination.source : problem->beam.focus;
  const PetscScalar propagator = cexp(I * beta * (outward * cimag(focus) - absorber->stretch.H));

  if (!isnan(illumination.theta)) return propagator * Gaussian(problem, k, wave->theta - illumination.theta);
  return propagator * I / (4 * M_PI) *
         (isnan(dipole) ? 1 : I * (outward * beta * sin(dipole) - HorizontalWavenumber(wave, 0) * cos(dipole)) / k);
}

typedef struct {
  Sommerfeld sommerfeld;
  Illumination illumination;
  PetscInt column;
  PlaneWaveList *planeWaves;
  PetscScalar weights[GAUSS_MAX * MOST_COPIES]; /* of the sampled waves in the current portion */
} WaveRule;

/* One number that stands for a reference solution: the sum of its boundary values with quasi-random phases, in which no
   resonance is likely to cancel. */
static PetscScalar Response(const Waves *waves, PetscInt wave)
{
  const Block values = waves->traces.value;
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < values.rows; i++)
    sum += At(values, i, wave) * cexp(2 * M_PI * I * fmod(PLASTIC_STEP * i * i, 1));
  return sum / sqrt(values.rows);
}

/* The sum of the orders halfway through the PMLs. At a junction they force the whole of the right wall, and those that
   nearly graze vary fastest with the angle far up. */
static PetscScalar ResponseInPMLs(const Plan *plan, const Waves *waves, PetscInt wave)
{
  PetscScalar sum = 0;

  for (PetscInt half = 0; half < PlanHalves(plan) && PlanSides(plan) > 1; half++)
    for (PetscInt j = 0; j < waves->halves[half].values.rows; j++)
      sum += At(waves->halves[half].values, j, wave) *
             cexp(I * At(waves->halves[half].betas, j % waves->halves[half].betas.rows, wave) *
                  StretchThickness(plan->absorbers[half].stretch) / 2);
  return sum;
}

static PetscErrorCode SampleResponses(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block values)
{
  const Plan *plan = &sommerfeld->system->plan;
  const double *asked = plan->absorbers[ABOVE].extent,
               margin =
                   RESPONSE_MARGIN * fmax(LongestPeriod(&plan->structure), Wavelength(sommerfeld->system->problem));
  Owned(BackgroundDestroy) Background background = {0};

  PetscFunctionBegin;
  PetscCall(BackgroundCreate(sommerfeld->system, true, values.rows, planeWaves, &background));
  BlockZero(values);
  for (PetscInt i = 0; i < values.rows; i++)
    for (const Waves *waves = background.waves; waves < background.waves + PlanSides(plan); waves++) {
      const PetscScalar response = Response(waves, i);

      for (PetscInt end = 0; end < 2; end++)
        At(values, i, end) += response * WavesPhase(waves, i, asked[end] + (end ? margin : -margin));
      At(values, i, 2) += ResponseInPMLs(plan, waves, i) * WavesPhase(waves, i, PlanEnd(plan, PERI_RIGHT));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A sampled wave's weight is the sum, over the fine rule, of the source's amplitude times the wave's Lagrange
   polynomial. The last call for a portion appends the waves with those weights. */
static PetscErrorCode AddSourceWaves(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses,
                                     const SommerfeldTerms *terms)
{
  WaveRule *rule = sommerfeld->context;

  PetscFunctionBegin;
  for (PetscInt m = 0; terms && m < terms->weights.rows; m++)
    BlockAdd(IlluminationAmplitude(sommerfeld, rule->illumination, &terms->waves[m]), BlockRows(terms->weights, m, 1),
             BlockRows(BlockOfArray(rule->weights, terms->copies, responses.rows), terms->copy, 1));
  for (PetscInt i = 0; !terms && i < responses.rows; i++) {
    PlaneWave planeWave = PlaneWaveScaled(rule->weights[i], planeWaves[i]);

    planeWave.column = rule->column;
    rule->weights[i] = 0;
    Append(rule->planeWaves->at, rule->planeWaves->count, planeWave);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One term of a beam's quadrature. Its phases vary slowly enough for a plain Gauss rule, which needs fewer waves than
   interpolation does. */
static PlaneWave BeamWave(const WaveRule *rule, double theta, double weight, PetscInt column)
{
  const Problem *problem = rule->sommerfeld.system->problem;
  const double k = SommerfeldWavenumber(&rule->sommerfeld);
  const PetscScalar *amplitudes = rule->illumination.amplitudes;

  return PlaneWaveScaled(weight * Gaussian(problem, k, theta - rule->illumination.theta) *
                             cexp(-I * k * creal(problem->beam.focus * cexp(I * theta))),
                         (PlaneWave){theta, {amplitudes[0], amplitudes[1]}, .column = column});
}

/* The integrands are real, so each response gives two: its real part, and that of -i times it. */
static PetscErrorCode SampleBeam(void *context, const double thetas[], Block values)
{
  const WaveRule *rule = context;
  PlaneWave planeWaves[GAUSS_MAX] = {{0}};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < values.rows; i++) planeWaves[i] = BeamWave(rule, thetas[i], 1, i);
  PetscCall(SampleResponses(&rule->sommerfeld, planeWaves, BlockColumns(values, 0, RESPONSES)));
  BlockCopy(-I, BlockColumns(values, 0, RESPONSES), BlockColumns(values, RESPONSES, RESPONSES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddBeamWaves(void *context, const Portion *portion)
{
  const WaveRule *rule = context;
  double rate;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < portion->rule->size; i++) {
    const double theta = PortionPlace(portion, portion->rule->nodes[i], &rate);

    Append(rule->planeWaves->at, rule->planeWaves->count,
           BeamWave(rule, theta, portion->rule->weights[i] * rate, rule->column));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define WIDEST_BEAM 1e9 /* k w, from which a beam is refused as being a plane wave */

static PetscErrorCode AppendBeam(WaveRule *rule, bool *resolved)
{
  const Sommerfeld *sommerfeld = &rule->sommerfeld;
  const Problem *problem = sommerfeld->system->problem;
  const Plan *plan = &sommerfeld->system->plan;
  PetscScalar sums[2 * RESPONSES] = {0};
  double peaks[2 * RESPONSES] = {1, 1, 1, 1, 1, 1}; /* the field at the focus */
  Owned(RealListDestroy) RealList breaks = {0};
  Integral integral = {.owner = sommerfeld->system->problem->owner,
                       .sample = SampleBeam,
                       .context = rule,
                       .gauss = RowGauss(sommerfeld->system),
                       .nepers = plan->resolution.nepers,
                       .sums = BlockOfArray(sums, 1, LENGTH(sums)),
                       .peaks = peaks,
                       .accept = AddBeamWaves};

  PetscFunctionBegin;
  CheckInput(SommerfeldWavenumber(sommerfeld) * problem->beam.waist < WIDEST_BEAM,
             "-%sbeam_waist %g is as good as a plane wave: leave it out", Prefix(problem->owner), problem->beam.waist);
  PetscCall(WoodAngles(&plan->structure, sommerfeld->system->physics, sommerfeld->half, &breaks));
  for (PetscInt i = 0; i < breaks.count; i++)
    breaks.values[i] =
        Outward(sommerfeld->half) * Clamp(fabs(breaks.values[i]), sommerfeld->range[0], sommerfeld->range[1]);
  PetscCall(IntegrateBetween(&integral, breaks.count, breaks.values));
  *resolved = integral.spent <= MOST_SAMPLES;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode IlluminationAppendWaves(const RowSystem *system, Illumination illumination, PetscInt column,
                                       PlaneWaveList *planeWaves)
{
  const Plan *plan = &system->plan;
  const char *prefix = Prefix(system->problem->owner);
  const bool isBeam = !isnan(illumination.theta);
  WaveRule rule = {IlluminationIntegral(system, illumination), illumination, column, planeWaves, {0}};
  bool resolved = true;

  PetscFunctionBegin;
  rule.sommerfeld.columns = RESPONSES;
  rule.sommerfeld.respond = SampleResponses;
  rule.sommerfeld.use = AddSourceWaves;
  rule.sommerfeld.context = &rule;
  PetscCall(isBeam ? AppendBeam(&rule, &resolved) : SommerfeldIntegrate(&rule.sommerfeld));
  /* Each plane wave keeps two traces on the boundary of each side. */
  const double gigabytes =
      2 * 1e-9 * sizeof(PetscScalar) * planeWaves->count * PlanSides(plan) * system->references[0]->boundary.size;
  CheckInput(resolved && plan->gigabytes + gigabytes < system->problem->memoryLimit,
             "-%s%s needs %d plane waves or more, too many for -%smemory_limit or for its rule; bring -%s%s, -%sprobes "
             "and -%sgrid nearer together",
             prefix, isBeam ? "beam_waist: the beam" : "source: one so high", (int)planeWaves->count, prefix, prefix,
             isBeam ? "beam_focus" : "source", prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}
