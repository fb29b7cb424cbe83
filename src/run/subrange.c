/* Chooses where to solve next: on each line that the fit shows and no solve has seen, where the last two fits disagree
   most, and in the widest gap. Values that were asked for are preferred, so that no solve is wasted if the fit
   fails. */
#include "subrange.h"

#define SEEDS 7           /* the first solves, at Chebyshev points */
#define FEWEST_TARGETS 12 /* a fit and its confirmation take about so many solves, so no fewer are fitted */
#define MOST_SAMPLES 72   /* a subrange that needs more is halved, which isolates a singularity that was not foreseen */
#define MOST_UNASKED 24   /* of those, at values that were not asked for */
#define CHECKS_A_GAP 4    /* the targets between two samples at which each round compares the fits */

/* A round passes if the fit's error is within the first share of the tolerance. A narrow line may hide below that, so
   the solves go on until the error is within the second share, or has stalled at their noise. All are empirical. */
#define PASSING_SHARE 0.25
#define SEARCHING_SHARE 0.01
#define FEWEST_PASSES 2
#define STALLED_PASSES 4

Subrange SubrangeCreate(const Sampling *sampling, PetscInt first, PetscInt last)
{
  return (Subrange){.first = first,
                    .last = last,
                    .abscissa = AbscissaCreate(sampling->targets[first].at.value, sampling->targets[last].at.value,
                                               sampling->reciprocal, sampling->breaks),
                    .cut = {NO_CUT, NO_CUT}};
}

PetscErrorCode SubrangeDestroy(Subrange *subrange)
{
  PetscFunctionBegin;
  PetscCall(CurveFitDestroy(&subrange->fit));
  RealListDestroy(&subrange->lines);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  Subrange *subrange;
  Sampling *sampling;
  PetscInt count;
  Sample *samples;  /* shallow copies of those in the subrange, but for failures at values that were not asked for */
  PetscInt unasked; /* the solves at such values */
  Trial trial;
} Round;

