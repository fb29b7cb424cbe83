/* A sweep sets one option to each of its values in turn. The ranks take the points in turn, each solving alone. */
#include "sweep.h"
#include "base/interrupt.h"
#include "base/ranks.h"
#include "errors.h"
#include "io/file.h"
#include "io/report_structure.h"
#include "io/series_merge.h"
#include "io/touchstone.h"
#include "monitor.h"
#include "outputs.h"
#include <unistd.h>

typedef struct {
  Series series;
  const Request *request;
  PeriScat scat; /* kept from point to point, so that it can reuse what the option leaves unchanged */
  Monitor monitor;
  bool reported; /* the profiles, as the first point had them */
  PetscMPIInt rank, size;
} Sweep;

PetscErrorCode SetSweptOption(const char *name, double value)
{
  char option[128], text[40];

  PetscFunctionBegin;
  CheckInput(strlen(name) < 60 && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz_HLS0123456789")] &&
                 strncmp(name, "sweep", 5) != 0,
             "-sweep '%.60s' must name an option that takes a number, such as wavelength, angle or surface_depth",
             name);
  snprintf(option, sizeof option, "-%s", name);
  snprintf(text, sizeof text, "%.17g", value);
  PetscCall(PetscOptionsSetValue(NULL, option, text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetPoint(Sweep *sweep, PetscInt index)
{
  PetscFunctionBegin;
  PetscCall(SetSweptOption(sweep->series.parameter, sweep->series.values.values[index]));
  PetscCall(PeriScatSetFromOptions(sweep->scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads the options at the first value that they accept. If there is none, the fault is not a single point's. */
static PetscErrorCode Prepare(Sweep *sweep)
{
  PetscErrorCode outcome = PETSC_ERR_USER_INPUT;

  PetscBool used;

  PetscFunctionBegin;
  PetscCall(PeriScatCreate(PETSC_COMM_SELF, &sweep->scat));
  PetscCall(PeriScatSetProbes(sweep->scat, PointCount(sweep->request->probes), sweep->request->probes.values));
  for (PetscInt i = 0; i < sweep->series.values.count && outcome; i++) outcome = SetPoint(sweep, i);
  PetscCall(AgreeOnError(sweep->request->comm, outcome));
  PetscCall(PetscOptionsUsed(NULL, sweep->series.parameter, &used));
  CheckInput(used, "-sweep %s: there is no such option, or none for the types chosen; see -help",
             sweep->series.parameter);
  PetscCall(CheckRequest(sweep->request, sweep->scat));
  /* The solver keeps the tables that it has read, so a file that changes later cannot get into the sweep. */
  const Problem *problem = ScatSettings(sweep->scat).problem;
  char option[OPTION_SIZE];
  for (PetscInt i = 0; TableOption(problem, i, option); i++) PetscCall(PetscOptionsClearValue(NULL, option));
  CheckIncident(problem, "");
  if (sweep->series.touchstone) PetscCall(TouchstoneCheck(problem, sweep->series.parameter, sweep->series.touchstone));
  const char *name, *path = SeriesMainOutput(&sweep->series, &name);
  CheckInput(FileIsOrdinary(path), "%s %s must be an ordinary file for a sweep, which keeps its points beside it", name,
             path);
  PetscCall(SeriesDescribe(&sweep->series, sweep->scat));
  PetscCall(AgreeOnError(sweep->request->comm, sweep->rank ? PETSC_SUCCESS : SeriesOpen(&sweep->series)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolvePoint(Sweep *sweep, PetscInt index)
{
  const bool failed =
      SetPoint(sweep, index) ||
      (sweep->request->pointsDone ? PeriScatSolve(sweep->scat) : MonitoredSolve(&sweep->monitor, sweep->scat));
  Findings findings;

  PetscFunctionBegin;
  PetscCall(InterruptCheck());
  if (!failed && !sweep->rank && !sweep->reported && !sweep->request->quiet) {
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
    PetscCall(ScatGetFindings(sweep->scat, &findings));
    PetscCall(ReportProfiles(&findings, PETSC_VIEWER_STDOUT_SELF));
    sweep->reported = true;
  }
  PetscCall(SeriesSavePoint(&sweep->series, index, sweep->scat, failed ? LastError() : NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first rank's own pace stands for that of all. */
static void ShowProgress(Sweep *sweep, PetscInt done, PetscInt pending, double start)
{
  const PetscInt total = sweep->series.values.count, left = PetscMax(0, pending - done * sweep->size);

  Give(sweep->request->pointsDone, (int)(total - left));
  if (sweep->rank || sweep->request->pointsDone || !isatty(STDERR_FILENO)) return;
  snprintf(sweep->monitor.label, sizeof sweep->monitor.label, "%d of %d points", (int)(total - left), (int)total);
  fprintf(stderr, "\r%s", sweep->monitor.label);
  if (done) {
    const long seconds = lround((MPI_Wtime() - start) / done * left / sweep->size);
    fprintf(stderr, ", %ld:%02ld left", seconds / 60, seconds % 60);
  }
  fputs(left ? "\033[K" : "\r\033[K", stderr);
}

static PetscErrorCode SolveShare(Sweep *sweep, PetscInt pending, const PetscInt indices[])
{
  const double start = MPI_Wtime();

  PetscFunctionBegin;
  ShowProgress(sweep, 0, pending, start);
  for (PetscInt i = sweep->rank; i < pending; i += sweep->size) {
    PetscCall(SolvePoint(sweep, indices[i]));
    ShowProgress(sweep, i / sweep->size + 1, pending, start);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Finish(const Sweep *sweep, PetscInt resumed, int *status)
{
  const Series *series = &sweep->series;
  PetscInt counts[POINT_STATES];
  char message[2400] = "";

  PetscFunctionBegin;
  PetscCall(SeriesMerge(series, counts, message, sizeof message));
  if (!sweep->request->quiet) {
    printf("Swept %s over %d points", series->parameter, (int)series->values.count);
    if (resumed) printf(", %d of them kept from an earlier run", (int)resumed);
    printf(", into %s%s%s\n", SeriesMainOutput(series, NULL), series->output ? " and " : "",
           series->output ? series->csv : "");
  }
  if ((counts[POINT_FAILED] || counts[POINT_MISSED]) && !sweep->request->pointsDone)
    fprintf(stderr, "periscat: %d of %d points failed, and %d missed the tolerance; %s%s\n", (int)counts[POINT_FAILED],
            (int)series->values.count, (int)counts[POINT_MISSED], message,
            counts[POINT_OUT_OF_MEMORY] ? ". The same command tries the failed ones again" : "");
  *status = counts[POINT_FAILED] ? STATUS_FAILURE : counts[POINT_MISSED] ? STATUS_INACCURATE : STATUS_RESULT;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(Sweep *sweep, int *status)
{
  const PetscInt total = sweep->series.values.count;
  PetscInt pending = 0, *indices;

  PetscFunctionBegin;
  PetscCall(Prepare(sweep));
  PetscCall(PetscCalloc1(total, &indices));
  for (PetscInt i = 0; i < total && !sweep->rank; i++)
    if (!SeriesPointIsDone(&sweep->series, i)) indices[pending++] = i;
  PetscCallMPI(MPI_Bcast(&pending, 1, MPIU_INT, 0, sweep->request->comm));
  PetscCallMPI(MPI_Bcast(indices, pending, MPIU_INT, 0, sweep->request->comm));
  const PetscErrorCode outcome = SolveShare(sweep, pending, indices);
  PetscCall(PetscFree(indices));
  PetscCall(AgreeOnError(sweep->request->comm, outcome));
  PetscCall(AgreeOnError(sweep->request->comm, sweep->rank ? PETSC_SUCCESS : Finish(sweep, total - pending, status)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunSweep(const Request *request, int *status)
{
  Sweep sweep = {.request = request,
                 .monitor.cautions = request->line->cautions,
                 .series = {.output = request->output,
                            .csv = request->csv,
                            .json = request->json,
                            .touchstone = request->touchstone,
                            .parameter = request->sweep,
                            .values = request->values,
                            .operators = request->operators}};

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(request->comm, &sweep.rank));
  PetscCallMPI(MPI_Comm_size(request->comm, &sweep.size));
  const PetscErrorCode outcome = Run(&sweep, status);
  PetscCall(PeriScatDestroy(&sweep.scat));
  PetscCall(RecordDestroy(&sweep.series.heading));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
