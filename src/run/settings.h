/* What a run is asked to do, beyond the problem itself. */
#pragma once
#include "base/options.h"
#include "command_line.h"
#include "io/series_axes.h"
#include <periscat.h>

#define AXIS_VALUES "-sweep_values_" /* and a swept option's name make the option of its values */

enum { STATUS_RESULT, STATUS_FAILURE, STATUS_INACCURATE };

/* The run's own options. Texts are NULL where not given. */
typedef struct {
  MPI_Comm comm;
  const CommandLine *line;
  /* Receives a sweep's progress. Only the library's callers give it, and then nothing is printed, and the operators
     need no -output. */
  _Atomic int *pointsDone;
  RealList probes; /* that a binding passes as an array */
  const char *output, *json, *csv, *touchstone, *sweep, *preview;
  char csvBeside[PETSC_MAX_PATH_LEN]; /* the table's name unless -csv gives one */
  SweepAxes axes;                     /* of the sweep */
  bool adaptive, operators, quiet;
} RunSettings;

/* The caller destroys the axes, after a failure too. */
PetscErrorCode RunSettingsFromOptions(RunSettings *run);

/* Has the solver read its options. With -output and one incidence, there is a field map unless they say otherwise. */
PetscErrorCode RunConfigureSolver(const RunSettings *run, PeriScat scat);
/* Writes -output and -json after a single solve. */
PetscErrorCode RunWriteOutputs(const RunSettings *run, PeriScat scat);
