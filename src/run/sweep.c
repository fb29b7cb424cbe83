/* A sweep gives its parameters the values of each point. Rank r solves the pending points r, r + size, ..., each alone,
   and saves each at once. The first rank then merges them. An adaptive sweep does so in rounds, whose points the first
   rank chooses. */
#include "sweep.h"
#include "adaptive.h"
#include "base/interrupt.h"
#include "base/ranks.h"
#include "errors.h"
#include "io/file.h"
#include "io/report_structure.h"
#include "io/series_merge.h"
#include "io/touchstone.h"
#include "monitor.h"
#include <unistd.h>

typedef struct {
  Series series;
  const RunSettings *run;
  PeriScat scat; /* kept from point to point, so that it can reuse what the parameter leaves unchanged */
  SweepSteps steps;
  Monitor monitor;
  bool reported; /* whether the profiles have been printed, which is done at the first point that is solved */
  PetscMPIInt rank, size;
  PetscInt resumed;  /* the solves that an earlier run made */
  Adaptive adaptive; /* only on the first rank */
} Sweep;

static PetscErrorCode SetPoint(const Sweep *sweep, SweptValue at)
{
  double values[MOST_AXES] = {at.value};

  if (at.index != NOT_ASKED) SweepAxesPoint(sweep->series.axes, at.index, values);
  return sweep->steps.set(sweep->scat, values, sweep->steps.context);
}

