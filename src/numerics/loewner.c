/* Let V stack the samples at the even places x_i, and let W have those at the odd places y_j side by side. With z
   measured from the centre, L_ij = (V_i - W_j)/(x_i - y_j) and M_ij = (x_i V_i - y_j W_j)/(x_i - y_j), the function W
   (M - z L)^-1 V takes every sample's value. The singular vectors of M reduce it to its numerical rank. */
#include "loewner.h"
#include "schur.h"
#include "singular.h"

typedef struct {
  Block L, M, V, W;
} Pencil;

static void PencilDestroy(Pencil *pencil)
{
  Block *const blocks[] = {&pencil->L, &pencil->M, &pencil->V, &pencil->W};

  for (PetscInt i = 0; i < LENGTH(blocks); i++) (void)BlockDestroy(blocks[i]);
}

static PetscErrorCode PencilCreate(const PetscScalar places[], Block samples, Pencil *pencil)
{
  const PetscInt size = samples.rows, pairs = samples.columns / size / 2;

  PetscFunctionBegin;
  PetscCall(BlockCreate(pairs * size, pairs * size, &pencil->L));
  PetscCall(BlockCreate(pairs * size, pairs * size, &pencil->M));
  PetscCall(BlockCreate(pairs * size, size, &pencil->V));
  PetscCall(BlockCreate(size, pairs * size, &pencil->W));
  for (PetscInt i = 0; i < pairs; i++) {
    BlockCopy(1, BlockShare(samples, 2 * i, 2 * pairs), BlockRowShare(pencil->V, i, pairs));
    BlockCopy(1, BlockShare(samples, 2 * i + 1, 2 * pairs), BlockShare(pencil->W, i, pairs));
  }
  for (PetscInt i = 0; i < pairs; i++)
    for (PetscInt j = 0; j < pairs; j++) {
      const PetscScalar x = places[2 * i] - places[0], y = places[2 * j + 1] - places[0];
      const Block V = BlockRowShare(pencil->V, i, pairs), W = BlockShare(pencil->W, j, pairs);
      const Block L = BlockPart(pencil->L, i * size, size, j * size, size),
                  M = BlockPart(pencil->M, i * size, size, j * size, size);

      BlockCopy(1 / (x - y), V, L);
      BlockAdd(-1 / (x - y), W, L);
      BlockCopy(x / (x - y), V, M);
      BlockAdd(-y / (x - y), W, M);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces `block` by left block right. A factor without values is left out. */
static PetscErrorCode Transform(Block left, Block *block, Block right)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const Block one = side ? *block : left, other = side ? right : *block;
    Block product;

    if (!one.values || !other.values) continue;
    PetscCall(BlockCreate(one.rows, other.columns, &product));
    PetscCall(BlockMultiply(1, one, other, 0, product));
    PetscCall(BlockDestroy(block));
    *block = product;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the function as W (1 - z L)^-1 V. */
static PetscErrorCode Reduce(Pencil *pencil, double noise)
{
  Owned(SingularDestroy) Singular singular = {.values = NULL};
  Owned(BlockDestroy) Block rows = {0};
  Owned(BlockDestroy) Block columns = {0};
  PetscInt rank = 0;

  PetscFunctionBegin;
  PetscCall(SingularCreate(pencil->M, &singular));
  while (rank < pencil->M.rows && singular.values[rank] > noise * singular.values[0]) rank++;
  PetscCall(BlockAdjoint(BlockColumns(singular.left, 0, rank), &rows));
  PetscCall(BlockAdjoint(BlockRows(singular.adjoint, 0, rank), &columns));
  for (PetscInt i = 0; i < rank; i++) {
    BlockCopy(1 / sqrt(singular.values[i]), BlockRows(rows, i, 1), BlockRows(rows, i, 1));
    BlockCopy(1 / sqrt(singular.values[i]), BlockColumns(columns, i, 1), BlockColumns(columns, i, 1));
  }
  PetscCall(Transform(rows, &pencil->L, columns));
  PetscCall(Transform(rows, &pencil->V, (Block){0}));
  PetscCall(Transform((Block){0}, &pencil->W, columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PoleSumFit(const PetscScalar places[], Block samples, double noise, PoleSum *sum)
{
  Owned(PencilDestroy) Pencil pencil = {.L = {0}};
  Owned(SchurDestroy) Schur schur = {0};
  Owned(BlockDestroy) Block inverse = {0};

  PetscFunctionBegin;
  PetscCall(PoleSumDestroy(sum));
  sum->centre = places[0];
  PetscCall(PencilCreate(places, samples, &pencil));
  PetscCall(Reduce(&pencil, noise));
  if (!pencil.L.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SchurCreate(pencil.L, &schur));
  PetscCall(BlockCreate(schur.size, schur.size, &inverse));
  PetscCall(PseudoInverse(schur.vectors, inverse, NULL));
  PetscCall(Transform(inverse, &pencil.V, (Block){0}));
  PetscCall(Transform((Block){0}, &pencil.W, schur.vectors));
  PetscCall(BlockCreate(schur.size, 1, &sum->rates));
  BlockCopy(-1, BlockOfArray(schur.eigenvalues, schur.size, 1), sum->rates);
  PetscCall(BlockDuplicate(pencil.W, &sum->left));
  PetscCall(BlockDuplicate(pencil.V, &sum->right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PoleSumDestroy(PoleSum *sum)
{
  PetscFunctionBegin;
  PetscCall(BlockDestroy(&sum->rates));
  PetscCall(BlockDestroy(&sum->left));
  PetscCall(BlockDestroy(&sum->right));
  *sum = (PoleSum){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void PoleSumEvaluate(const PoleSum *sum, PetscScalar z, const bool omitted[], Block value)
{
  BlockZero(value);
  for (PetscInt j = 0; j < sum->rates.rows; j++) {
    const PetscScalar factor = omitted && omitted[j] ? 0 : 1 / (1 + sum->rates.values[j] * (z - sum->centre));

    for (PetscInt column = 0; column < value.columns; column++) {
      const PetscScalar scale = factor * At(sum->right, j, column);

      for (PetscInt row = 0; row < value.rows; row++) At(value, row, column) += scale * At(sum->left, row, j);
    }
  }
}
