/* Halves the columns again and again, so that nearly all of the work is in products. */
#include "small_lu.h"
#include "small_product.h"

#define LEAF 4 /* columns, up to which a block is not halved */

bool LUIsSmall(PetscInt size)
{
  return ProductIsSmall(size, size / 4); /* as large as the quarter that the largest product has */
}

/* About half, and whole leaves. */
static PetscInt Half(PetscInt size)
{
  return (size / 2 + LEAF - 1) / LEAF * LEAF;
}

static void SwapRows(PetscInt count, const PetscInt pivots[], Block block)
{
  for (PetscInt j = 0; j < block.columns; j++)
    for (PetscInt i = 0; i < count; i++) {
      const PetscScalar own = At(block, i, j);

      At(block, i, j) = At(block, pivots[i], j);
      At(block, pivots[i], j) = own;
    }
}

VECTORISED static void SolveLower(Block factors, Block loads)
{
  const PetscInt size = loads.rows, half = Half(size);

  if (size > LEAF) {
    const Block top = BlockRows(loads, 0, half), bottom = BlockRows(loads, half, size - half);

    SolveLower(factors, top);
    SmallProduct(-1, BlockPart(factors, half, bottom.rows, 0, half), top, 1, bottom);
    SolveLower(BlockPart(factors, half, bottom.rows, half, bottom.rows), bottom);
    return;
  }
  for (PetscInt k = 0; k < size; k++)
    for (PetscInt i = k + 1; i < size; i++) {
      const PetscScalar entry = At(factors, i, k);

      for (PetscInt j = 0; j < loads.columns; j++) At(loads, i, j) -= entry * At(loads, k, j);
    }
}

VECTORISED static void SolveUpper(Block factors, Block loads)
{
  const PetscInt size = loads.rows, half = Half(size);

  if (size > LEAF) {
    const Block top = BlockRows(loads, 0, half), bottom = BlockRows(loads, half, size - half);

    SolveUpper(BlockPart(factors, half, bottom.rows, half, bottom.rows), bottom);
    SmallProduct(-1, BlockPart(factors, 0, half, half, bottom.rows), bottom, 1, top);
    SolveUpper(factors, top);
    return;
  }
  for (PetscInt k = size - 1; k >= 0; k--)
    for (PetscInt j = 0; j < loads.columns; j++) {
      const PetscScalar solved = At(loads, k, j) *= At(factors, k, k);

      for (PetscInt i = 0; i < k; i++) At(loads, i, j) -= At(factors, i, k) * solved;
    }
}

/* Factors a few columns, and returns whether every pivot is other than 0. Sizes are |re| + |im|, as in LAPACK. */
static bool FactorLeaf(Block panel, PetscInt pivots[])
{
  for (PetscInt k = 0; k < panel.columns; k++) {
    const Block below = BlockRows(panel, k + 1, panel.rows - k - 1), column = BlockColumns(below, k, 1);
    const PetscInt rest = panel.columns - k - 1;
    double largest = -1;

    pivots[k] = k;
    for (PetscInt i = k; i < panel.rows; i++) {
      const double size = fabs(creal(At(panel, i, k))) + fabs(cimag(At(panel, i, k)));

      if (size > largest) largest = size, pivots[k] = i;
    }
    if (largest == 0) return false;
    SwapRows(1, &(PetscInt){pivots[k] - k}, BlockRows(panel, k, panel.rows - k));
    At(panel, k, k) = 1 / (At(panel, k, k) / largest) / largest; /* scaled, so that its square cannot overflow */
    SmallProduct(1, column, BlockPart(panel, k, 1, k, 1), 0, column);
    SmallProduct(-1, column, BlockPart(panel, k, 1, k + 1, rest), 1, BlockColumns(below, k + 1, rest));
  }
  return true;
}

static bool FactorPanel(Block panel, PetscInt pivots[])
{
  if (panel.columns <= LEAF) return FactorLeaf(panel, pivots);
  const PetscInt half = Half(panel.columns), rest = panel.columns - half;
  const Block lower = BlockPart(panel, half, panel.rows - half, 0, half), upper = BlockPart(panel, 0, half, half, rest),
              corner = BlockPart(panel, half, lower.rows, half, rest);

  if (!FactorPanel(BlockColumns(panel, 0, half), pivots)) return false;
  SwapRows(half, pivots, BlockColumns(panel, half, rest));
  SolveLower(panel, upper);
  SmallProduct(-1, lower, upper, 1, corner);
  if (!FactorPanel(corner, pivots + half)) return false;
  SwapRows(rest, pivots + half, lower);
  for (PetscInt i = half; i < panel.columns; i++) pivots[i] += half;
  return true;
}

PetscErrorCode SmallLUFactor(Block matrix, PetscInt pivots[])
{
  PetscFunctionBegin;
  PetscCheck(FactorPanel(matrix, pivots), PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT, "a matrix is singular");
  PetscCall(PetscLogFlops(2.0 * matrix.rows * matrix.rows * matrix.rows / 3));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SmallLUSolve(Block factors, const PetscInt pivots[], Block loads)
{
  PetscFunctionBegin;
  SwapRows(loads.rows, pivots, loads);
  SolveLower(factors, loads);
  SolveUpper(factors, loads);
  PetscCall(PetscLogFlops(2.0 * loads.rows * loads.rows * loads.columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}
