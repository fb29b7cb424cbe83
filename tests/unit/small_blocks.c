#include "harness.h"
#include "numerics/grouped.h"

static PetscErrorCode CreateRandom(PetscInt rows, PetscInt columns, Block *block)
{
  PetscCall(BlockCreate(rows, columns, block));
  for (PetscInt i = 0; i < rows * columns; i++) block->values[i] = CMPLX(TestRandom(-1, 1), TestRandom(-1, 1));
  return PETSC_SUCCESS;
}

/* The product goes into the middle of a larger block, whose rim must stay as it was. */
static PetscErrorCode ExpectProduct(PetscInt rows, PetscInt inner, PetscInt columns, PetscScalar keep)
{
  const PetscScalar factor = 0.3 - 2 * I;
  Block left, right, whole, expected;

  PetscCall(CreateRandom(rows, inner, &left));
  PetscCall(CreateRandom(inner, columns, &right));
  PetscCall(CreateRandom(rows + 2, columns + 2, &whole));
  PetscCall(BlockDuplicate(whole, &expected));
  for (PetscInt j = 0; j < columns; j++)
    for (PetscInt i = 0; i < rows; i++) {
      At(expected, i + 1, j + 1) *= keep;
      for (PetscInt k = 0; k < inner; k++) At(expected, i + 1, j + 1) += factor * At(left, i, k) * At(right, k, j);
      if (keep == 0) At(whole, i + 1, j + 1) = NAN;
    }
  PetscCall(BlockMultiply(factor, left, right, keep, BlockPart(whole, 1, rows, 1, columns)));
  BlockAdd(-1, expected, whole);
  ExpectBelow(BlockNorm(whole), 1e-15 * BlockNorm(expected));
  Block *const blocks[] = {&left, &right, &whole, &expected};
  for (PetscInt i = 0; i < LENGTH(blocks); i++) PetscCall(BlockDestroy(blocks[i]));
  return PETSC_SUCCESS;
}

static PetscErrorCode ProductsOfEveryShape(void)
{
  for (PetscInt rows = 1; rows < 27; rows++)
    for (PetscInt columns = 1; columns < 10; columns++)
      PetscCall(ExpectProduct(rows, (rows + columns) % 7, columns, columns % 2 ? 0 : 1 + I));
  PetscCall(ExpectProduct(101, 300, 5, 1 + I)); /* in several parts each way */
  return PETSC_SUCCESS;
}

/* The diagonal is 0, so the rows must be swapped. */
static PetscErrorCode ExpectSolution(PetscInt size)
{
  Block matrix, loads, solutions;
  GroupedLU factors = {0};

  PetscCall(CreateRandom(size, size, &matrix));
  for (PetscInt i = 0; i < size && size > 1; i++) At(matrix, i, i) = 0;
  PetscCall(CreateRandom(size, 5, &loads));
  PetscCall(BlockDuplicate(loads, &solutions));
  PetscCall(GroupedLUCreate(NULL, "test_", size, NULL, &factors));
  PetscCall(GroupedLUAdd(&factors, NULL, NULL, matrix));
  PetscCall(GroupedLUFactor(&factors));
  PetscCall(GroupedLUSolve(&factors, solutions));
  PetscCall(BlockMultiply(-1, matrix, solutions, 1, loads));
  ExpectBelow(BlockNorm(loads), 2e-15 * BlockNorm(matrix) * BlockNorm(solutions));
  PetscCall(GroupedLUDestroy(&factors));
  Block *const blocks[] = {&matrix, &loads, &solutions};
  for (PetscInt i = 0; i < LENGTH(blocks); i++) PetscCall(BlockDestroy(blocks[i]));
  return PETSC_SUCCESS;
}

static PetscErrorCode FactorsOfEverySize(void)
{
  for (PetscInt size = 1; size < 500; size += 1 + size / 8 + size / 50 * 30) PetscCall(ExpectSolution(size));
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(ProductsOfEveryShape), TEST_CASE(FactorsOfEverySize))
