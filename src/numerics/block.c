/* Storage and arithmetic of dense blocks. */
#include "block.h"
#include "base/pages.h"
#include "small_product.h"
#include <petscblaslapack.h>

#define SPARE_ENTRIES 4 /* after the last column, so that even an empty block has storage */

PetscErrorCode BlockCreate(PetscInt rows, PetscInt columns, Block *block)
{
  /* The spare column and entries are for OpenBLAS, whose zgemv reads past the end of its matrix. */
  const size_t count = (size_t)rows * (size_t)(columns + 1) + SPARE_ENTRIES;
  PetscScalar *values;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &values));
  AdviseHugePages(values, count * sizeof *values);
  PetscCall(PetscArrayzero(values, count));
  *block = BlockOfArray(values, rows, columns);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockDuplicate(Block from, Block *block)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(from.rows, from.columns, block));
  BlockCopy(1, from, *block);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockAdjoint(Block from, Block *block)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(from.columns, from.rows, block));
  for (PetscInt j = 0; j < from.columns; j++)
    for (PetscInt i = 0; i < from.rows; i++) At(*block, j, i) = conj(At(from, i, j));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockDestroy(Block *block)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(block->values));
  *block = (Block){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BlockZero(Block block)
{
  for (PetscInt j = 0; j < block.columns; j++) memset(&At(block, 0, j), 0, sizeof(PetscScalar) * block.rows);
}

VECTORISED void BlockCopy(PetscScalar factor, Block from, Block to)
{
  for (PetscInt j = 0; j < from.columns; j++)
#pragma omp simd
    for (PetscInt i = 0; i < from.rows; i++) At(to, i, j) = factor * At(from, i, j);
}

VECTORISED void BlockAdd(PetscScalar factor, Block from, Block to)
{
  for (PetscInt j = 0; j < from.columns; j++)
#pragma omp simd
    for (PetscInt i = 0; i < from.rows; i++) At(to, i, j) += factor * At(from, i, j);
}

void BlockTranspose(Block square)
{
  for (PetscInt j = 0; j < square.columns; j++)
    for (PetscInt i = 0; i < j; i++) {
      const PetscScalar upper = At(square, i, j);

      At(square, i, j) = At(square, j, i);
      At(square, j, i) = upper;
    }
}

double BlockNorm(Block block)
{
  double sum = 0;

  for (PetscInt j = 0; j < block.columns; j++)
    for (PetscInt i = 0; i < block.rows; i++) sum += Square(creal(At(block, i, j))) + Square(cimag(At(block, i, j)));
  return sqrt(sum);
}

void BlockGather(Block whole, const PetscInt rows[], Block part)
{
  for (PetscInt j = 0; j < part.columns; j++)
    for (PetscInt i = 0; i < part.rows; i++) At(part, i, j) = At(whole, rows[i], j);
}

void BlockScatter(Block part, const PetscInt rows[], Block whole)
{
  for (PetscInt j = 0; j < part.columns; j++)
    for (PetscInt i = 0; i < part.rows; i++) At(whole, rows[i], j) = At(part, i, j);
}

void BlockScatterAdd(Block part, const PetscInt rows[], const PetscInt columns[], Block whole)
{
  for (PetscInt j = 0; j < part.columns; j++)
    for (PetscInt i = 0; i < part.rows; i++)
      if (rows[i] >= 0 && rows[i] < whole.rows) At(whole, rows[i], columns[j]) += At(part, i, j);
}

static PetscErrorCode Multiply(bool transposed, PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  const PetscBLASInt rows = to.rows, columns = to.columns, inner = transposed ? left.rows : left.columns;
  const PetscBLASInt strides[3] = {left.stride, right.stride, to.stride};

  PetscFunctionBegin;
  PetscCheck((transposed ? left.columns : left.rows) == rows && right.rows == inner && right.columns == columns,
             PETSC_COMM_SELF, PETSC_ERR_PLIB, "the blocks of a product do not conform");
  if (!rows || !columns) PetscFunctionReturn(PETSC_SUCCESS);
  if (!transposed && ProductIsSmall(rows, inner)) SmallProduct(factor, left, right, keep, to);
  else
    PetscCallBLAS("BLASgemm", BLASgemm_(transposed ? "T" : "N", "N", &rows, &columns, &inner, &factor, left.values,
                                        &strides[0], right.values, &strides[1], &keep, to.values, &strides[2]));
  PetscCall(PetscLogFlops(2.0 * rows * columns * inner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockMultiply(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  return Multiply(false, factor, left, right, keep, to);
}

PetscErrorCode BlockMultiplyTransposed(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to)
{
  return Multiply(true, factor, left, right, keep, to);
}

#define FEWEST_COLUMNS 4 /* a product with fewer columns takes about as long as with so many; empirical */

/* Squares the matrix only while that is cheaper than applying it twice as often. */
PetscErrorCode BlockApplyPower(Block square, PetscInt power, Block to)
{
  const bool halve = power > 1 && (double)power * PetscMax(to.columns, FEWEST_COLUMNS) > 2 * square.rows;
  Block before, squared;

  PetscFunctionBegin;
  PetscCall(BlockCreate(to.rows, to.columns, &before));
  for (PetscInt i = 0; i < (halve ? power % 2 : power); i++) {
    BlockCopy(1, to, before);
    PetscCall(BlockMultiply(1, square, before, 0, to));
  }
  PetscCall(BlockDestroy(&before));
  if (!halve) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(square.rows, square.rows, &squared));
  PetscCall(BlockMultiply(1, square, square, 0, squared));
  PetscCall(BlockApplyPower(squared, power / 2, to));
  PetscCall(BlockDestroy(&squared));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define MOST_REDUCED ((size_t)1 << 26) /* numbers in one call, since MPI counts in an int */

PetscErrorCode BlockSumOverRanks(MPI_Comm comm, Block block)
{
  const size_t count = 2 * (size_t)block.rows * (size_t)block.columns;

  PetscFunctionBegin;
  for (size_t done = 0; done < count; done += MOST_REDUCED)
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, (double *)block.values + done, (int)PetscMin(MOST_REDUCED, count - done),
                               MPI_DOUBLE, MPI_SUM, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockBroadcast(MPI_Comm comm, PetscMPIInt holder, Block block)
{
  MPI_Datatype column;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Type_contiguous((int)block.rows, MPIU_SCALAR, &column));
  PetscCallMPI(MPI_Type_commit(&column));
  PetscCallMPI(MPI_Bcast(block.values, (int)block.columns, column, holder, comm));
  PetscCallMPI(MPI_Type_free(&column));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockHandOut(MPI_Comm comm, PetscMPIInt holder, Block *block)
{
  PetscInt sizes[2] = {block->rows, block->columns};

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(sizes, 2, MPIU_INT, holder, comm));
  if (!block->values) PetscCall(BlockCreate(sizes[0], sizes[1], block));
  PetscCall(BlockBroadcast(comm, holder, *block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockWrap(Block block, Mat *matrix)
{
  PetscFunctionBegin;
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, block.rows, block.columns, block.values, matrix));
  PetscCall(MatDenseSetLDA(*matrix, block.stride));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockCreateInMat(PetscInt rows, PetscInt columns, Block *block, Mat *matrix)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(rows, columns, block));
  PetscCall(BlockWrap(*block, matrix));
  PetscCall(MatDenseReplaceArray(*matrix, block->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockToMat(Block block, Mat *matrix)
{
  Block copy;

  PetscFunctionBegin;
  PetscCall(BlockCreateInMat(block.rows, block.columns, &copy, matrix));
  BlockCopy(1, block, copy);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockOfMat(Mat matrix, Block *block)
{
  const PetscScalar *values;

  PetscFunctionBegin;
  PetscCall(MatGetSize(matrix, &block->rows, &block->columns));
  PetscCall(MatDenseGetLDA(matrix, &block->stride));
  PetscCall(MatDenseGetArrayRead(matrix, &values));
  block->values = (PetscScalar *)values;
  PetscCall(MatDenseRestoreArrayRead(matrix, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
