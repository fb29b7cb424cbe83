/* Factors a matrix on one rank, on each, or on all together. */
#include "factors.h"
#include "small_lu.h"

#define BLOCK_SIZE 32 /* of the cyclic layout: the fastest on two ranks, for about 2000 unknowns */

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

PetscErrorCode FactorsCreate(PetscObject owner, const char *name, PetscInt size, PetscMPIInt holder,
                             const PetscInt labels[], Factors *factors)
{
  PetscMPIInt rank, ranks;
  bool hasOptions;

  PetscFunctionBegin;
  *factors = (Factors){.comm = PetscObjectComm(owner), .holder = holder};
  PetscCallMPI(MPI_Comm_rank(factors->comm, &rank));
  if (holder >= 0 && holder != rank) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_size(factors->comm, &ranks));
  PetscCall(SolverHasOptions(owner, name, &hasOptions));
  if (holder == HELD_IN_PARTS && ranks > 1 && !hasOptions && PetscDefined(HAVE_SCALAPACK)) {
    PetscCall(CreatePadded(factors->comm, size, size, &factors->divided));
    PetscCall(OwnRows(factors->divided, size, size, &factors->firstRow, &factors->rows));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (size && !hasOptions && (labels || LUIsSmall(size))) {
    PetscCall(GroupedLUCreate(NULL, "peri_group_", size, labels, &factors->grouped));
    if (!FactorsHaveGroups(factors)) factors->rows = factors->grouped.blocks[0];
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SolverCreate(owner, name, &factors->solver));
  PetscCall(SolverUseOnce(factors->solver));
  PetscCall(SolverNewMatrix(factors->solver, size, &factors->rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ToScaLAPACK(Mat *matrix)
{
  PetscInt rows, columns;
  Mat converted;

  PetscFunctionBegin;
  PetscCall(MatGetLocalSize(*matrix, &rows, &columns));
  PetscCall(MatCreate(PetscObjectComm((PetscObject)*matrix), &converted));
  PetscCall(MatSetSizes(converted, rows, columns, PETSC_DECIDE, PETSC_DECIDE));
  PetscCall(MatSetType(converted, MATSCALAPACK));
#if PetscDefined(HAVE_SCALAPACK)
  PetscCall(MatScaLAPACKSetBlockSizes(converted, BLOCK_SIZE, BLOCK_SIZE));
#endif
  PetscCall(MatSetUp(converted));
  PetscCall(MatConvert(*matrix, MATSCALAPACK, MAT_REUSE_MATRIX, &converted));
  PetscCall(MatDestroy(matrix));
  *matrix = converted;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsCompute(Factors *factors)
{
  PetscFunctionBegin;
  factors->rows.values = NULL;
  if (factors->grouped.count) PetscFunctionReturn(GroupedLUFactor(&factors->grouped));
  if (factors->solver) {
    PetscCall(SolverFactor(factors->solver));
    PetscCall(KSPViewFromOptions(factors->solver, NULL, "-ksp_view"));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (!factors->divided) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ToScaLAPACK(&factors->divided));
  PetscCall(MatLUFactor(factors->divided, NULL, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsDestroy(Factors *factors)
{
  PetscFunctionBegin;
  PetscCall(KSPDestroy(&factors->solver));
  PetscCall(MatDestroy(&factors->divided));
  PetscCall(GroupedLUDestroy(&factors->grouped));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* KSPMatSolve() wants dense loads and divided factors want ScaLAPACK's, so those are applied without a KSP. */
PetscErrorCode FactorsSolve(const Factors *factors, Block loads)
{
  Mat given, solution, dense;
  PetscInt first;
  Block own;

  PetscFunctionBegin;
  if (factors->grouped.count) PetscFunctionReturn(GroupedLUSolve(&factors->grouped, loads));
  if (factors->solver) PetscFunctionReturn(SolverApply(factors->solver, loads));
  if (!factors->divided) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CreatePadded(factors->comm, loads.rows, loads.columns, &given));
  PetscCall(OwnRows(given, loads.rows, loads.columns, &first, &own));
  BlockCopy(1, BlockRows(loads, first, own.rows), own);
  PetscCall(ToScaLAPACK(&given));
  PetscCall(MatDuplicate(given, MAT_DO_NOT_COPY_VALUES, &solution));
  PetscCall(MatMatSolve(factors->divided, given, solution));
  PetscCall(MatDestroy(&given));
  PetscCall(MatConvert(solution, MATDENSE, MAT_INITIAL_MATRIX, &dense));
  PetscCall(MatDestroy(&solution));
  PetscCall(OwnRows(dense, loads.rows, loads.columns, &first, &own));
  BlockZero(loads);
  BlockCopy(1, own, BlockRows(loads, first, own.rows));
  PetscCall(MatDestroy(&dense));
  PetscCall(BlockSumOverRanks(factors->comm, loads));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FactorsShare(const Factors *factors, Block solutions)
{
  return factors->holder < 0 ? PETSC_SUCCESS : BlockBroadcast(factors->comm, factors->holder, solutions);
}
