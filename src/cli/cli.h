/* The program's parts. */
#pragma once
#include "base/options.h"
#include <periscat.h>

enum { STATUS_RESULT, STATUS_FAILURE, STATUS_INACCURATE };

/* The program's own options. Texts are NULL where not given. */
typedef struct {
  const char *output, *json, *csv, *sweep;
  char csvBeside[PETSC_MAX_PATH_LEN]; /* the table's name unless -csv gives one */
  RealList values;                    /* of the sweep */
  bool operators, quiet;
} Request;

/* In errors.c. PETSc's errors are kept as one line, and not printed. */
PetscErrorCode KeepErrors(void);
const char *LastError(void);
void ForgetError(void);
/* Prints the last error once, and stops the other ranks if they cannot have met it too. */
void ReportError(PetscErrorCode code);

/* In unused.c. */
PetscErrorCode RefuseStrayWords(int count, char **words);
/* Refuses an option that nothing has read, and that nothing will read later. */
PetscErrorCode RefuseUnusedOptions(void);

/* In outputs.c. The options that name a table to read; NULL ends the list. */
extern const char *const TableOptions[];
/* Once the options are read: refuses unused ones, and outputs that cannot be written. */
PetscErrorCode CheckRequest(const Request *request);

/* In sweep.c. */
PetscErrorCode RunSweep(const Request *request, int *status);
