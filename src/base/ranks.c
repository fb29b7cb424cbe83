/* Hands one rank's error to the others. */
#include "ranks.h"

PetscErrorCode AgreeOnError(MPI_Comm comm, PetscErrorCode own)
{
  struct {
    int code;
    char message[2048];
  } failure = {(int)own, ""};
  PetscMPIInt rank, ranks;
  char *message = NULL;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscMPIInt first = own ? rank : ranks;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm));
  if (first == ranks) PetscFunctionReturn(PETSC_SUCCESS);
  if (own) PetscCall(PetscErrorMessage(own, NULL, (void *)&message)); /* PETSc's versions differ on its const */
  snprintf(failure.message, sizeof failure.message, "%s", message ? message : "");
  PetscCallMPI(MPI_Bcast(&failure, sizeof failure, MPI_BYTE, first, comm));
  PetscCall(own);
  SETERRQ(comm, (PetscErrorCode)failure.code, "%s", failure.message);
}

PetscErrorCode AgreeOnList(MPI_Comm comm, RealList *list)
{
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  AgreeOn(comm, list->count);
  if (rank) PetscCall(PetscMalloc1(list->count, &list->values));
  PetscCallMPI(MPI_Bcast(list->values, list->count, MPI_DOUBLE, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode IndicesShare(MPI_Comm comm, PetscMPIInt holder, Indices *list)
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&list->count, 1, MPIU_INT, holder, comm));
  if (!list->at) PetscCall(PetscMalloc1(list->count, &list->at));
  PetscCallMPI(MPI_Bcast(list->at, list->count, MPIU_INT, holder, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
