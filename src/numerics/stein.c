/* Substitution, column by column. */
#include "stein.h"

/* The i-th index in the order of the substitution. */
static PetscInt InTurn(const Triangle *matrix, bool transposed, PetscInt i)
{
  return transposed ? matrix->size - 1 - i : i;
}

/* The indices that act on this one run from range[0] up to range[1]. */
static void Earlier(const Triangle *matrix, bool transposed, PetscInt i, PetscInt range[2])
{
  const PetscInt rank = matrix->leading.rows;

  range[0] = transposed ? i + 1 : 0;
  range[1] = i >= rank ? 0 : transposed ? rank : i;
}

static PetscScalar Entry(const Triangle *matrix, bool transposed, PetscInt earlier, PetscInt i)
{
  return transposed ? At(matrix->leading, i, earlier) : At(matrix->leading, earlier, i);
}

/* Solves y - A^T (z + b y) = k. The column holds k, and `sums` holds z and then z + b y. */
static void SolveColumn(const Triangle *A, bool transposed, PetscScalar b, PetscScalar sums[], PetscScalar column[])
{
  PetscInt range[2];

  for (PetscInt turn = 0; turn < A->size; turn++) {
    const PetscInt i = InTurn(A, transposed, turn);
    PetscScalar load = column[i] + A->diagonal[i] * sums[i];

    Earlier(A, transposed, i, range);
    for (PetscInt q = range[0]; q < range[1]; q++) load += Entry(A, transposed, q, i) * sums[q];
    column[i] = load == 0 ? 0 : load / (1 - A->diagonal[i] * b);
    sums[i] += b * column[i];
  }
}

PetscErrorCode SteinSolve(const Triangle *A, const Triangle *B, bool transposed, Block K)
{
  Owned(BlockDestroy) Block sums = {0};
  PetscInt range[2];

  PetscFunctionBegin;
  PetscCall(BlockCreate(A->size, 1, &sums));
  for (PetscInt turn = 0; turn < B->size; turn++) {
    const PetscInt j = InTurn(B, transposed, turn);

    BlockZero(sums);
    Earlier(B, transposed, j, range);
    for (PetscInt q = range[0]; q < range[1]; q++) BlockAdd(Entry(B, transposed, q, j), BlockColumns(K, q, 1), sums);
    SolveColumn(A, transposed, B->diagonal[j], sums.values, &At(K, 0, j));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
