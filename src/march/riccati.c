/* A side's marching operator, and its residual in the Riccati equation. */
#include "riccati.h"

/* On the right, the residual is |N10 - (N00 + N11 - N01 R) R|/|N00 + N11|. */
PetscErrorCode MarchFromLateral(PeriMarch march, PeriSide side, Block lateral, Block marching, double *residual)
{
  const Block inward = march->blocks[side][1 - side], outward = march->blocks[1 - side][side];
  Owned(BlockDestroy) Block work = {0};
  Block remainder;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(lateral, &work));
  BlockAdd(1, march->blocks[side][side], work);
  PetscCall(SolverSetMatrix(march->solver, work));
  BlockCopy(1, inward, marching);
  PetscCall(SolverApply(march->solver, marching));
  BlockCopy(1, march->blocks[0][0], work);
  BlockAdd(1, march->blocks[1][1], work);
  const double scale = BlockNorm(work);
  PetscCall(BlockMultiply(-1, outward, marching, 1, work));
  PetscCall(BlockDuplicate(inward, &remainder));
  PetscCall(BlockMultiply(-1, work, marching, 1, remainder));
  *residual = BlockNorm(remainder) / scale;
  PetscCall(BlockDestroy(&remainder));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchCompleteSide(PeriMarch march, PeriSide side)
{
  MarchSide *result = &march->sides[side];
  Block lateral, marching;

  PetscFunctionBegin;
  PetscCall(BlockOfMat(result->lateral, &lateral));
  PetscCall(BlockCreateInMat(march->size, march->size, &marching, &result->marching));
  PetscCall(MarchFromLateral(march, side, lateral, marching, &result->residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}
