/* Reads a run's own options, sets up its solver, and writes the files of a single solve. */
#include "settings.h"
#include "io/file.h"
#include "solver/findings.h"

PetscErrorCode RunSettingsFromOptions(RunSettings *run)
{
  PetscFunctionBegin;
  PetscOptionsBegin(run->comm, NULL, "Output and sweeps", NULL);
  PetscCall(
      OptionText(PetscOptionsObject, "-output", "The HDF5 file for everything", "PeriScatWriteHDF5", &run->output));
  PetscCall(OptionFlag(PetscOptionsObject, "-output_operators", "Put R+-, N+- and the cell's blocks in it too",
                       "PeriSweepSetSaveOperators", &run->operators));
  PetscCall(OptionText(PetscOptionsObject, "-json", "The JSON file for the summary", "PeriScatWriteJSON", &run->json));
  PetscCall(OptionFlag(PetscOptionsObject, "-quiet", "Print no report", "PeriScatReport", &run->quiet));
  PetscCall(OptionText(PetscOptionsObject, "-sweep", "The option to sweep, without its dash", "PeriSweepSetValues",
                       &run->sweep));
  PetscCall(OptionList(PetscOptionsObject, "-sweep_values", "Its values", "PeriSweepSetValues", &run->values));
  PetscCall(OptionFlag(PetscOptionsObject, "-sweep_adaptive", "Solve at few values, and fit the rest to the tolerance",
                       "PeriSweepSetAdaptive", &run->adaptive));
  PetscCall(OptionText(PetscOptionsObject, "-csv", "The sweep's table; beside -output by default", "PeriSweepSetFile",
                       &run->csv));
  PetscCall(OptionText(PetscOptionsObject, "-touchstone",
                       "The scattering matrix of a wavelength sweep, as a .s2p file or the like", "PeriSweepSetFile",
                       &run->touchstone));
  PetscCall(OptionText(PetscOptionsObject, "-preview",
                       "Draw the structure in this .png, .pdf or .svg file, and solve nothing", "PeriRunnerRun",
                       &run->preview));
  PetscOptionsEnd();
  CheckInput(!run->sweep == !run->values.count, "-sweep and -sweep_values go together");
  CheckInput(run->sweep || !run->adaptive, "-sweep_adaptive needs -sweep and -sweep_values");
  CheckInput(run->sweep || !run->csv, "-csv is the table of a sweep, and needs -sweep");
  CheckInput(run->sweep || !run->touchstone, "-touchstone needs -sweep wavelength");
  CheckInput(run->output || run->csv || run->json || run->touchstone || !run->sweep,
             "-sweep needs -output, -csv or -json");
  CheckInput(run->output || run->pointsDone || !run->operators, "-output_operators needs -output");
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
