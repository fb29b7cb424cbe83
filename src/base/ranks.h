/* Keeps the ranks on one path. Each repeats much of the work, and on unlike processors their roundings differ. */
#pragma once
#include "list.h"

/* After work that may have failed on only some ranks: raises the first one's error, with its message, on all. */
PetscErrorCode AgreeOnError(MPI_Comm comm, PetscErrorCode own);

/* Gives every rank the first one's value of a variable. Any branch on computed numbers that leads to a collective call,
   or to the outcome, must go through this. */
#define AgreeOn(comm, variable) PetscCallMPI(MPI_Bcast(&(variable), (int)sizeof(variable), MPI_BYTE, 0, comm))

/* The same for a list. The other ranks' lists must own no values, since each gets new ones. */
PetscErrorCode AgreeOnList(MPI_Comm comm, RealList *list);
/* Likewise for the indices of the rank `holder`. */
PetscErrorCode IndicesShare(MPI_Comm comm, PetscMPIInt holder, Indices *list);
