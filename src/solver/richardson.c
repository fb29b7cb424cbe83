/* Solves with a geometric sequence of PML lengths, and extrapolates the results to L = infinity. After each solve it
   extrapolates from a few windows of the latest lengths, and takes the window whose result changed least. A wide window
   is best once the series in 1/L converges, and a narrow one until then. */
#include "richardson.h"
#include "base/ranks.h"
#include "collect.h"
#include "level.h"
#include "observe/estimate.h"
#include "observe/extrapolation.h"
#include "plan/cost.h"
#include "plan/planner.h"

/* The numbers in this file are empirical. */
#define WIDEST_WINDOW 8
#define FEWEST_LENGTHS 4    /* before a first sequence may stop */
#define FEWEST_SHORTER 2    /* lengths below Richardson.longest, even if the model finds them too short */
#define LEAST_SPAN 4        /* of the capped L over the shortest that will do, for a sequence to be worth making */
#define LENGTH_REACHED 0.99 /* of Richardson.longest, which allows for rounding in the sequence */
#define SHORTEST_LENGTH 5.6 /* in wavelengths */
#define LONGEST_LENGTH 1500 /* in wavelengths */
#define DETUNING_MARGIN 3   /* on pinch L: see Detuning() */
/* Bounds on the ratio of successive changes, from which the sum of those to come is estimated. */
#define LEAST_RATIO 0.25
#define MOST_RATIO (CREEP / (1 + CREEP))

static const PetscInt windows[] = {3, 5, WIDEST_WINDOW};

typedef struct {
  PeriScat scat;
  PetscInt count; /* of the lengths that are kept */
  double lengths[WIDEST_WINDOW + 1];
  Results results[WIDEST_WINDOW + 1];
  SolvedPlan last;                 /* the latest system; its results have moved to the array */
  double changes[LENGTH(windows)]; /* that the latest length made to each window's extrapolation */
  PetscInt width;                  /* of the best window */
  double change, ratio;            /* the best window's change, and its ratio to that window's previous one */
} Sequence;

bool PlanNeedsRichardson(const Plan *plan)
{
  for (const Absorber *absorber = plan->absorbers; absorber < plan->absorbers + 2; absorber++)
    if (absorber->pinched &&
        (plan->resolution.length || (absorber->capped && LEAST_SPAN * absorber->shortest < absorber->stretch.L)))
      return true;
  return false;
}

/* The rounding error of a solve, eps (L/lambda)^2. With two grazing orders the cell is at a resonance of its Neumann
   problem, and its blocks grow like L^2. The factor, 1, is empirical. */
static double Rounding(PeriScat scat, double length)
{
  return DBL_EPSILON * Square(length / Wavelength(scat->cone));
}

/* The sum of the changes to come, as a geometric series. The rounding of the two solves compared is taken off first. */
static double Truncation(const Sequence *sequence)
{
  return fmax(0, sequence->change - 2 * Rounding(sequence->scat, sequence->lengths[sequence->count - 1])) *
         sequence->ratio / (1 - sequence->ratio);
}

