/* The public writers. The first rank writes, and all learn whether it could. */
#include "archive.h"
#include "base/events.h"
#include "describe.h"
#include "file.h"

static PetscErrorCode WriteAlone(PeriScat scat, const char *path, Detail detail)
{
  Record *root;

  PetscFunctionBegin;
  PetscCall(DescribeSolve(scat, detail, &root));
  const PetscErrorCode outcome =
      detail == DETAIL_SUMMARY ? RecordWriteJSON(root, path) : ArchiveWrite(root, path, "-output");
  PetscCall(RecordDestroy(&root));
  PetscCall(outcome);
  if (detail != DETAIL_SUMMARY && GridSize(scat->problem.grid) && FileIsOrdinary(path))
    PetscCall(WriteXDMF(scat, path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(PeriScat scat, const char *path, Detail detail)
{
  MPI_Comm comm = PetscObjectComm((PetscObject)scat);
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(EventBegin(EVENT_WRITE));
  const PetscErrorCode outcome = AgreeOnError(comm, rank ? PETSC_SUCCESS : WriteAlone(scat, path, detail));
  PetscCall(EventEnd(EVENT_WRITE));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatWriteJSON(PeriScat scat, const char path[])
{
  return Write(scat, path, DETAIL_SUMMARY);
}

PetscErrorCode PeriScatWriteHDF5(PeriScat scat, const char path[], PetscBool operators)
{
  return Write(scat, path, operators ? DETAIL_OPERATORS : DETAIL_FIELDS);
}
