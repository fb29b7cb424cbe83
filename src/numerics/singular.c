/* Calls LAPACK's gesvd. */
#include "singular.h"
#include <petscblaslapack.h>

PetscErrorCode SingularCreate(Block matrix, Singular *singular)
{
  PetscBLASInt rows = (PetscBLASInt)matrix.rows, columns = (PetscBLASInt)matrix.columns,
               stride = (PetscBLASInt)matrix.stride, count = PetscMin(rows, columns),
               room = LAPACK_BLOCK * (rows + columns), info;
  Owned(BlockDestroy) Block work = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(rows, count, &singular->left));
  PetscCall(BlockCreate(count, columns, &singular->adjoint));
  PetscCall(BlockCreate(room, 1, &work));
  PetscCall(PetscMalloc1(6 * count, &singular->values)); /* all but the first `count` are work space */
  LAPACKgesvd_("S", "S", &rows, &columns, matrix.values, &stride, singular->values, singular->left.values, &rows,
               singular->adjoint.values, &count, work.values, &room, singular->values + count, &info);
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no singular values, with code %d", (int)info);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SingularDestroy(Singular *singular)
{
  PetscFunctionBegin;
  PetscCall(BlockDestroy(&singular->left));
  PetscCall(BlockDestroy(&singular->adjoint));
  PetscCall(PetscFree(singular->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PseudoInverse(Block matrix, Block inverse, double *condition)
{
  Owned(BlockDestroy) Block adjoint = {0};
  Owned(SingularDestroy) Singular singular = {.values = NULL};

  PetscFunctionBegin;
  PetscCall(BlockAdjoint(matrix, &adjoint));
  PetscCall(SingularCreate(adjoint, &singular));
  for (PetscInt j = 0; j < singular.left.columns; j++)
    BlockCopy(1 / singular.values[j], BlockColumns(singular.left, j, 1), BlockColumns(singular.left, j, 1));

  PetscCall(BlockMultiply(1, singular.left, singular.adjoint, 0, inverse));
  Give(condition, singular.values[0] / singular.values[singular.left.columns - 1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
