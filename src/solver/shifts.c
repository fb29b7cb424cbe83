/* Solves a cone at one shift after another, until the extrapolation to no shift settles. */
#include "shifts.h"
#include "base/ranks.h"
#include "critical.h"
#include "observe/estimate.h"
#include "observe/extrapolation.h"

/* These are empirical. */
#define SLOW_RATIO 0.3  /* of successive changes, from which their sum is taken to be far more than the last */
#define FEWEST_SOLVES 3 /* since two may agree by chance */
#define MOST_SOLVES 10
#define SOLVE_MARGIN 4 /* the tolerance, over that of each solve */

static double Term(Series series, PetscInt number, double x)
{
  PetscInt power = 1;

  if (series != SERIES_LOGARITHMS) return pow(x, (number + 1) * (series == SERIES_ROOTS ? 0.5 : 1));
  for (; number > power; power++) number -= power + 1;
  return x > 0 ? pow(x, power) * pow(log(x), power - number) : 0;
}

/* Brezinski's E-algorithm, which for powers is Neville's. After each solve, row i combines solve i and all later ones
   so that the first terms cancel. */
typedef struct {
  Shifts shifts;
  PetscInt count;
  double estimates[MOST_SOLVES];
  struct {
    Results results;
    double terms[MOST_SOLVES];   /* that combination of each term, less its value with no shift */
    double weights[MOST_SOLVES]; /* of the solves in it */
  } rows[MOST_SOLVES];
} Tableau;

static void TableauDestroy(Tableau *tableau)
{
  for (PetscInt i = 0; i < tableau->count; i++) (void)ResultsDestroy(&tableau->rows[i].results);
}

/* Takes the best solve's results. Returns false if they differ in shape from the earlier ones. */
static bool Extend(PeriScat scat, Tableau *tableau)
{
  const Series series = tableau->shifts.series;
  const double start = tableau->shifts.start, x = start + fabs(scat->cone->fields.shift);
  const PetscInt last = tableau->count++;

  tableau->estimates[last] = scat->verdict.estimate;
  tableau->rows[last].results = scat->best.results;
  scat->best.results = (Results){0};
  tableau->rows[last].weights[last] = 1;
  for (PetscInt j = 0; j < MOST_SOLVES; j++) tableau->rows[last].terms[j] = Term(series, j, x) - Term(series, j, start);
  for (PetscInt i = last - 1; i >= 0; i--) {
    const double own = tableau->rows[i].terms[last - 1 - i],
                 weight = own / (own - tableau->rows[i + 1].terms[last - 1 - i]);

    BlendNumbers(weight, MOST_SOLVES, tableau->rows[i + 1].terms, tableau->rows[i].terms);
    BlendNumbers(weight, MOST_SOLVES, tableau->rows[i + 1].weights, tableau->rows[i].weights);
    if (!ResultsBlend(weight, &tableau->rows[i + 1].results, &tableau->rows[i].results)) return false;
  }
  return true;
}

/* The sum of the solves' errors, each times the modulus of its weight. */
static double InheritedError(const Tableau *tableau)
{
  double sum = 0;

  for (PetscInt i = 0; i < tableau->count; i++) sum += fabs(tableau->rows->weights[i]) * tableau->estimates[i];
  return sum;
}

static void Conclude(PeriScat scat, double tolerance, double estimate, Discrepancy change)
{
  Verdict *verdict = &scat->verdict;
  const bool fixed = verdict->outcome == PERI_TOLERANCE_FIXED;

  verdict->estimate = verdict->unverified = fmin(estimate, 1);
  verdict->outcome = estimate <= tolerance ? PERI_TOLERANCE_MET : fixed ? PERI_TOLERANCE_FIXED : PERI_TOLERANCE_MISSED;
  verdict->cause[0] = '\0';
  if (verdict->outcome != PERI_TOLERANCE_MET)
    snprintf(verdict->cause, sizeof verdict->cause, "the estimated error of %s, %.1e, misses -%stol %g, because %s",
             change.quantity, verdict->estimate, Prefix(scat), tolerance,
             fixed ? "of the PML, discretisation or march that was given"
                   : "a medium's index is all but the axial index, so that waves in it hardly vary across the grooves");
}

/* The error that the extrapolation leaves. Changes that fall only like 1/n^2 add up to n times the last. */
static double Remainder(const Tableau *tableau, double change, double earlier)
{
  const bool slow = tableau->shifts.series != SERIES_POWERS || change > SLOW_RATIO * earlier;

  return slow ? tableau->count * change : change;
}

PetscErrorCode ShiftsSolve(PeriScat scat, PetscErrorCode (*solve)(PeriScat, Plan[2]), Plan plans[2])
{
  FieldChoice *fields = &scat->cone->fields;
  Owned(TableauDestroy) Tableau tableau = {.count = 0};
  Discrepancy change = {1, .quantity = "the results"};
  const double tolerance = scat->cone->tolerance;
  double estimate = 1;

  PetscFunctionBegin;
  PetscCall(CriticalShifts(scat, &tableau.shifts));
  scat->cone->tolerance /= SOLVE_MARGIN;
  for (bool done = false; !done;) {
    fields->shift = tableau.shifts.offset + tableau.shifts.step * Square(tableau.count + 1);
    PetscCall(solve(scat, plans));
    const double earlier = change.size;
    const bool alike = Extend(scat, &tableau);
    if (tableau.count > 1 && alike)
      change = ResultsCompare(scat->cone, &tableau.rows[0].results, &tableau.rows[1].results);
    const double remainder = alike ? Remainder(&tableau, change.size, earlier) : 1;
    estimate = remainder + InheritedError(&tableau);
    PetscCall(PetscInfo(NULL, "with n^2 shifted by %g, the results change by %g; estimate %g\n", fields->shift,
                        change.size, estimate));
    done = !alike || tableau.count == MOST_SOLVES ||
           (tableau.count >= FEWEST_SOLVES && (estimate <= tolerance || remainder < InheritedError(&tableau)));
    AgreeOn(PetscObjectComm((PetscObject)scat), done);
  }
  Conclude(scat, tolerance, estimate, change);
  AgreeOn(PetscObjectComm((PetscObject)scat), scat->verdict);
  if (scat->problem.spectrum || isfinite(scat->problem.clearance)) CriticalCaution(scat);
  scat->best.results = tableau.rows->results;
  tableau.rows->results = (Results){0};
  PetscCall(ResultsForgetMesh(&scat->best.results));
  PetscFunctionReturn(PETSC_SUCCESS);
}
