/* Writes the structure to a temporary file, and has periscat-plot draw it. */
#include "preview.h"
#include "base/ranks.h"
#include "io/archive.h"
#include "io/describe_structure.h"
#include "io/report_structure.h"
#include "run/monitor.h"
#include "run/option_sweep.h"
#include "run/outputs.h"
#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#define TOOL "periscat-plot"

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems' headers have it */

/* Beside the program, or else on the PATH as the program was. Returns an errno. */
static int StartTool(const char *program, char *arguments[], pid_t *process)
{
  char own[PATH_MAX], beside[PATH_MAX + sizeof TOOL];

  if (realpath("/proc/self/exe", own) || (strchr(program, '/') && realpath(program, own))) {
    snprintf(beside, sizeof beside, "%.*s/" TOOL, (int)(strrchr(own, '/') - own), own);
    if (!access(beside, X_OK)) return posix_spawn(process, beside, NULL, NULL, arguments, environ);
  }
  return posix_spawnp(process, TOOL, NULL, NULL, arguments, environ);
}

static PetscErrorCode RunTool(const RunSettings *run, char *path)
{
  char tool[] = TOOL, output[PETSC_MAX_PATH_LEN + 16];
  int status = 0;
  pid_t process;

  PetscFunctionBegin;
  snprintf(output, sizeof output, "--output=%s", run->preview);
  const int error = StartTool(run->line->arguments[0], (char *[]){tool, path, output, NULL}, &process);
  CheckInput(!error, "-preview needs " TOOL ", beside the program or on the PATH: %s", strerror(error));
  CheckInput(waitpid(process, &status, 0) == process && !status, "-preview: " TOOL " could not draw %s", run->preview);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Draw(const RunSettings *run, const Findings *findings)
{
  char path[PETSC_MAX_PATH_LEN];
  Record *root;

  PetscFunctionBegin;
  PetscCall(DescribeStructure(findings, &root));
  snprintf(path, sizeof path, "%s/periscat-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
  const int descriptor = mkstemp(path);
  CheckInput(descriptor >= 0 && !close(descriptor), "-preview: cannot write %s: %s", path, strerror(errno));
  PetscErrorCode outcome = ArchiveWrite(root, path, "-preview");
  if (!outcome) outcome = RunTool(run, path);
  unlink(path);
  PetscCall(RecordDestroy(&root));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunPreview(const RunSettings *run, PeriScat scat)
{
  const char *dot = strrchr(run->preview, '.');
  double firstPoint[MOST_AXES];
  Findings findings;
  PetscMPIInt rank;

  PetscFunctionBegin;
  CheckInput(dot && (!strcasecmp(dot, ".png") || !strcasecmp(dot, ".pdf") || !strcasecmp(dot, ".svg")),
             "-preview %s must end in .png, .pdf or .svg", run->preview);
  SweepAxesPoint(&run->axes, 0, firstPoint);
  PetscCall(SetSweptOptions(&run->axes, firstPoint));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscCall(CheckRun(run, scat));
  PetscCall(ScatGetStructure(scat, &findings));
  PrintCautions(run->line->cautions.text);
  PrintCautions(findings.cautions->text);
  if (!run->quiet) PetscCall(ReportProfiles(&findings, PETSC_VIEWER_STDOUT_WORLD));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCall(AgreeOnError(PETSC_COMM_WORLD, rank ? PETSC_SUCCESS : Draw(run, &findings)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
