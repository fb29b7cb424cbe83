/* Adapts a coarse rule to the structure's response, and lays a fine rule over each of its portions. */
#include "sommerfeld.h"
#include "base/interrupt.h"

/* The radians of phase that one Gauss rule of GAUSS_MAX nodes integrates, times the response's polynomial.
   Empirical. */
#define PHASE_PER_RULE 80
#define FEWEST_PARTS 2          /* of a portion, each with one such rule; empirical */
#define MOST_RESPONSE_NEPERS 31 /* ln(1/error) beyond which the responses are noise; empirical */
#define LONGEST_PHASE 1e7       /* k times the distance; bounds the cost of the fine rule */

void SommerfeldCover(Sommerfeld *sommerfeld, double distance)
{
  const Plan *plan = &sommerfeld->system->plan;
  const double past = asinh(plan->resolution.nepers / (distance * SommerfeldWavenumber(sommerfeld)));

  sommerfeld->range[0] = -past;
  sommerfeld->range[1] = M_PI + past;
}

/* Past 0 or pi by s, the wave is evanescent, and |alpha| passes k by k (cosh s - 1) = 2k sinh^2(s/2). */
static Diffraction WaveAt(const Sommerfeld *sommerfeld, double place)
{
  const Plan *plan = &sommerfeld->system->plan;
  const double theta = Clamp(place, DBL_MIN, M_PI), k = SommerfeldWavenumber(sommerfeld);
  Diffraction wave =
      DiffractionOf(sommerfeld->system->physics, plan->structure.period, Outward(sommerfeld->half) * theta);

  wave.excess = copysign(2 * k * Square(sinh((place - theta) / 2)), theta - place);
  return wave;
}

typedef struct {
  const Sommerfeld *sommerfeld;
  const Fold *fold; /* the interval in hand, or NULL if the variable is the angle */
  PlaneWave *planeWaves;
  Block responses;
  double peak, *peaks;
} Sampling;

static PetscInt CopyCount(const Sampling *sampling)
{
  return sampling->fold ? sampling->fold->copies : 1;
}

/* The angle at a value of the variable. */
static double SampledPlace(const Sampling *sampling, PetscInt copy, double x)
{
  return sampling->fold ? FoldPlace(sampling->fold, copy, x, sampling->fold->width - x, NULL) : x;
}

/* The angle at t in a portion, and the modulus of its derivative by the variable. */
static double PlaceIn(const Sampling *sampling, PetscInt copy, const Portion *portion, double t, double *slope)
{
  const double phase = M_PI_2 * (portion->start + portion->width * t);

  Give(slope, 1);
  if (!sampling->fold) return PortionPlace(portion, t, &(double){0});
  return FoldPlace(sampling->fold, copy, portion->range * Square(sin(phase)), portion->range * Square(cos(phase)),
                   slope);
}

/* Whether any of the angles between these two is in the range. A fold's outermost copies go beyond it. */
static bool MeetsRange(const Sommerfeld *sommerfeld, double one, double other)
{
  return fmax(one, other) >= sommerfeld->range[0] && fmin(one, other) <= sommerfeld->range[1];
}

static void GatherCopy(const Sampling *sampling, PetscInt copy, Block own)
{
  for (PetscInt j = 0; j < own.columns; j++)
    for (PetscInt i = 0; i < own.rows; i++) At(own, i, j) = At(sampling->responses, i * CopyCount(sampling) + copy, j);
}

/* Gives the real and imaginary parts of one copy's responses, times the mean slope of its angle, and raises the peak.
   Beyond the range a wave may meet a guided mode's pole, and must count neither for the peak nor for the errors. */
static void SetIntegrands(Sampling *sampling, PetscInt copy, const double xs[], Block values)
{
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const PetscInt last = values.rows - 1;
  const Block real = BlockShare(values, 0, 2);
  const double ends[] = {SampledPlace(sampling, copy, xs[0]), SampledPlace(sampling, copy, xs[last])};
  const bool inside = MeetsRange(sommerfeld, ends[0], ends[0]) && MeetsRange(sommerfeld, ends[1], ends[1]);
  /* The outermost nodes are nearer to the portion's ends than to their neighbours. */
  const bool matters = MeetsRange(sommerfeld, SampledPlace(sampling, copy, 2 * xs[0] - xs[1]),
                                  SampledPlace(sampling, copy, 2 * xs[last] - xs[last - 1]));

  GatherCopy(sampling, copy, real);
  for (PetscInt j = 0; j < values.columns && inside; j++)
    sampling->peak = fmax(sampling->peak, fmax(sampling->peaks[copy * values.columns + j],
                                               BlockNorm(BlockColumns(real, j % real.columns, 1)) / values.rows));
  if (sampling->fold) BlockCopy(matters * fabs((ends[1] - ends[0]) / (xs[last] - xs[0])), real, real);
  BlockCopy(-I, real, BlockShare(values, 1, 2));
}

