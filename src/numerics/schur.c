/* An ordered Schur form by SLEPc's direct solver, and eigenvalues alone by LAPACK. */
#include "schur.h"
#include <petscblaslapack.h>

static PetscErrorCode Fetch(Schur *schur, DSMatType type)
{
  PetscScalar *values;

  PetscFunctionBegin;
  PetscCall(DSGetArray(schur->form, type, &values));
  BlockCopy(1, BlockOfArray(values, schur->size, schur->size), schur->vectors);
  PetscCall(DSRestoreArray(schur->form, type, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SchurCreate(Block matrix, Schur *schur)
{
  const PetscInt size = matrix.rows;
  PetscScalar *values;
  SlepcSC order;

  PetscFunctionBegin;
  *schur = (Schur){.size = size};
  PetscCall(PetscMalloc2(size, &schur->eigenvalues, size, &schur->chosen));
  PetscCall(BlockCreate(size, size, &schur->vectors));
  PetscCall(DSCreate(PETSC_COMM_SELF, &schur->form));
  PetscCall(DSSetType(schur->form, DSNHEP));
  PetscCall(DSAllocate(schur->form, size));
  PetscCall(DSSetDimensions(schur->form, size, 0, 0));
  PetscCall(DSGetSlepcSC(schur->form, &order));
  order->comparison = SlepcCompareLargestReal;
  PetscCall(DSGetArray(schur->form, DS_MAT_A, &values));
  BlockCopy(1, matrix, BlockOfArray(values, size, size));
  PetscCall(DSRestoreArray(schur->form, DS_MAT_A, &values));
  PetscCall(DSSetState(schur->form, DS_STATE_RAW));
  PetscCall(DSSolve(schur->form, schur->eigenvalues, NULL));
  PetscCall(DSVectors(schur->form, DS_MAT_X, NULL, NULL));
  PetscCall(Fetch(schur, DS_MAT_X));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SchurDestroy(Schur *schur)
{
  PetscFunctionBegin;
  PetscCall(DSDestroy(&schur->form));
  PetscCall(PetscFree2(schur->eigenvalues, schur->chosen));
  PetscCall(BlockDestroy(&schur->vectors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SchurSort(Schur *schur, PetscInt count)
{
  PetscInt sorted = count;

  PetscFunctionBegin;
  PetscCall(DSSort(schur->form, schur->eigenvalues, NULL, schur->chosen, NULL, &sorted));
  PetscCall(Fetch(schur, DS_MAT_Q));
  for (PetscInt j = 0; j < schur->size; j++) schur->chosen[j] = j >= count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SchurFactors(Schur *schur, Block matrix)
{
  PetscFunctionBegin;
  PetscCall(Fetch(schur, DS_MAT_A));
  BlockCopy(1, schur->vectors, matrix);
  PetscCall(Fetch(schur, DS_MAT_Q));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DenseEigenvalues(Block matrix, PetscScalar eigenvalues[])
{
  PetscBLASInt size = (PetscBLASInt)matrix.rows, stride = (PetscBLASInt)matrix.stride,
               length = (LAPACK_BLOCK + 2) * size, one = 1, info;
  PetscScalar *work;
  double *reals;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(length, &work, 2 * size, &reals));
  LAPACKgeev_("N", "N", &size, matrix.values, &stride, eigenvalues, NULL, &one, NULL, &one, work, &length, reals,
              &info);
  PetscCall(PetscFree2(work, reals));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no eigenvalues, with code %d", (int)info);
  PetscFunctionReturn(PETSC_SUCCESS);
}
