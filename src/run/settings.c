/* Reads a run's own options, sets up its solver, and writes the files of a single solve. */
#include "settings.h"
#include "io/file.h"
#include "solver/findings.h"

static PetscErrorCode CheckName(const char *name)
{
  PetscFunctionBegin;
  CheckInput(*name && strlen(name) < LONGEST_PARAMETER &&
                 !name[strspn(name, "abcdefghijklmnopqrstuvwxyz_HLS0123456789")] && strncmp(name, "sweep", 5) != 0,
             "-sweep '%.60s' must name an option that takes a number, such as wavelength, angle or surface_depth",
             name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `lone` is the list of -sweep_values, which serves a sweep of one option. */
static PetscErrorCode ReadAxis(OptionItems items, const char *name, RealList lone, SweepAxes *axes)
{
  Owned(RealListDestroy) RealList own = {0};
  char option[sizeof AXIS_VALUES + LONGEST_PARAMETER];

  PetscFunctionBegin;
  snprintf(option, sizeof option, AXIS_VALUES "%s", name);
  PetscCall(OptionList(items, option, "The values of this swept option", "PeriSweepAddAxis", &own));
  CheckInput(!own.count || !lone.count, "give only one of -sweep_values and %s", option);
  PetscCall(SweepAxesAdd(axes, name, own.count ? own : lone));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadAxes(OptionItems items, RunSettings *run)
{
  Owned(RealListDestroy) RealList lone = {0};
  const bool several = run->sweep && strchr(run->sweep, ',');

  PetscFunctionBegin;
  PetscCall(OptionList(items, "-sweep_values",
                       "The swept option's values; of several options, each has its own -sweep_values_NAME",
                       "PeriSweepSetValues", &lone));
  CheckInput(run->sweep || !lone.count, "-sweep and -sweep_values go together");
  for (const char *next = run->sweep; next;) {
    const size_t length = strcspn(next, ",");
    char name[LONGEST_PARAMETER + 1];

    snprintf(name, sizeof name, "%.*s", (int)length, next);
    if (several) PetscCall(CheckName(name));
    CheckInput(
        !several || !lone.count,
        "-sweep names several options, so each needs its own list in place of -sweep_values, such as " AXIS_VALUES "%s",
        name);
    PetscCall(ReadAxis(items, name, lone, &run->axes));
    const bool listed = run->axes.at[run->axes.count - 1].values.count > 0;
    CheckInput(listed || several, "-sweep and -sweep_values go together");
    CheckInput(listed, "-sweep names %s, and needs its values in " AXIS_VALUES "%s", name, name);
    next = next[length] ? next + length + 1 : NULL;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunSettingsFromOptions(RunSettings *run)
{
  PetscErrorCode outcome = PETSC_SUCCESS; /* kept until the section is closed, since PETSc would leak its title */

  PetscFunctionBegin;
  PetscOptionsBegin(run->comm, NULL, "Output and sweeps", NULL);
  PetscCall(
      OptionText(PetscOptionsObject, "-output", "The HDF5 file for everything", "PeriScatWriteHDF5", &run->output));
  PetscCall(OptionFlag(PetscOptionsObject, "-output_operators",
                       "Put R+-, N+- and the cell's blocks in the HDF5 file too", "PeriSweepSetSaveOperators",
                       &run->operators));
  PetscCall(OptionText(PetscOptionsObject, "-json", "The JSON file for the summary", "PeriScatWriteJSON", &run->json));
  PetscCall(OptionFlag(PetscOptionsObject, "-quiet", "Print no report", "PeriScatReport", &run->quiet));
  PetscCall(OptionText(PetscOptionsObject, "-sweep",
                       "The option to sweep, without its dash; or up to 32, between commas", "PeriSweepSetValues",
                       &run->sweep));
  outcome = ReadAxes(PetscOptionsObject, run);
  PetscCall(OptionFlag(PetscOptionsObject, "-sweep_together",
                       "Step through the lists together, not through every combination", "PeriSweepSetTogether",
                       &run->axes.together));
  PetscCall(OptionFlag(PetscOptionsObject, "-sweep_adaptive", "Solve at few values, and fit the rest to the tolerance",
                       "PeriSweepSetAdaptive", &run->adaptive));
  PetscCall(OptionText(PetscOptionsObject, "-csv", "The CSV file for the sweep's table; beside -output by default",
                       "PeriSweepSetFile", &run->csv));
  PetscCall(OptionText(PetscOptionsObject, "-touchstone",
                       "The scattering matrix of a wavelength sweep, as a .s2p file or the like", "PeriSweepSetFile",
                       &run->touchstone));
  PetscCall(OptionText(PetscOptionsObject, "-preview",
                       "Draw the structure in this .png, .pdf or .svg file, and solve nothing", "PeriRunnerRun",
                       &run->preview));
  PetscOptionsEnd();
  PetscCall(outcome);
  CheckInput(run->sweep || !run->axes.together, "-sweep_together needs -sweep");
  CheckInput(run->sweep || !run->adaptive, "-sweep_adaptive needs -sweep and -sweep_values");
  CheckInput(run->sweep || !run->csv, "-csv is the table of a sweep, and needs -sweep");
  CheckInput(run->sweep || !run->touchstone, "-touchstone needs -sweep wavelength");
  CheckInput(run->output || run->csv || run->json || run->touchstone || !run->sweep,
             "-sweep needs -output, -csv or -json");
  CheckInput(run->output || run->pointsDone || !run->operators, "-output_operators needs -output");
  if (run->sweep && run->axes.count == 1) PetscCall(CheckName(run->sweep));
  if (run->sweep && run->output && !run->csv) {
    FileBeside(run->output, ".csv", run->csvBeside);
    run->csv = run->csvBeside;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunConfigureSolver(const RunSettings *run, PeriScat scat)
{
  PetscBool gridded, sized;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-grid", &gridded));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-grid_points", &sized));
  PetscCall(PeriScatSetProbes(scat, PointCount(run->probes), run->probes.values));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscCall(PeriScatGetIncidenceCount(scat, &count));
  if (run->output && count == 1 && !GivesOrdersOnly(ScatSettings(scat).problem) && !gridded && !sized)
    PetscCall(PeriScatSetGrid(scat, NULL, DEFAULT_GRID_COLUMNS, DEFAULT_GRID_ROWS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunWriteOutputs(const RunSettings *run, PeriScat scat)
{
  PetscFunctionBegin;
  if (run->output) PetscCall(PeriScatWriteHDF5(scat, run->output, run->operators ? PETSC_TRUE : PETSC_FALSE));
  if (run->json) PetscCall(PeriScatWriteJSON(scat, run->json));
  PetscFunctionReturn(PETSC_SUCCESS);
}