/* The errors of all responses are relative to the largest. */
static PetscErrorCode Sample(void *context, const double xs[], Block values)
{
  Sampling *sampling = context;
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const PetscInt copies = CopyCount(sampling);

  PetscFunctionBegin;
  sampling->responses.rows = values.rows * copies;
  for (PetscInt i = 0; i < sampling->responses.rows; i++) {
    const Diffraction wave = WaveAt(sommerfeld, SampledPlace(sampling, i % copies, xs[i / copies]));

    sampling->planeWaves[i] =
        PlaneWaveScaled(cexp(-I * HorizontalWavenumber(&wave, 0) * sommerfeld->origin),
                        (PlaneWave){wave.theta,
                                    {sommerfeld->amplitudes[0], sommerfeld->amplitudes[1]},
                                    wave.excess,
                                    sommerfeld->system->plan.absorbers[sommerfeld->half].stretch.H,
                                    .column = i,
                                    .sharesMatrix = i % copies});
  }
  PetscCall(sommerfeld->respond(sommerfeld, sampling->planeWaves, sampling->responses));
  for (PetscInt copy = 0; copy < copies; copy++) SetIntegrands(sampling, copy, xs, BlockShare(values, copy, copies));
  for (PetscInt j = 0; j < values.columns; j++) sampling->peaks[j] = sampling->peak;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The greatest |d(alpha, beta)/dt| over a portion, by finite differences. With `resolvesOrders`, it includes the three
   orders nearest to grazing, in each direction and half space. */
static double GreatestRate(const Sampling *sampling, PetscInt copy, const Portion *portion)
{
  enum { STEPS = 16 }; /* empirical */
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const Plan *plan = &sommerfeld->system->plan;
  double greatest = 0;

  for (PetscInt i = 0; i < STEPS; i++) {
    const Diffraction one = WaveAt(sommerfeld, PlaceIn(sampling, copy, portion, (double)i / STEPS, NULL)),
                      next = WaveAt(sommerfeld, PlaceIn(sampling, copy, portion, (i + 1.0) / STEPS, NULL));
    const double along = fabs(HorizontalWavenumber(&next, 0) - HorizontalWavenumber(&one, 0));

    for (PetscInt j = 0; j < (sommerfeld->resolvesOrders ? 2 * PlanHalves(plan) + 1 : 1); j++) {
      const PetscInt half = j ? (j - 1) / 2 : sommerfeld->half,
                     grazing = j ? GrazingOrder(&one, half, j % 2 ? 1 : -1) : 0;

      for (PetscInt order = grazing - (j > 0); order <= grazing + (j > 0); order++)
        greatest = fmax(greatest, hypot(along, Modulus(VerticalWavenumber(&next, half, order, NULL) -
                                                       VerticalWavenumber(&one, half, order, NULL))));
    }
  }
  return STEPS * greatest;
}

/* Sets the fine rule on one part of a portion. The measure d alpha/beta is d theta, and -i ds for evanescent waves.
   The coarse rule interpolates the response times the variable's rate; in a fold, where 1/beta makes up for that rate's
   zeros, it interpolates the response alone. */
static void SetTerms(const Sampling *sampling, const Portion *portion, PetscInt part, PetscInt parts,
                     SommerfeldTerms *terms)
{
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const GaussRule *fine = GaussGet(RowGauss(sommerfeld->system), GAUSS_MAX), *coarse = portion->rule;
  double basis[GAUSS_MAX], rates[GAUSS_MAX], rate, slope;

  for (PetscInt i = 0; i < coarse->size; i++) (void)PortionPlace(portion, coarse->nodes[i], &rates[i]);
  for (PetscInt m = 0; m < fine->size; m++) {
    const double t = (part + fine->nodes[m]) / parts, place = PlaceIn(sampling, terms->copy, portion, t, &slope);
    const PetscScalar weight = (place < 0 || place > M_PI ? -I : 1) * fine->weights[m] / parts;

    (void)PortionPlace(portion, t, &rate);
    terms->waves[m] = WaveAt(sommerfeld, place);
    GaussBasis(coarse, t, basis);
    for (PetscInt i = 0; i < coarse->size; i++)
      At(terms->weights, m, i) = weight * basis[i] * (sampling->fold ? slope * rate : rates[i]);
  }
}

static PetscErrorCode UseCopy(const Sampling *sampling, PetscInt copy, const Portion *portion)
{
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const PetscInt parts =
      FEWEST_PARTS + (PetscInt)(GreatestRate(sampling, copy, portion) * sommerfeld->distance / PHASE_PER_RULE);
  Owned(BlockDestroy) Block weights = {0};
  Owned(BlockDestroy) Block responses = {0};
  SommerfeldTerms terms = {.copy = copy, .copies = CopyCount(sampling)};

  PetscFunctionBegin;
  PetscCall(BlockCreate(GAUSS_MAX, portion->rule->size, &weights));
  PetscCall(BlockCreate(portion->rule->size, sommerfeld->columns, &responses));
  GatherCopy(sampling, copy, responses);
  terms.weights = weights;
  for (PetscInt part = 0; part < parts; part++) {
    if (!MeetsRange(sommerfeld, PlaceIn(sampling, copy, portion, (double)part / parts, NULL),
                    PlaceIn(sampling, copy, portion, (part + 1.0) / parts, NULL)))
      continue;
    PetscCall(InterruptCheck());
    SetTerms(sampling, portion, part, parts, &terms);
    PetscCall(sommerfeld->use(sommerfeld, sampling->planeWaves, responses, &terms));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Accept(void *context, const Portion *portion)
{
  const Sampling *sampling = context;

  PetscFunctionBegin;
  for (PetscInt copy = 0; copy < CopyCount(sampling); copy++) PetscCall(UseCopy(sampling, copy, portion));
  PetscCall(sampling->sommerfeld->use(sampling->sommerfeld, sampling->planeWaves, sampling->responses, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindBreaks(const Sommerfeld *sommerfeld, RealList *breaks)
{
  PetscFunctionBegin;
  PetscCall(WoodCosines(&sommerfeld->system->plan.structure, sommerfeld->system->physics, sommerfeld->half,
                        cosh(fmin(sommerfeld->range[0], 0)), breaks));
  for (double *place = breaks->values; place < breaks->values + breaks->count; place++)
    *place = Clamp(*place > 1    ? -acosh(*place)
                   : *place < -1 ? M_PI + acosh(-*place)
                                 : acos(*place),
                   sommerfeld->range[0], sommerfeld->range[1]);
  for (PetscInt end = 0; end < 2; end++) Append(breaks->values, breaks->count, sommerfeld->range[end]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Integrates over the fold in hand, or else over the whole range. */
static PetscErrorCode IntegrateCopies(Sampling *sampling, Integral *integral)
{
  const Sommerfeld *sommerfeld = sampling->sommerfeld;
  const PetscInt copies = CopyCount(sampling);
  Owned(FreeArray) PlaneWave *planeWaves = NULL;
  Owned(BlockDestroy) Block responses = {0};
  Owned(BlockDestroy) Block sums = {0};
  Owned(FreeArray) double *peaks = NULL;
  Owned(RealListDestroy) RealList breaks = {0};

  PetscFunctionBegin;
  PetscCall(sampling->fold ? RealListSet(&breaks, 2, (const double[]){0, sampling->fold->width})
                           : FindBreaks(sommerfeld, &breaks));
  PetscCall(PetscMalloc1(GAUSS_MAX * copies, &planeWaves));
  PetscCall(BlockCreate(GAUSS_MAX * copies, sommerfeld->columns, &responses));
  PetscCall(BlockCreate(1, 2 * sommerfeld->columns * copies, &sums));
  PetscCall(PetscCalloc1(sums.columns, &peaks));
  sampling->planeWaves = planeWaves;
  sampling->responses = responses;
  integral->sums = sums;
  integral->peaks = sampling->peaks = peaks;
  PetscCall(IntegrateBetween(integral, breaks.count, breaks.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SommerfeldIntegrate(const Sommerfeld *sommerfeld)
{
  const Plan *plan = &sommerfeld->system->plan;
  const char *prefix = Prefix(sommerfeld->system->problem->owner);
  Sampling sampling = {.sommerfeld = sommerfeld, .peak = sommerfeld->leastPeak};
  Integral integral = {.owner = sommerfeld->system->problem->owner,
                       .sample = Sample,
                       .context = &sampling,
                       .gauss = RowGauss(sommerfeld->system),
                       .nepers = fmin(plan->resolution.nepers, MOST_RESPONSE_NEPERS),
                       .accept = Accept,
                       .interpolates = true};
  Owned(FoldsDestroy) Folds folds = {0};

  PetscFunctionBegin;
  CheckInput(sommerfeld->distance * SommerfeldWavenumber(sommerfeld) < LONGEST_PHASE,
             "a point of -%sprobes, -%sgrid or -%ssource lies %g from the defect, over a million wavelengths; so far "
             "out, use -%sfar_field, or a plane wave for a source",
             prefix, prefix, prefix, sommerfeld->distance, prefix);
  if (sommerfeld->range[0] < 0)
    PetscCall(FoldsCreate(plan, sommerfeld->system->physics, sommerfeld->half, cosh(sommerfeld->range[0]), &folds));
  for (PetscInt i = 0; i < PetscMax(1, folds.count); i++) {
    sampling.fold = folds.count ? &folds.at[i] : NULL;
    PetscCall(IntegrateCopies(&sampling, &integral));
  }
  PetscCall(PetscInfo(NULL, "the Sommerfeld integral took %d matrices, in %d folds\n", (int)integral.spent,
                      (int)folds.count));
  PetscFunctionReturn(PETSC_SUCCESS);
}
