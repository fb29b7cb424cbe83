/* Keeps an adaptive sweep's targets and samples in order. */
#include "sampling.h"
#include <stdlib.h>

#define SPARE_SHARE 0.25 /* of the values asked for: at worst, the sweep takes so many more solves than a plain one */

static int CompareTargets(const void *one, const void *other)
{
  const SweptValue *a = one, *b = other;

  return a->value != b->value ? CompareReals(one, other) : (a->index > b->index) - (a->index < b->index);
}

PetscErrorCode SamplingCreate(const Series *series, double tolerance, Sampling *sampling)
{
  const RealList values = series->values;

  PetscFunctionBegin;
  *sampling = (Sampling){.tolerance = tolerance};
  PetscCall(PetscCalloc1(values.count, &sampling->targets));
  SweepTarget *targets = sampling->targets;
  for (PetscInt i = 0; i < values.count; i++) targets[i].at = (SweptValue){values.values[i], i};
  qsort(targets, values.count, sizeof *targets, CompareTargets);
  for (PetscInt i = 0; i < values.count; i++)
    if (!i || targets[i].at.value != targets[i - 1].at.value) targets[sampling->targetCount++] = targets[i];
  sampling->reciprocal = !strcmp(series->parameter, "wavelength") && targets->at.value > 0;
  sampling->spare = (PetscInt)(SPARE_SHARE * sampling->targetCount);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SamplingDestroy(Sampling *sampling)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < sampling->targetCount; i++) PetscCall(PetscFree(sampling->targets[i].point.values));
  for (PetscInt i = 0; i < sampling->sampleCount; i++) PetscCall(CurveRowDestroy(&sampling->samples[i].row));
  PetscCall(PetscFree(sampling->targets));
  PetscCall(PetscFree(sampling->samples));
  PetscCall(PetscFree(sampling->requests));
  PetscCall(PetscFree(sampling->breaks.at));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt SamplingFind(const Sampling *sampling, double value)
{
  PetscInt low = 0, high = sampling->targetCount;

  while (low < high) {
    const PetscInt middle = (low + high) / 2;

    if (sampling->targets[middle].at.value < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

PetscErrorCode SamplingRequestTarget(Sampling *sampling, PetscInt target)
{
  PetscFunctionBegin;
  if (!sampling->targets[target].taken)
    Append(sampling->requests, sampling->requestCount, sampling->targets[target].at);
  sampling->targets[target].taken = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SamplingRequestValue(Sampling *sampling, double value)
{
  const PetscInt target = SamplingFind(sampling, value);
  bool known = false;

  PetscFunctionBegin;
  if (target < sampling->targetCount && sampling->targets[target].at.value == value)
    PetscFunctionReturn(SamplingRequestTarget(sampling, target));
  for (PetscInt i = 0; i < sampling->sampleCount; i++) known |= sampling->samples[i].at.value == value;
  for (PetscInt i = 0; i < sampling->requestCount; i++) known |= sampling->requests[i].value == value;
  if (known) PetscFunctionReturn(PETSC_SUCCESS);
  Append(sampling->requests, sampling->requestCount, ((SweptValue){value, NOT_ASKED}));
  sampling->spare--;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSample(const Series *series, Sample *sample)
{
  Owned(SavedPointDestroy) SavedPoint saved = {0};

  PetscFunctionBegin;
  PetscCall(SeriesReadPoint(series, sample->at, &saved));
  PetscCall(CurveRowCreate(saved.names, saved.values.values, &sample->row));
  sample->failed = !strcmp(saved.outcome, "failed");
  sample->fixed = !strcmp(saved.outcome, "fixed");
  sample->estimate = saved.estimate;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SamplingCollect(Sampling *sampling, const Series *series)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < sampling->sampleCount; i++) sampling->samples[i].fresh = false;
  for (PetscInt i = 0; i < sampling->requestCount; i++) {
    Append(sampling->samples, sampling->sampleCount, ((Sample){.at = sampling->requests[i], .fresh = true}));
    PetscCall(ReadSample(series, &sampling->samples[sampling->sampleCount - 1]));
  }
  if (sampling->requestCount) qsort(sampling->samples, sampling->sampleCount, sizeof(Sample), CompareReals);
  sampling->requestCount = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
