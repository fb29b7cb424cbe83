/* Before any solve: each output must be writable, and must not replace an input or another output. */
#include "outputs.h"
#include "base/ranks.h"
#include "io/file.h"
#include "unused.h"

#define POINT_TABLES 2 /* -probes and -source_file, which come before the profiles' tables */

typedef struct {
  const char *option, *path;
} NamedFile;

static PetscErrorCode CheckApart(NamedFile output, NamedFile other)
{
  PetscFunctionBegin;
  CheckInput(!other.path || !FileIsSame(output.path, other.path), "%s and %s name the same file, %s", output.option,
             other.option, output.path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each profile has two: its points, and its copies. */
static PeriProfile ProfileOfTable(const Problem *problem, PetscInt i)
{
  return ProblemProfile(problem, (i - POINT_TABLES) / 2);
}

bool TableOption(const Problem *problem, PetscInt i, char option[OPTION_SIZE])
{
  if (i < POINT_TABLES) snprintf(option, OPTION_SIZE, i ? "-source_file" : "-probes");
  else if (ProfileOfTable(problem, i))
    snprintf(option, OPTION_SIZE, "-%s%s", Prefix(ProfileOfTable(problem, i)),
             (i - POINT_TABLES) % 2 ? "table" : "file");
  else return false;
  return true;
}

static PetscErrorCode CheckAgainstMaterial(NamedFile output, const Material *material)
{
  return CheckApart(output, (NamedFile){material->option, MaterialIsFile(material) ? material->text : NULL});
}

static PetscErrorCode CheckAgainstInputs(NamedFile output, const Problem *problem, Words files)
{
  char option[OPTION_SIZE];

  PetscFunctionBegin;
  PetscCall(CheckAgainstMaterial(output, &problem->cover));
  PetscCall(CheckAgainstMaterial(output, &problem->substrate));
  for (PetscInt which = PERI_LEFT; which <= PERI_RIGHT; which++) {
    const StatedSide *side = ProblemSide(problem, which);

    for (PetscInt i = 0; i < side->layerCount; i++) PetscCall(CheckAgainstMaterial(output, &side->layers[i].material));
    for (PetscInt i = 0; i < side->bodyCount; i++) PetscCall(CheckAgainstMaterial(output, &side->bodies[i].material));
    for (PetscInt i = 0; i < side->coatingCount; i++)
      PetscCall(CheckAgainstMaterial(output, &side->coatings[i].material));
  }
  for (PetscInt i = 0; TableOption(problem, i, option); i++) {
    NamedFile input = {option, NULL};
    PetscBool given;

    PetscCall(PetscOptionsFindPair(NULL, NULL, option, &input.path, &given));
    if (!given && i < POINT_TABLES) input.path = NULL;
    else if (!given)
      input.path = (i - POINT_TABLES) % 2 ? ProfileOfTable(problem, i)->copies.path : ProfileOfTable(problem, i)->path;
    PetscCall(CheckApart(output, input));
  }
  for (size_t i = 0; i < files.size; i += strlen(files.text + i) + 1)
    PetscCall(CheckApart(output, (NamedFile){"-options_file", files.text + i}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckOutputs(const RunSettings *run, const Problem *problem)
{
  char xdmf[PETSC_MAX_PATH_LEN];
  const bool mapped = run->output && !run->sweep && FileIsOrdinary(run->output);
  const NamedFile outputs[] = {{"-output", run->output},
                               {"-json", run->json},
                               {"-preview", run->preview},
                               {"-touchstone", run->touchstone},
                               {run->csv == run->csvBeside ? "the table beside -output (see -csv)" : "-csv", run->csv},
                               {"the XDMF file beside -output", mapped ? xdmf : NULL}};

  PetscFunctionBegin;
  if (mapped) FileBeside(run->output, ".xdmf", xdmf);
  for (PetscInt i = 0; i < LENGTH(outputs); i++) {
    if (!outputs[i].path) continue;
    PetscCall(FileCheckWritable(outputs[i].path, outputs[i].option));
    PetscCall(CheckAgainstInputs(outputs[i], problem, run->line->files));
    for (PetscInt j = i + 1; j < LENGTH(outputs); j++) PetscCall(CheckApart(outputs[i], outputs[j]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckOutputFiles(const RunSettings *run, PeriScat scat)
{
  PetscMPIInt rank;

  PetscFunctionBegin;
  CheckInput(!run->operators || HasOperators(ScatSettings(scat).problem),
             "%s makes no operators for -output_operators; leave out one of them",
             SeeksResonances(ScatSettings(scat).problem) ? "-resonances"
             : ScatSettings(scat).problem->ordersOnly    ? "-orders_only"
                                                         : "an incoherent layer");
  PetscCallMPI(MPI_Comm_rank(run->comm, &rank));
  PetscCall(AgreeOnError(run->comm, rank ? PETSC_SUCCESS : CheckOutputs(run, ScatSettings(scat).problem)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckRun(const RunSettings *run, PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(RefuseUnusedOptions());
  PetscCall(CheckOutputFiles(run, scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}