static PetscErrorCode CheckAxisCount(const Series *series, const Problem *problem)
{
  const char *option = series->adaptive           ? "-sweep_adaptive"
                       : series->touchstone       ? "-touchstone"
                       : SeeksResonances(problem) ? "-resonances"
                                                  : NULL;

  PetscFunctionBegin;
  CheckInput(!option || series->axes->count == 1,
             "%s follows one parameter, but -sweep names %d; run a sweep for each value of the others", option,
             (int)series->axes->count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Describes the sweep at the first value that the solver accepts. If there is none, the whole sweep is refused. */
static PetscErrorCode Prepare(Sweep *sweep)
{
  PetscErrorCode outcome = PETSC_ERR_USER_INPUT;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < sweep->series.values.count && outcome; i++)
    outcome = SetPoint(sweep, SeriesValue(&sweep->series, i));
  PetscCall(AgreeOnError(sweep->run->comm, outcome));
  PetscCall(sweep->steps.check(sweep->run, sweep->scat));
  const Problem *problem = ScatSettings(sweep->scat).problem;
  CheckIncident(problem, Prefix(sweep->scat));
  PetscCall(CheckAxisCount(&sweep->series, problem));
  if (sweep->series.adaptive) PetscCall(AdaptiveCheck(&sweep->series, problem));
  if (sweep->series.touchstone) PetscCall(TouchstoneCheck(problem, sweep->series.parameter, sweep->series.touchstone));
  CheckInput(!SeeksResonances(problem) || (strcmp(sweep->series.parameter, "wavelength") != 0 &&
                                           strcmp(sweep->series.parameter, "frequency") != 0),
             "-sweep %s does nothing to -resonances, which finds the wavelengths; sweep bloch_wavenumber or a length",
             sweep->series.parameter);
  const char *name, *path = SeriesMainOutput(&sweep->series, &name);
  CheckInput(FileIsOrdinary(path), "%s %s must be an ordinary file for a sweep, which keeps its points beside it", name,
             path);
  PetscCall(SeriesDescribe(&sweep->series, sweep->scat));
  PetscCall(AgreeOnError(sweep->run->comm, sweep->rank ? PETSC_SUCCESS : SeriesOpen(&sweep->series)));
  PetscCall(AgreeOnError(sweep->run->comm, sweep->rank ? PETSC_SUCCESS : SeriesFindPoints(&sweep->series)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolvePoint(Sweep *sweep, SweptValue at)
{
  const bool failed = SetPoint(sweep, at) || (sweep->run->pointsDone ? PeriScatSolve(sweep->scat)
                                                                     : MonitoredSolve(&sweep->monitor, sweep->scat));
  Findings findings;

  PetscFunctionBegin;
  PetscCall(InterruptCheck());
  if (!failed && !sweep->rank && !sweep->reported && !sweep->run->quiet) {
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
    PetscCall(ScatGetFindings(sweep->scat, &findings));
    PetscCall(ReportProfiles(&findings, PETSC_VIEWER_STDOUT_SELF));
    sweep->reported = true;
  }
  PetscCall(SeriesSavePoint(&sweep->series, at, sweep->scat, failed ? LastError() : NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `done` counts this rank's points. The other ranks are taken to be as far on. */
static void ShowProgress(Sweep *sweep, PetscInt done, PetscInt pending, double start)
{
  const PetscInt total = sweep->series.values.count, left = PetscMax(0, pending - done * sweep->size);

  Give(sweep->run->pointsDone, (int)(total - left));
  if (sweep->rank || sweep->run->pointsDone || !isatty(STDERR_FILENO)) return;
  snprintf(sweep->monitor.label, sizeof sweep->monitor.label, "%d of %d points", (int)(total - left), (int)total);
  fprintf(stderr, "\r%s", sweep->monitor.label);
  if (done) {
    const long seconds = lround((MPI_Wtime() - start) / done * left / sweep->size);
    fprintf(stderr, ", %ld:%02ld left", seconds / 60, seconds % 60);
  }
  fputs(left ? "\033[K" : "\r\033[K", stderr);
}

/* The time left is not known. `done` counts the solves of this round. */
static void ShowAdaptiveProgress(Sweep *sweep, PetscInt done)
{
  const PetscInt total = sweep->series.values.count, settled = AdaptiveProgress(&sweep->adaptive);

  Give(sweep->run->pointsDone, (int)PetscMin(settled + done, total - 1));
  if (sweep->rank || sweep->run->pointsDone || !isatty(STDERR_FILENO)) return;
  snprintf(sweep->monitor.label, sizeof sweep->monitor.label, "%d solves for %d points",
           (int)(sweep->adaptive.sampling.sampleCount + done), (int)total);
  fprintf(stderr, "\r%s\033[K", sweep->monitor.label);
}

static PetscErrorCode SolveShare(Sweep *sweep, PetscInt count, const SweptValue pending[])
{
  const double start = MPI_Wtime();

  PetscFunctionBegin;
  for (PetscInt done = 0;; done++) {
    const PetscInt i = sweep->rank + done * sweep->size;

    if (sweep->series.adaptive) ShowAdaptiveProgress(sweep, PetscMin(done * sweep->size, count));
    else ShowProgress(sweep, done, count, start);
    if (i >= count) PetscFunctionReturn(PETSC_SUCCESS);
    PetscCall(SolvePoint(sweep, pending[i]));
  }
}

/* Collective. Solves at those of the first rank's values that are not saved yet. */
static PetscErrorCode SolveRound(Sweep *sweep, PetscInt count, const SweptValue wanted[])
{
  Owned(FreeArray) SweptValue *pending = NULL;
  PetscInt left = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(count, &pending));
  for (PetscInt i = 0; i < count && !sweep->rank; i++)
    if (!SeriesPointIsDone(&sweep->series, wanted[i])) pending[left++] = wanted[i];
  AgreeOn(sweep->run->comm, left);
  PetscCallMPI(MPI_Bcast(pending, (int)(left * sizeof *pending), MPI_BYTE, 0, sweep->run->comm));
  sweep->resumed += count - left;
  PetscCall(AgreeOnError(sweep->run->comm, SolveShare(sweep, left, pending)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAll(Sweep *sweep)
{
  Owned(FreeArray) SweptValue *all = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(sweep->series.values.count, &all));
  for (PetscInt i = 0; i < sweep->series.values.count; i++) all[i] = SeriesValue(&sweep->series, i);
  PetscCall(SolveRound(sweep, sweep->series.values.count, all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAdaptively(Sweep *sweep)
{
  Adaptive *adaptive = &sweep->adaptive;
  MPI_Comm comm = sweep->run->comm;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(AgreeOnError(comm, sweep->rank ? PETSC_SUCCESS
                                           : AdaptiveCreate(&sweep->series, sweep->scat, sweep->steps, adaptive)));
  do {
    PetscCall(AgreeOnError(comm, sweep->rank ? PETSC_SUCCESS : AdaptiveAdvance(adaptive, &sweep->series)));
    count = adaptive->sampling.requestCount;
    AgreeOn(comm, count);
    if (count) PetscCall(SolveRound(sweep, count, adaptive->sampling.requests));
  } while (count);
  ShowProgress(sweep, 0, 0, 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Report(const Sweep *sweep)
{
  const Series *series = &sweep->series;
  const SeriesFit *fit = &sweep->adaptive.fit;

  for (PetscInt i = 0; i < series->axes->count; i++) printf("%s%s", i ? ", " : "Swept ", series->axes->at[i].name);
  printf(" over %d points", (int)series->values.count);
  if (series->adaptive) printf(" with %d solve%s", (int)fit->solves, fit->solves == 1 ? "" : "s");
  if (sweep->resumed) printf(", %d of them kept from an earlier run", (int)sweep->resumed);
  printf(", into %s%s%s\n", SeriesMainOutput(series, NULL), series->output ? " and " : "",
         series->output ? series->csv : "");
  for (PetscInt i = 0; i < PointCount(fit->lines); i++)
    printf("  a line at %s = %.10g, of width %.3g\n", series->parameter, creal(PointAt(fit->lines, i)),
           cimag(PointAt(fit->lines, i)));
}

static PetscErrorCode Finish(Sweep *sweep, SweepTally *tally)
{
  Series *series = &sweep->series;
  PetscInt counts[POINT_STATES];
  char message[2400] = "";

  PetscFunctionBegin;
  PetscCall(SeriesFindPoints(series));
  PetscCall(SeriesMerge(series, series->adaptive ? &sweep->adaptive.fit : NULL, counts, message, sizeof message));
  if (!sweep->run->quiet) Report(sweep);
  if ((counts[POINT_FAILED] || counts[POINT_MISSED]) && !sweep->run->pointsDone)
    fprintf(stderr, "periscat: %d of %d points failed, and %d missed the tolerance; %s%s\n", (int)counts[POINT_FAILED],
            (int)series->values.count, (int)counts[POINT_MISSED], message,
            counts[POINT_OUT_OF_MEMORY] ? ". The same command tries the failed ones again" : "");
  *tally = (SweepTally){counts[POINT_FAILED], counts[POINT_MISSED]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(Sweep *sweep, SweepTally *tally)
{
  PetscFunctionBegin;
  PetscCall(SeriesSetAxes(&sweep->series, &sweep->run->axes));
  PetscCall(Prepare(sweep));
  PetscCall(sweep->series.adaptive ? SolveAdaptively(sweep) : SolveAll(sweep));
  PetscCall(AgreeOnError(sweep->run->comm, sweep->rank ? PETSC_SUCCESS : Finish(sweep, tally)));
  AgreeOn(sweep->run->comm, *tally);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SweepPoints(const RunSettings *run, PeriScat scat, SweepSteps steps, SweepTally *tally)
{
  Sweep sweep = {.run = run,
                 .scat = scat,
                 .steps = steps,
                 .monitor.cautions = run->line->cautions,
                 .series = {.output = run->output,
                            .csv = run->csv,
                            .json = run->json,
                            .touchstone = run->touchstone,
                            .operators = run->operators,
                            .adaptive = run->adaptive}};

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(run->comm, &sweep.rank));
  PetscCallMPI(MPI_Comm_size(run->comm, &sweep.size));
  ScatSetFeedsFit(scat, run->adaptive);
  const PetscErrorCode outcome = Run(&sweep, tally);
  ScatSetFeedsFit(scat, false);
  PetscCall(AdaptiveDestroy(&sweep.adaptive));
  PetscCall(SeriesDestroy(&sweep.series));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