static PetscErrorCode DropFirst(Sequence *sequence, PetscInt count)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) PetscCall(ResultsDestroy(&sequence->results[i]));
  sequence->count -= count;
  PetscCall(PetscArraymove(sequence->results, sequence->results + count, sequence->count));
  PetscCall(PetscArraymove(sequence->lengths, sequence->lengths + count, sequence->count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Extrapolates from the `width` lengths before index `end`, or from all of them if there are fewer. */
static PetscErrorCode Extrapolate(Sequence *sequence, PetscInt width, PetscInt end, Results *extrapolation)
{
  const PetscInt first = PetscMax(0, end - width);

  return ExtrapolationCreate(end - first, sequence->lengths + first, sequence->results + first, extrapolation);
}

static PetscErrorCode ChooseWindow(Sequence *sequence)
{
  Results now, before;

  PetscFunctionBegin;
  sequence->change = INFINITY;
  for (PetscInt i = 0; i < LENGTH(windows) && sequence->count > 1; i++) {
    PetscCall(Extrapolate(sequence, windows[i], sequence->count, &now));
    PetscCall(Extrapolate(sequence, windows[i], sequence->count - 1, &before));
    double change = ResultsCompare(sequence->scat->cone, &now, &before).size;
    AgreeOn(PetscObjectComm((PetscObject)sequence->scat), change);
    if (change <= sequence->change) {
      sequence->width = windows[i];
      sequence->change = change;
      sequence->ratio = Clamp(change / sequence->changes[i], LEAST_RATIO, MOST_RATIO);
    }
    sequence->changes[i] = change;
    PetscCall(ExtrapolationDestroy(&now));
    PetscCall(ExtrapolationDestroy(&before));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes over the plan, solves it, and appends its results. The sequence starts again if they differ in shape from the
   earlier ones. */
static PetscErrorCode AddLength(Sequence *sequence, Plan *plan, bool complete)
{
  PeriScat scat = sequence->scat;
  const double length = plan->resolution.length;

  PetscFunctionBegin;
  CostForecast(scat->cone, plan, complete, &scat->progress);
  PetscCall(LevelBuild(scat, plan, &sequence->last));
  PetscCall(LevelObserve(scat, &sequence->last));
  if (complete) PetscCall(ResultsComplete(sequence->last.system, &sequence->last.results));
  const bool alike = sequence->count && ResultsAreAlike(&sequence->results[0], &sequence->last.results);
  PetscCall(DropFirst(sequence, alike ? sequence->count > WIDEST_WINDOW : sequence->count));
  sequence->lengths[sequence->count] = length;
  sequence->results[sequence->count++] = sequence->last.results;
  sequence->last.results = (Results){0};
  PetscCall(ChooseWindow(sequence));
  PetscCall(PetscInfo(NULL, "with L = %g, the extrapolation from %d PMLs changes by %g\n", length, (int)sequence->width,
                      sequence->change));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddLengths(Sequence *sequence, Resolution resolution, Richardson richardson, Plan *plan)
{
  PeriScat scat = sequence->scat;

  PetscFunctionBegin;
  for (;; resolution.length *= RICHARDSON_RATIO) {
    PetscCall(LevelPlan(scat, resolution, false, plan));
    if (!PlanFits(scat->cone, plan)) break;
    PetscCall(AddLength(sequence, plan, richardson.complete));
    if (sequence->count < 2 || resolution.length < LENGTH_REACHED * richardson.longest) continue;
    bool done =
        (Truncation(sequence) <= richardson.tolerance && (sequence->count >= FEWEST_LENGTHS || richardson.longest)) ||
        RICHARDSON_RATIO * resolution.length > LONGEST_LENGTH * Wavelength(scat->cone);
    AgreeOn(PetscObjectComm((PetscObject)scat), done);
    if (done) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The error that is left if the orders only nearly graze, since the series tends to the limit for exact grazing. The
   PML's error, which is `error` at this L, falls like L^-3 until about L = 1/pinch. So the two limits differ by about
   error (pinch L)^3. */
static double Detuning(const Plan *plan, double error)
{
  double share = 0;

  for (const Absorber *absorber = plan->absorbers; absorber < plan->absorbers + 2; absorber++)
    if (absorber->pinched)
      share = fmax(share, DETUNING_MARGIN * fmin(absorber->pinch[0], absorber->pinch[1]) * absorber->stretch.L);
  return error * pow(share, 3);
}

/* Moves the last system into `solved`, with the extrapolated results and their errors. */
static PetscErrorCode Finish(Sequence *sequence, SolvedPlan *solved)
{
  const double rounding = Rounding(sequence->scat, sequence->lengths[sequence->count - 1]);
  Results extrapolation;

  PetscFunctionBegin;
  PetscCall(Extrapolate(sequence, sequence->width, sequence->count, &extrapolation));
  const double error =
      ResultsCompare(sequence->scat->cone, &extrapolation, &sequence->results[sequence->count - 1]).size;
  PetscCall(SolvedPlanDestroy(solved));
  *solved = (SolvedPlan){sequence->last.system, sequence->results[sequence->count - 1],
                         PetscMin(sequence->width, sequence->count),
                         Truncation(sequence) + Detuning(&sequence->last.system->plan, error), rounding};
  ExtrapolationCopy(&extrapolation, &solved->results);
  PetscCall(ExtrapolationDestroy(&extrapolation));
  sequence->last.system = NULL;
  sequence->count--;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RichardsonSolve(PeriScat scat, const Plan *like, Resolution resolution, Richardson richardson,
                               SolvedPlan *solved, bool *fits)
{
  Sequence sequence = {.scat = scat, .width = windows[0], .ratio = MOST_RATIO};
  double shortest = SHORTEST_LENGTH * Wavelength(scat->cone);
  Plan plan = {0};

  PetscFunctionBegin;
  for (const Absorber *absorber = like->absorbers; absorber < like->absorbers + 2; absorber++)
    if (absorber->pinched) shortest = fmax(shortest, absorber->shortest);
  resolution.length =
      richardson.longest
          ? richardson.longest /
                pow(RICHARDSON_RATIO, Clamp(floor(log(richardson.longest / shortest) / log(RICHARDSON_RATIO)),
                                            FEWEST_SHORTER, richardson.shorter))
          : shortest;
  PetscErrorCode outcome = AddLengths(&sequence, resolution, richardson, &plan);
  *fits = sequence.count > 1;
  if (!outcome && *fits) outcome = Finish(&sequence, solved);
  PetscCall(PlanDestroy(&plan));
  PetscCall(DropFirst(&sequence, sequence.count));
  PetscCall(SolvedPlanDestroy(&sequence.last));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
