/* Column-major views of complex matrices: the storage of a dense Mat, or a part of it. */
#pragma once
#include "base/support.h"
#include <petscmat.h>

typedef struct {
  PetscScalar *values;
  PetscInt rows, columns, stride;
} Block;

#define LAPACK_BLOCK 64 /* LAPACK's largest block size, which sets the size of its work arrays */

#define At(block, row, column) ((block).values[(size_t)(column) * (size_t)(block).stride + (size_t)(row)])

static inline Block BlockRows(Block block, PetscInt first, PetscInt count)
{
  return (Block){block.values + first, count, block.columns, block.stride};
}

static inline Block BlockColumns(Block block, PetscInt first, PetscInt count)
{
  return (Block){&At(block, 0, first), block.rows, count, block.stride};
}

/* One of `count` equal runs of columns. */
static inline Block BlockShare(Block block, PetscInt which, PetscInt count)
{
  return BlockColumns(block, which * (block.columns / count), block.columns / count);
}

/* The columns first, first + step, ... */
static inline Block BlockEveryColumn(Block block, PetscInt first, PetscInt step)
{
  return (Block){&At(block, 0, first), block.rows, (block.columns - first + step - 1) / step, step * block.stride};
}

/* One of `count` equal runs of rows. */
static inline Block BlockRowShare(Block block, PetscInt which, PetscInt count)
{
  return BlockRows(block, which * (block.rows / count), block.rows / count);
}

static inline Block BlockPart(Block block, PetscInt row, PetscInt rows, PetscInt column, PetscInt columns)
{
  return BlockRows(BlockColumns(block, column, columns), row, rows);
}

static inline Block BlockOfArray(PetscScalar *values, PetscInt rows, PetscInt columns)
{
  return (Block){values, rows, columns, PetscMax(rows, 1)};
}

/* A new block holds zeros. Only what the first three returned may be destroyed. */
PetscErrorCode BlockCreate(PetscInt rows, PetscInt columns, Block *block);
PetscErrorCode BlockDuplicate(Block from, Block *block);
PetscErrorCode BlockAdjoint(Block from, Block *block); /* a new conjugate transpose */
PetscErrorCode BlockDestroy(Block *block);

void BlockZero(Block block);
void BlockCopy(PetscScalar factor, Block from, Block to); /* to = factor from */
void BlockAdd(PetscScalar factor, Block from, Block to);  /* to += factor from */
void BlockTranspose(Block square);
double BlockNorm(Block block); /* Frobenius */

/* Row i of `part` is row rows[i] of `whole`. */
void BlockGather(Block whole, const PetscInt rows[], Block part);
void BlockScatter(Block part, const PetscInt rows[], Block whole);
/* whole(rows[i], columns[j]) += part(i, j). Rows that `whole` does not have are left out. */
void BlockScatterAdd(Block part, const PetscInt rows[], const PetscInt columns[], Block whole);

/* to = factor left right + keep to; the second transposes `left` first. */
PetscErrorCode BlockMultiply(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to);

PetscErrorCode BlockMultiplyTransposed(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to);
/* to = square^power to */
PetscErrorCode BlockApplyPower(Block square, PetscInt power, Block to);

/* Replaces each rank's block, which must have no gaps between its columns, by the sum of all. */
PetscErrorCode BlockSumOverRanks(MPI_Comm comm, Block block);
/* Replaces each rank's block, likewise without gaps, by that of the rank `holder`. */
PetscErrorCode BlockBroadcast(MPI_Comm comm, PetscMPIInt holder, Block block);
/* The same where only the holder has the block. The others get new ones. */
PetscErrorCode BlockHandOut(MPI_Comm comm, PetscMPIInt holder, Block *block);

/* A sequential Mat on the block's own storage, and one that holds a copy. */
PetscErrorCode BlockWrap(Block block, Mat *matrix);
PetscErrorCode BlockToMat(Block block, Mat *matrix);

/* A new block, which a new sequential Mat owns. */
PetscErrorCode BlockCreateInMat(PetscInt rows, PetscInt columns, Block *block, Mat *matrix);
/* The storage of a sequential dense Mat, valid while the Mat lives. */
PetscErrorCode BlockOfMat(Mat matrix, Block *block);
