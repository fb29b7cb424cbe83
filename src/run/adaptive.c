/* Cuts a sweep into subranges at its breaks, and advances them together. */
#include "adaptive.h"
#include "base/interrupt.h"
#include <stdlib.h>

#define AT_BREAK 1e-12  /* relative: a value so near a break may have the orders of either side, and is solved alone */
#define WIDEST_LINE 0.1 /* of the sweep's range: the values asked for show a wider line by themselves */

PetscErrorCode AdaptiveCheck(const Series *series, const Problem *problem)
{
  const char *option = SeeksResonances(problem)  ? "-resonances"
                       : GridSize(problem->grid) ? "-grid"
                       : problem->spectrum       ? "-spectrum"
                       : series->operators       ? "-output_operators"
                                                 : NULL;

  PetscFunctionBegin;
  CheckInput(!option, "-sweep_adaptive cannot interpolate the results of %s; leave one of them out", option);
  CheckInput(strcmp(series->parameter, "tol") != 0, "-sweep_adaptive fits to one tolerance, and cannot sweep -tol");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool HasBreak(Breaks breaks, double low, double high)
{
  for (const Break *own = breaks.at; own < breaks.at + breaks.count; own++)
    if (own->value >= low - AT_BREAK * fabs(low) && own->value <= high + AT_BREAK * fabs(high)) return true;
  return false;
}

static PetscErrorCode AddSubrange(Adaptive *adaptive, PetscInt first, PetscInt last)
{
  PetscFunctionBegin;
  Append(adaptive->subranges, adaptive->subrangeCount, SubrangeCreate(&adaptive->sampling, first, last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdaptiveCreate(const Series *series, PeriScat scat, SweepSteps steps, Adaptive *adaptive)
{
  Sampling *sampling = &adaptive->sampling;
  Owned(RealListDestroy) RealList values = {0};

  PetscFunctionBegin;
  *adaptive = (Adaptive){0};
  PetscCall(SamplingCreate(series, ScatSettings(scat).problem->tolerance, sampling));
  for (PetscInt i = 0; i < sampling->targetCount; i++)
    Append(values.values, values.count, sampling->targets[i].at.value);
  PetscCall(BreaksFind(scat, steps, values, &sampling->breaks));
  for (PetscInt first = 0, last = 0; last < values.count; last++) {
    if (last + 1 < values.count && !HasBreak(sampling->breaks, values.values[last], values.values[last + 1])) continue;
    PetscCall(AddSubrange(adaptive, first, last));
    first = last + 1;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdaptiveDestroy(Adaptive *adaptive)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < adaptive->subrangeCount; i++) PetscCall(SubrangeDestroy(&adaptive->subranges[i]));
  PetscCall(PetscFree(adaptive->subranges));
  PetscCall(SamplingDestroy(&adaptive->sampling));
  PetscCall(PetscFree(adaptive->fit.points));
  RealListDestroy(&adaptive->fit.lines);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Cut(Adaptive *adaptive, PetscInt i)
{
  Subrange old = adaptive->subranges[i];

  PetscFunctionBegin;
  adaptive->subranges[i] = SubrangeCreate(&adaptive->sampling, old.first, old.cut[0]);
  PetscCall(SubrangeDestroy(&old));
  PetscCall(AddSubrange(adaptive, old.cut[1], old.last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ListLines(const Adaptive *adaptive, RealList *lines)
{
  const SweepTarget *targets = adaptive->sampling.targets;
  const double range = targets[adaptive->sampling.targetCount - 1].at.value - targets->at.value;

  PetscFunctionBegin;
  for (const Subrange *subrange = adaptive->subranges; subrange < adaptive->subranges + adaptive->subrangeCount;
       subrange++)
    for (PetscInt i = 0; i < PointCount(subrange->lines); i++) {
      const PetscScalar line = PointAt(subrange->lines, i);

      if (cimag(line) < WIDEST_LINE * range && creal(line) >= targets[subrange->first].at.value &&
          creal(line) <= targets[subrange->last].at.value)
        PetscCall(AppendPoint(lines, line));
    }
  if (lines->count) qsort(lines->values, PointCount(*lines), 2 * sizeof(double), CompareReals);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Conclude(Adaptive *adaptive, const Series *series)
{
  const Sampling *sampling = &adaptive->sampling;
  SeriesFit *fit = &adaptive->fit;

  PetscFunctionBegin;
  fit->solves = sampling->sampleCount;
  fit->tolerance = sampling->tolerance;
  PetscCall(ListLines(adaptive, &fit->lines));
  PetscCall(PetscMalloc1(series->values.count, &fit->points));
  for (PetscInt i = 0; i < series->values.count; i++) {
    const SweepTarget *target = &sampling->targets[SamplingFind(sampling, series->values.values[i])];

    PetscCheck(target->taken || target->point.values, PETSC_COMM_SELF, PETSC_ERR_PLIB, "a point has no result");
    fit->points[i] = target->taken ? (FittedPoint){.solve = target->at} : target->point;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdaptiveAdvance(Adaptive *adaptive, const Series *series)
{
  PetscFunctionBegin;
  PetscCall(SamplingCollect(&adaptive->sampling, series));
  for (PetscInt i = 0; i < adaptive->subrangeCount;) {
    if (!adaptive->subranges[i].done) PetscCall(SubrangeAdvance(&adaptive->subranges[i], &adaptive->sampling));
    if (adaptive->subranges[i].cut[0] == NO_CUT) i++;
    else PetscCall(Cut(adaptive, i));
    PetscCall(InterruptCheck());
  }
  if (!adaptive->sampling.requestCount) PetscCall(Conclude(adaptive, series));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt AdaptiveProgress(const Adaptive *adaptive)
{
  const Sampling *sampling = &adaptive->sampling;
  PetscInt count = 0;

  for (PetscInt i = 0; i < sampling->targetCount; i++)
    count += sampling->targets[i].taken || sampling->targets[i].point.values;
  for (PetscInt i = 0; i < sampling->requestCount; i++) count -= sampling->requests[i].index != NOT_ASKED;
  return PetscMax(count, 0);
}
