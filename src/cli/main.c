/* periscat: options in, report out. */
#include "failure.h"
#include "preview.h"
#include "run/errors.h"
#include "run/monitor.h"
#include "run/option_sweep.h"
#include "run/outputs.h"
#include "run/settings.h"
#include "run/unused.h"
#include "startup.h"

static const char help[] =
    "periscat " PERISCAT_VERSION ": scattering of a 2D wave by a periodic structure with a local defect.\n\n"
    "  periscat -surface_type sine -surface_amplitude 0.3 -defect_type flat -source 0,1.5 -output field.h5\n"
    "  periscat -surface_type binary -surface_depth 0.5 -surface_width 0.25 -angle 30 -json orders.json\n"
    "  periscat -unit nm -wavelength 633 -period 500 -surface_type sine -surface_amplitude 20 -substrate gold -angle "
    "10\n"
    "  periscat -options_file case.options -sweep wavelength -sweep_values 0.6:1.4:81 -output sweep.h5\n\n"
    "Lists take commas; from:to:count is a range. A shape's own options show when its type is given with -help.\n"
    "Exit status: 0 for a result, 1 for bad input or failure, 2 for a result that misses -tol.\n\n";

static PetscErrorCode RunOnce(const RunSettings *run, PeriScat scat, int *status)
{
  Monitor monitor = {.cautions = run->line->cautions};
  PeriOutcome outcome;
  const char *cause;

  PetscFunctionBegin;
  PetscCall(RunConfigureSolver(run, scat));
  PetscCall(CheckRun(run, scat));
  PetscCall(MonitoredSolve(&monitor, scat));
  PetscCall(CautionOnUnusedOptions(&monitor.cautions));
  PrintCautions(monitor.cautions.text);
  if (!run->quiet) PetscCall(PeriScatReport(scat, NULL));
  PetscCall(RunWriteOutputs(run, scat));
  PetscCall(PeriScatGetError(scat, NULL, &outcome, &cause));
  if (outcome != PERI_TOLERANCE_MET)
    PetscCall(PetscFPrintf(PETSC_COMM_WORLD, stderr, "periscat: %s: %s\n",
                           outcome == PERI_TOLERANCE_MISSED ? "warning" : "note", cause));
  *status = outcome == PERI_TOLERANCE_MISSED ? STATUS_INACCURATE : STATUS_RESULT;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(int argc, char **argv, RunSettings *run, PeriScat *scat, int *status)
{
  PetscBool helping;

  PetscFunctionBegin;
  PetscCall(RefuseStrayWords(argc, argv));
  PetscCall(PetscOptionsHasHelp(NULL, &helping));
  PetscCall(RunSettingsFromOptions(run));
  if (run->sweep && !run->preview && !helping) PetscFunctionReturn(RunSweep(run, status));
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, scat));
  if (helping) PetscFunctionReturn(PeriScatSetFromOptions(*scat));
  PetscCall(run->preview ? RunPreview(run, *scat) : RunOnce(run, *scat, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Returns whether the version was all that was asked for. */
static bool HandleCommonWords(int argc, char **argv)
{
  static char helpOption[] = "-help";

  for (int i = 1; i < argc; i++) {
    if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h")) argv[i] = helpOption;
    if (strcmp(argv[i], "--version") != 0 && strcmp(argv[i], "-version") != 0) continue;
    printf("periscat %s (PETSc %d.%d.%d, SLEPc %d.%d.%d)\n", PERISCAT_VERSION, PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR,
           PETSC_VERSION_SUBMINOR, SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR, SLEPC_VERSION_SUBMINOR);
    return true;
  }
  return false;
}

int main(int argc, char **argv)
{
  int status = STATUS_RESULT;
  CommandLine line = {0};
  RunSettings run = {.comm = MPI_COMM_WORLD, .line = &line};
  PeriScat scat = NULL;

  if (HandleCommonWords(argc, argv)) return STATUS_RESULT;
  PetscErrorCode code = StartUp(argc, argv, help, &line);
  if (!code) code = Run(argc, argv, &run, &scat, &status);
  if (code) ReportError();
  SweepAxesDestroy(&run.axes);
  const bool tidy = !PeriScatDestroy(&scat) && !ShutDown(&line);
  if (!tidy && !code) fprintf(stderr, "periscat: %s\n", LastError());
  return code || !tidy ? STATUS_FAILURE : status;
}
