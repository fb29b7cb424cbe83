/* The words that state a run. */
#pragma once
#include "read/option_file.h"

typedef struct {
  int count;
  char **arguments; /* the command line with the option files' contents, as PETSc gets it */
  Words words;
  Words files; /* the option files; on the first rank only */
  Cautions cautions;
} CommandLine;

/* Collective. It needs MPI but not PETSc. Destroy the line after a failure too. */
PetscErrorCode CommandLineRead(MPI_Comm comm, int argc, char *const argv[], CommandLine *line);
void CommandLineDestroy(CommandLine *line);
