#include "factors.h"

/* This rank's part of the top left of a dense matrix. */
static PetscErrorCode OwnRows(Mat matrix, PetscInt rows, PetscInt columns, PetscInt *first, Block *own)
{
  Mat local;

  PetscFunctionBegin;
  PetscCall(MatGetOwnershipRange(matrix, first, NULL));
  PetscCall(MatDenseGetLocalMatrix(matrix, &local));
  PetscCall(BlockOfMat(local, own));
  *first = PetscMin(*first, rows);
  own->rows = PetscMin(own->rows, rows - *first);
  own->columns = columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc hands a matrix to ScaLAPACK only if every rank has an equal share, so it is padded with the identity. */
static PetscErrorCode CreatePadded(MPI_Comm comm, PetscInt rows, PetscInt columns, Mat *matrix)
{
  PetscInt first, last;
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(MatCreateDense(comm, (rows + ranks - 1) / ranks, (columns + ranks - 1) / ranks, PETSC_DECIDE, PETSC_DECIDE,
                           NULL, matrix));
  PetscCall(MatGetOwnershipRange(*matrix, &first, &last));
  for (PetscInt i = PetscMax(first, rows); i < last && rows == columns; i++)
    PetscCall(MatSetValue(*matrix, i, i, 1, INSERT_VALUES));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsCreate(PetscObject owner, const char *name, PetscInt size, bool divide, Factors *factors)
{
  PetscMPIInt ranks;

  PetscFunctionBegin;
  *factors = (Factors){.comm = PetscObjectComm(owner)};
  PetscCallMPI(MPI_Comm_size(factors->comm, &ranks));
  if (divide && ranks > 1 && PetscDefined(HAVE_SCALAPACK)) {
    PetscCall(CreatePadded(factors->comm, size, size, &factors->divided));
    PetscCall(OwnRows(factors->divided, size, size, &factors->firstRow, &factors->rows));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SolverCreate(owner, name, &factors->solver));
  PetscCall(SolverUseOnce(factors->solver));
  PetscCall(SolverNewMatrix(factors->solver, size, &factors->rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Convert(MatType type, Mat *matrix)
{
  Mat converted;

  PetscFunctionBegin;
  PetscCall(MatConvert(*matrix, type, MAT_INITIAL_MATRIX, &converted));
  PetscCall(MatDestroy(matrix));
  *matrix = converted;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsCompute(Factors *factors)
{
  PetscFunctionBegin;
  factors->rows.values = NULL;
  if (factors->solver) {
    PetscCall(SolverFactor(factors->solver));
    PetscCall(KSPViewFromOptions(factors->solver, NULL, "-ksp_view"));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Convert(MATSCALAPACK, &factors->divided));
  PetscCall(MatLUFactor(factors->divided, NULL, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsDestroy(Factors *factors)
{
  PetscFunctionBegin;
  PetscCall(KSPDestroy(&factors->solver));
  PetscCall(MatDestroy(&factors->divided));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* KSPMatSolve() wants dense right-hand sides and the factors want ScaLAPACK's, so this goes to the factors directly. */
PetscErrorCode FactorsSolve(const Factors *factors, Block sides)
{
  Mat given, solution;
  PetscInt first;
  Block own;

  PetscFunctionBegin;
  if (factors->solver) PetscFunctionReturn(SolverApply(factors->solver, sides));
  PetscCall(CreatePadded(factors->comm, sides.rows, sides.columns, &given));
  PetscCall(OwnRows(given, sides.rows, sides.columns, &first, &own));
  BlockCopy(1, BlockRows(sides, first, own.rows), own);
  PetscCall(Convert(MATSCALAPACK, &given));
  PetscCall(MatDuplicate(given, MAT_DO_NOT_COPY_VALUES, &solution));
  PetscCall(MatMatSolve(factors->divided, given, solution));
  PetscCall(MatDestroy(&given));
  PetscCall(Convert(MATDENSE, &solution));
  PetscCall(OwnRows(solution, sides.rows, sides.columns, &first, &own));
  BlockZero(sides);
  BlockCopy(1, own, BlockRows(sides, first, own.rows));
  PetscCall(MatDestroy(&solution));
  PetscCall(BlockSumOverRanks(factors->comm, sides));
  PetscFunctionReturn(PETSC_SUCCESS);
}
