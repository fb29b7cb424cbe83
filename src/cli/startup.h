/* Starts and ends MPI, PETSc and SLEPc for the program. */
#pragma once
#include "run/command_line.h"

PetscErrorCode StartUp(int argc, char **argv, const char help[], CommandLine *line);

/* After a failed start too. */
PetscErrorCode ShutDown(CommandLine *line);
