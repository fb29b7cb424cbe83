/* Recursive doubling: each step joins two equal cells into one, until its walls no longer see each other.

   With A = (N00 + N11)^-1 N10 and B = (N00 + N11)^-1 N01, a step is
     N00 -= N01 A,   N11 -= N10 B,   N01 <- N01 B,   N10 <- N10 A,
   and N00 tends to N+, N11 to N-, A to the matching power of R+, and B to that of R-. */
#include "march.h"

typedef struct {
  Block own[2];  /* N00, N11 */
  Block crosses; /* [N01; N10] */
  Block ratios;  /* [A B] */
  Block products;
} Doubling;

static PetscErrorCode Step(PeriMarch march, Doubling *state, double *coupling)
{
  const PetscInt n = march->size;
  const Block A = BlockColumns(state->ratios, 0, n), B = BlockColumns(state->ratios, n, n);
  const Block N01 = BlockRows(state->crosses, 0, n), N10 = BlockRows(state->crosses, n, n);
  Block sum;

  PetscFunctionBegin;
  PetscCall(SolverNewMatrix(march->solver, n, &sum));
  BlockCopy(1, state->own[0], sum);
  BlockAdd(1, state->own[1], sum);
  PetscCall(SolverFactor(march->solver));
  BlockCopy(1, N10, A);
  BlockCopy(1, N01, B);
  PetscCall(SolverApply(march->solver, state->ratios));
  PetscCall(BlockMultiply(1, state->crosses, state->ratios, 0, state->products));
  BlockAdd(-1, BlockPart(state->products, 0, n, 0, n), state->own[0]);
  BlockAdd(-1, BlockPart(state->products, n, n, n, n), state->own[1]);
  BlockCopy(1, BlockPart(state->products, 0, n, n, n), N01);
  BlockCopy(1, BlockPart(state->products, n, n, 0, n), N10);
  *coupling = BlockNorm(A) * BlockNorm(B);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Monitor(PeriMarch march, Block lateral)
{
  PetscViewer viewer;
  Block marching;

  PetscFunctionBegin;
  PetscCall(BlockCreate(march->size, march->size, &marching));
  PetscCall(MarchFromLateral(march, PERI_RIGHT, lateral, marching, &march->history[march->steps]));
  PetscCall(BlockDestroy(&marching));
  PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)march), &viewer));
  PetscCall(PetscViewerASCIIPrintf(viewer, "%3d doubling: Riccati residual %.6e\n", (int)march->steps,
                                   march->history[march->steps]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Iterate(PeriMarch march, Doubling *state)
{
  const PetscInt n = march->size;
  const bool fixed = march->fixedSteps != PETSC_DECIDE;
  double coupling = 1;

  PetscFunctionBegin;
  if (march->monitor) PetscCall(Monitor(march, state->own[0]));
  while (fixed ? march->steps < march->fixedSteps : coupling > 1e-10) {
    PetscCheck(march->steps < MOST_STEPS && isfinite(coupling), PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "doubling does not converge, so the marching operators do not contract: %s", march->advice);
    if (coupling > 1e-30) PetscCall(Step(march, state, &coupling)); /* past that, a step changes no digit */
    march->steps++;
    if (march->monitor) PetscCall(Monitor(march, state->own[0]));
  }
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(BlockToMat(state->own[1 - side], &march->sides[side].lateral));
    PetscCall(BlockDuplicate(BlockColumns(state->ratios, (1 - side) * n, n), &march->sides[side].power));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(PeriMarch march)
{
  const PetscInt n = march->size;
  Doubling state;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(march->blocks[0][0], &state.own[0]));
  PetscCall(BlockDuplicate(march->blocks[1][1], &state.own[1]));
  PetscCall(BlockCreate(2 * n, n, &state.crosses));
  PetscCall(BlockCreate(n, 2 * n, &state.ratios));
  PetscCall(BlockCreate(2 * n, 2 * n, &state.products));
  BlockCopy(1, march->blocks[0][1], BlockRows(state.crosses, 0, n));
  BlockCopy(1, march->blocks[1][0], BlockRows(state.crosses, n, n));
  const PetscErrorCode outcome = Iterate(march, &state);
  PetscCall(BlockDestroy(&state.own[0]));
  PetscCall(BlockDestroy(&state.own[1]));
  PetscCall(BlockDestroy(&state.crosses));
  PetscCall(BlockDestroy(&state.ratios));
  PetscCall(BlockDestroy(&state.products));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

const MarchMethod MarchDoubling = {PERIMARCHDOUBLING, Solve};