static PetscErrorCode RoundDestroy(Round *round)
{
  PetscFunctionBegin;
  PetscCall(TrialDestroy(&round->trial));
  PetscCall(PetscFree(round->samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double TargetValue(const Round *round, PetscInt target)
{
  return round->sampling->targets[target].at.value;
}

static PetscErrorCode GatherSamples(Round *round)
{
  const Sampling *sampling = round->sampling;
  const double low = TargetValue(round, round->subrange->first), high = TargetValue(round, round->subrange->last);

  PetscFunctionBegin;
  for (const Sample *sample = sampling->samples; sample < sampling->samples + sampling->sampleCount; sample++) {
    if (sample->at.value < low || sample->at.value > high) continue;
    round->unasked += sample->at.index == NOT_ASKED;
    if (!sample->failed || sample->at.index != NOT_ASKED) Append(round->samples, round->count, *sample);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The targets from `first` up to, but not including, `end`. */
typedef struct {
  PetscInt first, end;
} Span;

/* Those strictly between the samples `gap` and `gap + 1`. */
static Span TargetsIn(const Round *round, PetscInt gap)
{
  const Sample *beside = &round->samples[gap];

  return (Span){SamplingFind(round->sampling, beside[0].at.value) + (beside[0].at.index != NOT_ASKED),
                SamplingFind(round->sampling, beside[1].at.value)};
}

static double ValueAt(const Round *round, double t)
{
  return creal(AbscissaToValue(&round->subrange->abscissa, t));
}

static PetscInt NearestTarget(const Round *round, double t)
{
  const double value = ValueAt(round, t);
  const PetscInt above =
      PetscMin(PetscMax(SamplingFind(round->sampling, value), round->subrange->first + 1), round->subrange->last);

  return above - (value - TargetValue(round, above - 1) < TargetValue(round, above) - value);
}

/* Requests a target within `slack` of t, or else t itself while such solves may be made. */
static PetscErrorCode RequestNear(Round *round, double t, double slack)
{
  const PetscInt target = NearestTarget(round, t);
  const bool isNear = fabs(AbscissaOfValue(&round->subrange->abscissa, TargetValue(round, target)) - t) <= slack;

  if (isNear || round->sampling->spare <= 0 || round->unasked++ >= MOST_UNASKED)
    return SamplingRequestTarget(round->sampling, target);
  return SamplingRequestValue(round->sampling, ValueAt(round, t));
}

static PetscErrorCode RequestAll(Subrange *subrange, Sampling *sampling)
{
  PetscFunctionBegin;
  for (PetscInt i = subrange->first; i <= subrange->last; i++) PetscCall(SamplingRequestTarget(sampling, i));
  subrange->done = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RequestSeeds(Round *round)
{
  PetscFunctionBegin;
  PetscCall(SamplingRequestTarget(round->sampling, round->subrange->first));
  PetscCall(SamplingRequestTarget(round->sampling, round->subrange->last));
  for (PetscInt i = 1; i < SEEDS - 1 && round->count < SEEDS; i++)
    PetscCall(SamplingRequestTarget(round->sampling, NearestTarget(round, -cos(M_PI * i / (SEEDS - 1)))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gaps are measured in asin t, in which Chebyshev points are evenly spaced. */
static PetscErrorCode RequestInWidestGap(Round *round)
{
  const bool anywhere = round->sampling->spare > 0 && round->unasked < MOST_UNASKED;
  const double *t = round->trial.abscissae;
  double widest = 0, middle = 0, slack = 0;

  PetscFunctionBegin;
  for (PetscInt gap = 0; gap + 1 < round->count; gap++) {
    const double from = asin(Clamp(t[gap], -1, 1)), to = asin(Clamp(t[gap + 1], -1, 1));
    const Span span = TargetsIn(round, gap);

    if (to - from <= widest || (!anywhere && span.first == span.end)) continue;
    widest = to - from;
    middle = sin((from + to) / 2);
    slack = fmin(middle - t[gap], t[gap + 1] - middle) / 2;
  }
  if (widest > 0) PetscCall(RequestNear(round, middle, slack));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RequestOnLines(Round *round)
{
  const Trial *trial = &round->trial;

  PetscFunctionBegin;
  for (const Pole *pole = trial->poles; pole < trial->poles + trial->poleCount; pole++)
    if (TrialMissesLine(trial, *pole))
      PetscCall(RequestNear(round, creal(pole->position), fabs(cimag(pole->position)) / 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives the target at which the fits disagree most, of a few in each gap; or -1 if there is none. */
static PetscInt FindDisagreement(const Round *round, double *largest)
{
  PetscInt worst = -1;

  *largest = 0;
  for (PetscInt gap = 0; gap + 1 < round->count && round->trial.earlier; gap++) {
    const Span span = TargetsIn(round, gap);
    const PetscInt size = span.end - span.first, checks = PetscMin(size, CHECKS_A_GAP);

    for (PetscInt i = 0; i < checks; i++) {
      const PetscInt target = span.first + (2 * i + 1) * size / (2 * checks);
      const double disagreement = TrialDisagreement(&round->trial, TargetValue(round, target));

      if (disagreement < *largest) continue;
      *largest = disagreement;
      worst = target;
    }
  }
  return worst;
}

/* Interpolates at every target in a gap. Of those whose estimates are too large, it requests the middle one, and the
   one nearest to the less accurate sample, which is often the only cause. */
static PetscErrorCode Interpolate(Round *round, PetscInt gap)
{
  const Span span = TargetsIn(round, gap);
  const bool upperIsWorse = round->samples[gap + 1].estimate > round->samples[gap].estimate;
  Owned(IndicesDestroy) Indices poor = {0};

  PetscFunctionBegin;
  for (PetscInt i = span.first; i < span.end; i++) {
    FittedPoint *point = &round->sampling->targets[i].point;

    PetscCall(PetscFree(point->values));
    PetscCall(PetscMalloc1(round->trial.fit.row.count, &point->values));
    if (!TrialInterpolate(&round->trial, gap, TargetValue(round, i), point)) Append(poor.at, poor.count, i);
  }
  if (!poor.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SamplingRequestTarget(round->sampling, poor.at[upperIsWorse ? poor.count - 1 : 0]));
  PetscCall(SamplingRequestTarget(round->sampling, poor.at[poor.count / 2]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool HasOpenTargets(const Round *round)
{
  for (PetscInt i = round->subrange->first; i <= round->subrange->last; i++)
    if (!round->sampling->targets[i].taken) return true;
  return false;
}

/* Counts the round as a pass or not, and tells whether the fit is confirmed. */
static bool Judge(Round *round, double error)
{
  const double level = fmax(round->trial.tolerance, round->trial.typicalEstimate);
  Subrange *subrange = round->subrange;

  subrange->passes = error <= PASSING_SHARE * level ? subrange->passes + 1 : 0;
  return subrange->passes >= (error <= SEARCHING_SHARE * level ? FEWEST_PASSES : STALLED_PASSES);
}

static PetscErrorCode Refine(Round *round)
{
  Sampling *sampling = round->sampling;
  const PetscInt before = sampling->requestCount;
  double disagreement;

  PetscFunctionBegin;
  const PetscInt worst = FindDisagreement(round, &disagreement);
  const bool confirmed = Judge(round, fmax(disagreement, round->trial.miss));
  (void)PetscInfo(NULL, "from %g to %g, %d solves: the fits differ by %g, and miss solves by %g\n",
                  round->samples->at.value, round->samples[round->count - 1].at.value, (int)round->count, disagreement,
                  round->trial.miss);
  PetscCall(RequestOnLines(round));
  if (confirmed && sampling->requestCount == before) {
    for (PetscInt gap = 0; gap + 1 < round->count; gap++) PetscCall(Interpolate(round, gap));
    round->subrange->done = sampling->requestCount == before;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (worst >= 0) PetscCall(SamplingRequestTarget(sampling, worst));
  if (HasOpenTargets(round) && sampling->requestCount < before + 2) PetscCall(RequestInWidestGap(round));
  if (sampling->requestCount == before) PetscCall(RequestAll(round->subrange, sampling));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FitAndRefine(Round *round)
{
  Subrange *subrange = round->subrange;

  PetscFunctionBegin;
  round->trial = (Trial){.abscissa = &subrange->abscissa,
                         .earlier = subrange->fit.scales ? &subrange->fit : NULL,
                         .tolerance = round->sampling->tolerance,
                         .count = round->count,
                         .samples = round->samples};
  PetscCall(TrialFit(&round->trial));
  PetscCall(TrialLines(&round->trial, &subrange->lines));
  PetscCall(Refine(round));
  PetscCall(CurveFitDestroy(&subrange->fit));
  subrange->fit = round->trial.fit;
  round->trial.fit = (CurveFit){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first gap across which the columns change, as at the edge of a band or of the values that can be solved; or
   -1. */
static PetscInt FindChange(const Round *round)
{
  for (PetscInt gap = 0; gap + 1 < round->count; gap++)
    if (!CurveRowsMatch(&round->samples[gap].row, &round->samples[gap + 1].row)) return gap;
  return -1;
}

/* Bisects the gap, and cuts the subrange once no target is left in it. */
static PetscErrorCode CloseIn(Round *round, PetscInt gap)
{
  const Span span = TargetsIn(round, gap);

  if (span.first < span.end) return SamplingRequestTarget(round->sampling, (span.first + span.end) / 2);
  round->subrange->cut[0] = span.first - 1;
  round->subrange->cut[1] = span.end;
  return PETSC_SUCCESS;
}

/* At the median sample, or the target after it. */
static void Halve(Round *round)
{
  Subrange *subrange = round->subrange;
  const PetscInt middle = SamplingFind(round->sampling, round->samples[round->count / 2].at.value);

  subrange->cut[0] = subrange->cut[1] = PetscMin(PetscMax(middle, subrange->first + 1), subrange->last - 1);
}

static bool HasFreshSample(const Round *round)
{
  for (PetscInt k = 0; k < round->count; k++)
    if (round->samples[k].fresh) return true;
  return false;
}

PetscErrorCode SubrangeAdvance(Subrange *subrange, Sampling *sampling)
{
  Owned(RoundDestroy) Round round = {.subrange = subrange, .sampling = sampling};
  const PetscInt before = sampling->requestCount;

  PetscFunctionBegin;
  if (subrange->last - subrange->first < FEWEST_TARGETS) PetscFunctionReturn(RequestAll(subrange, sampling));
  PetscCall(GatherSamples(&round));
  PetscCall(RequestSeeds(&round));
  if (sampling->requestCount > before || round.count < 2 ||
      round.samples->at.value > TargetValue(&round, subrange->first))
    PetscFunctionReturn(PETSC_SUCCESS);
  const PetscInt change = FindChange(&round);
  if (!HasFreshSample(&round)) PetscCall(CurveFitDestroy(&subrange->fit)); /* nothing could confirm it */
  if (change >= 0) PetscCall(CloseIn(&round, change));
  else if (round.samples->failed || !round.samples->row.count) PetscCall(RequestAll(subrange, sampling));
  else if (round.count > MOST_SAMPLES) Halve(&round);
  else PetscCall(FitAndRefine(&round));
  PetscFunctionReturn(PETSC_SUCCESS);
}
