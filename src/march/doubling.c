/* Recursive doubling: each step joins two equal cells into one, until N01 and N10, which couple its walls, vanish.

   With A = (N00 + N11)^-1 N10 and B = (N00 + N11)^-1 N01, a step is
     N00 -= N01 A,   N11 -= N10 B,   N01 <- N01 B,   N10 <- N10 A,
   and N00 tends to N+, N11 to N-, A to the matching power of R+, and B to that of R-. Few modes cross a long cell, so
   after the first steps N01 and N10 are kept as products U V of low rank, here called thin. */
#include "doubling.h"
#include "numerics/patch.h"
#include "riccati.h"

#define UNCOUPLED 1e-10 /* |A| |B| at which to stop: the next step would change N+- by its square */
#define THIN 0.55       /* the share of full rank below which thin products are faster */

static PetscErrorCode FullStep(KSP solver, Doubling *state)
{
  const Patch cell = {.portCount = 2,
                      .signs = {-1, 1},
                      .response = {{state->own[0], state->cross[0]}, {state->cross[1], state->own[1]}}};
  Owned(PatchDestroy) Patch pair = {0};

  PetscFunctionBegin;
  PetscCall(PatchJoin(solver, &cell, 1, &cell, 0, &pair));
  state->coupling = BlockNorm(pair.toJoint[0]) * BlockNorm(pair.toJoint[1]); /* A and B */
  for (PetscInt i = 0; i < 2; i++) {
    BlockCopy(1, pair.response[i][i], state->own[i]);
    BlockCopy(1, pair.response[i][1 - i], state->cross[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With cross[i] = U_i V_i, everything follows from the small matrices V_i (N00 + N11)^-1 U_j. */
static PetscErrorCode ThinStep(KSP solver, Doubling *state)
{
  LowRank *thin = state->thin;
  const PetscInt n = state->own[0].rows, ranks[2] = {thin[0].left.columns, thin[1].left.columns};
  const PetscInt first[2] = {0, ranks[0]};
  Block solved, small[2], update;

  PetscFunctionBegin;
  PetscCall(BlockCreate(n, ranks[0] + ranks[1], &solved));
  for (PetscInt i = 0; i < 2; i++) BlockCopy(1, thin[i].left, BlockColumns(solved, first[i], ranks[i]));
  PetscCall(SolverApply(solver, solved));
  state->coupling = 1;
  PetscCall(PetscInfo(NULL, "ranks %d and %d of %d\n", (int)ranks[0], (int)ranks[1], (int)n));
  for (PetscInt i = 0; i < 2; i++) {
    state->coupling *= ranks[i] ? BlockNorm(BlockColumns(solved, first[i], 1)) * BlockNorm(thin[i].right) : 0;
    PetscCall(BlockCreate(ranks[i], solved.columns, &small[i]));
    PetscCall(BlockMultiply(1, thin[i].right, solved, 0, small[i]));
    PetscCall(BlockCreate(ranks[i], n, &update));
    PetscCall(BlockMultiply(1, BlockColumns(small[i], first[1 - i], ranks[1 - i]), thin[1 - i].right, 0, update));
    PetscCall(BlockMultiply(-1, thin[i].left, update, 1, state->own[i]));
    PetscCall(BlockDestroy(&update));
  }
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(LowRankInsert(&thin[i], BlockColumns(small[i], first[i], ranks[i]), state->roundingGrowth));
    PetscCall(BlockDestroy(&small[i]));
  }
  PetscCall(BlockDestroy(&solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DoublingPrepare(PeriMarch march, bool first, Doubling *state)
{
  const PetscInt n = march->size;

  PetscFunctionBegin;
  if (!first && !state->thin[0].left.values) {
    PetscCall(LowRankCreate(state->cross[0], state->roundingGrowth, (PetscInt)(THIN * n), &state->thin[0]));
    if (state->thin[0].left.values)
      PetscCall(LowRankCreate(state->cross[1], state->roundingGrowth, n, &state->thin[1]));
  }
  if (state->thin[0].left.values) PetscCall(PatchFactorJoint(march->solver, state->own[0], state->own[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DoublingStep(PeriMarch march, Doubling *state)
{
  return state->thin[0].left.values ? ThinStep(march->solver, state) : FullStep(march->solver, state);
}

static PetscErrorCode Monitor(PeriMarch march, Block lateral)
{
  Owned(BlockDestroy) Block marching = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(march->size, march->size, &marching));
  PetscCall(MarchFromLateral(march, PERI_RIGHT, lateral, marching, &march->history[march->steps]));
  PetscCall(PetscPrintf(PetscObjectComm((PetscObject)march), "%3d doubling: Riccati residual %.6e\n", (int)march->steps,
                        march->history[march->steps]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps A and B, which are R+ and R- to the power 2^steps. The solver still holds the last step's N00 + N11, which
   another step would hardly change. */
static PetscErrorCode KeepPowers(PeriMarch march, Doubling *state)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const LowRank thin = state->thin[side];
    Block *power = &march->sides[side].power, solved;

    PetscCall(BlockDestroy(power));
    PetscCall(BlockDuplicate(state->cross[side], power));
    if (!thin.left.values) {
      PetscCall(SolverApply(march->solver, *power));
      continue;
    }
    PetscCall(BlockDuplicate(thin.left, &solved));
    PetscCall(SolverApply(march->solver, solved));
    PetscCall(BlockMultiply(1, solved, thin.right, 0, *power));
    PetscCall(BlockDestroy(&solved));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Iterate(PeriMarch march, Doubling *state)
{
  const bool fixed = march->fixedSteps != PETSC_DECIDE;

  PetscFunctionBegin;
  if (march->monitor) PetscCall(Monitor(march, state->own[0]));
  while (fixed ? march->steps < march->fixedSteps : state->coupling > UNCOUPLED) {
    const bool changes = state->coupling > UNCOUPLED; /* later steps, if any are asked for, change no digit */

    if (changes) PetscCall(DoublingPrepare(march, !march->steps, state));
    if (changes) PetscCall(DoublingStep(march, state));
    march->steps++;
    PetscCheck((fixed || march->steps < MOST_STEPS) && isfinite(state->coupling), PETSC_COMM_SELF,
               PETSC_ERR_NOT_CONVERGED, "doubling does not converge, so the marching operators do not contract: %s",
               march->advice);
    if (changes && (state->coupling <= UNCOUPLED || march->steps == march->fixedSteps))
      PetscCall(KeepPowers(march, state));
    if (march->monitor) PetscCall(Monitor(march, state->own[0]));
  }
  for (PetscInt side = 0; side < 2; side++) PetscCall(BlockToMat(state->own[1 - side], &march->sides[side].lateral));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DoublingCreate(PeriMarch march, Doubling *state)
{
  PetscFunctionBegin;
  *state = (Doubling){.coupling = 1, .roundingGrowth = march->allowedError > 0 ? 1 : 0};
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(BlockDuplicate(march->blocks[i][i], &state->own[i]));
    PetscCall(BlockDuplicate(march->blocks[i][1 - i], &state->cross[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DoublingDestroy(Doubling *state)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(BlockDestroy(&state->own[i]));
    PetscCall(BlockDestroy(&state->cross[i]));
    PetscCall(LowRankDestroy(&state->thin[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(PeriMarch march)
{
  Doubling state;

  PetscFunctionBegin;
  PetscCall(DoublingCreate(march, &state));
  const PetscErrorCode outcome = Iterate(march, &state);
  PetscCall(DoublingDestroy(&state));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

const MarchMethod MarchDoubling = {PERIMARCHDOUBLING, false, Solve};
