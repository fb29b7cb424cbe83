/* The spectral method on a long cell, whose pencil is small.

   After a few doublings N01 = U0 V0 and N10 = U1 V1 have low rank. Let f_j be the flux on wall j between such cells,
   x_j = V1 f_j, y_j = V0 f_j, and C_ab = V_a (N00 + N11)^-1 U_b. Continuity of u on wall j gives
     x_j = C11 x_(j-1) + C10 y_(j+1),
     y_j = C01 x_(j-1) + C00 y_(j+1).
   That is a pencil for z = (x_(j-1), y_j), whose eigenvalue Lambda is lambda^periods. Then
     N+ = N00 - U0 Z V1, where the right-going modes have y = Z x;
     N- = N11 - U1 Z V0, where the left-going ones have x = Z y.

   A long cell may be near a resonance of a guided wave, which costs digits. If the Riccati residual then passes the
   allowed error, the result is dropped. */
#include "condensed.h"
#include "bloch.h"
#include "doubling.h"
#include "numerics/schur.h"
#include "riccati.h"

#define MOST_DOUBLINGS 8  /* a longer cell multiplies the errors of the guided waves' phases. Empirical */
#define SMALL_PENCIL 0.45 /* its size over the wall's, at which another doubling saves less than it costs */
#define LEAST_WALL 60     /* below which the whole Schur form is as fast */
#define SHIFT_ANGLE 1.1   /* of the shift on the unit circle, away from the band edges at 0 and pi */
#define CLEAR_DECAY 10    /* |ln |Lambda|| over the long cell, beyond which the modulus alone gives the direction */

/* The most of the march's bound on ln |Lambda|, beyond which a growing mode is lost in the low ranks. Empirical. */
#define MOST_GROWTH 30

/* Index 0 belongs to N01 and y, and index 1 to N10 and x. `first` is where each starts in z. */
typedef struct {
  PeriMarch march;
  Doubling cell;
  PetscInt periods, ranks[2], first[2];
  Block solved; /* (N00 + N11)^-1 [U1 U0] */
  Schur schur;
} Condensed;

/* Doubles the cell until its ranks add up to less than SMALL_PENCIL times the size of the wall. */
static PetscErrorCode Lengthen(Condensed *state, bool *thin)
{
  const LowRank *products = state->cell.thin;

  PetscFunctionBegin;
  for (state->periods = 1;; state->periods *= 2) {
    PetscCall(DoublingPrepare(state->march, state->periods == 1, &state->cell));
    *thin = products[0].left.values && products[0].left.columns && products[1].left.columns;
    if (state->periods == 1 << MOST_DOUBLINGS || 2 * state->periods * state->march->mostGrowth > MOST_GROWTH ||
        (*thin && products[0].left.columns + products[1].left.columns < SMALL_PENCIL * state->march->size))
      break;
    PetscCall(DoublingStep(state->march, &state->cell));
  }
  for (PetscInt i = 0; i < 2; i++) state->ranks[i] = products[i].left.columns;
  state->first[0] = state->ranks[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The pencil is Lambda B z = A z, with B = [1 -C10; 0 C00] and A = [C11 0; -C01 1]. This decomposes (A - shift B)^-1
   B. */
static PetscErrorCode Decompose(Condensed *state, PetscScalar shift)
{
  const PetscInt size = state->ranks[0] + state->ranks[1], *ranks = state->ranks, *first = state->first;
  KSP solver = state->march->solver;
  Owned(BlockDestroy) Block B = {0};
  Block A;

  PetscFunctionBegin;
  PetscCall(BlockCreate(state->march->size, size, &state->solved));
  for (PetscInt i = 0; i < 2; i++)
    BlockCopy(1, state->cell.thin[i].left, BlockColumns(state->solved, first[i], ranks[i]));
  PetscCall(SolverApply(solver, state->solved));
  PetscCall(SolverNewMatrix(solver, size, &A));
  PetscCall(BlockCreate(size, size, &B));
  for (PetscInt a = 0; a < 2; a++)
    for (PetscInt b = 0; b < 2; b++)
      PetscCall(BlockMultiply(a == b ? 1 : -1, state->cell.thin[a].right,
                              BlockColumns(state->solved, first[b], ranks[b]), 0,
                              BlockPart(b ? A : B, first[a], ranks[a], first[b], ranks[b])));
  for (PetscInt i = 0; i < size; i++) At(i < ranks[1] ? B : A, i, i) = 1;
  BlockAdd(-shift, B, A);
  PetscCall(SolverFactor(solver));
  PetscCall(SolverApply(solver, B));
  PetscCall(SchurCreate(B, &state->schur));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* f = (N00 + N11)^-1 (U1 x + Lambda U0 y), and u = -N00 f + Lambda U0 y. Overwrites the eigenvector. */
static PetscErrorCode FindHeading(const Condensed *state, PetscScalar factor, Block vector, Heading *heading)
{
  const double growth = log(Modulus(factor)) / state->periods;
  const Block y = BlockRows(vector, state->first[0], state->ranks[0]);
  Block wall;

  PetscFunctionBegin;
  *heading = (Heading){.growth = growth};
  if (!MarchIsNearCircle(state->march, growth) || fabs(log(Modulus(factor))) > CLEAR_DECAY)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(state->march->size, 2, &wall));
  const Block flux = BlockColumns(wall, 0, 1), value = BlockColumns(wall, 1, 1);
  BlockCopy(factor, y, y);
  PetscCall(BlockMultiply(1, state->solved, vector, 0, flux));
  PetscCall(BlockMultiply(1, state->cell.thin[0].left, y, 0, value));
  PetscCall(BlockMultiply(-1, state->cell.own[0], flux, 1, value));
  *heading = MarchHeading(state->march, growth, flux, value);
  PetscCall(BlockDestroy(&wall));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Marks the right-going modes in the Schur form, counts them, and finds the radii of R+ and R- for one period. */
static PetscErrorCode Choose(Condensed *state, PetscScalar shift, PetscInt *count)
{
  MarchSide *sides = state->march->sides;
  Schur *schur = &state->schur;
  Owned(FreeArray) Heading *headings = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(schur->size, &headings));
  for (PetscInt j = 0; j < schur->size; j++)
    PetscCall(FindHeading(state, UnshiftEigenvalue(shift, schur->eigenvalues[j]), BlockColumns(schur->vectors, j, 1),
                          &headings[j]));
  MarchPairModes(state->march, schur->size, headings);
  sides[PERI_LEFT].radius = sides[PERI_RIGHT].radius = 0;
  for (PetscInt j = 0; j < schur->size; j++) {
    const PetscScalar factor = UnshiftEigenvalue(shift, schur->eigenvalues[j]);
    const bool right = HeadsRight(headings[j]);

    schur->chosen[j] = right;
    *count += right;
    sides[right].radius = fmax(sides[right].radius, pow(Modulus(factor), (right ? 1.0 : -1.0) / state->periods));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the side's modes to the front of the Schur form, finds Z from their vectors, and with it N+ or N-. */
static PetscErrorCode BuildLateral(Condensed *state, PeriSide side)
{
  PeriMarch march = state->march;
  const PetscInt near = state->ranks[side], far = state->ranks[1 - side];
  Block matrix, coefficients, lateral, product;

  PetscFunctionBegin;
  PetscCall(SchurSort(&state->schur, near));
  PetscCall(SolverSetMatrix(march->solver, BlockPart(state->schur.vectors, state->first[side], near, 0, near)));
  PetscCall(BlockDuplicate(state->cell.thin[side].right, &coefficients));
  PetscCall(SolverApply(march->solver, coefficients));
  matrix = BlockPart(state->schur.vectors, state->first[1 - side], far, 0, near);
  PetscCall(BlockCreate(far, march->size, &product));
  PetscCall(BlockMultiply(1, matrix, coefficients, 0, product));
  PetscCall(BlockToMat(state->cell.own[1 - side], &march->sides[side].lateral));
  PetscCall(BlockOfMat(march->sides[side].lateral, &lateral));
  PetscCall(BlockMultiply(-1, state->cell.thin[1 - side].left, product, 1, lateral));
  PetscCall(BlockDestroy(&coefficients));
  PetscCall(BlockDestroy(&product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Attempt(Condensed *state, bool *done)
{
  const PetscScalar shift = cexp(SHIFT_ANGLE * I);
  PeriMarch march = state->march;
  PetscInt count = 0;
  Block marching;
  bool thin = false;

  PetscFunctionBegin;
  PetscCall(Lengthen(state, &thin));
  if (!thin) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Decompose(state, shift));
  PetscCall(Choose(state, shift, &count));
  if (count != state->ranks[PERI_RIGHT]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BuildLateral(state, PERI_RIGHT));
  PetscCall(BuildLateral(state, PERI_LEFT));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(MarchCompleteSide(march, (PeriSide)side));
    PetscCall(PetscInfo(NULL, "%d periods, rank %d of %d, residual %g\n", (int)state->periods, (int)state->ranks[side],
                        (int)march->size, march->sides[side].residual));
    if (!(march->sides[side].residual < march->allowedError)) PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BlockOfMat(march->sides[PERI_RIGHT].marching, &marching));
  PetscCall(MarchFindEigenvalues(march, marching));
  *done = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchCondensed(PeriMarch march, bool *done)
{
  Condensed state = {.march = march};

  PetscFunctionBegin;
  *done = false;
  if (march->size < LEAST_WALL || march->inexact) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DoublingCreate(march, &state.cell));
  const PetscErrorCode outcome = Attempt(&state, done);
  PetscCall(BlockDestroy(&state.solved));
  PetscCall(SchurDestroy(&state.schur));
  PetscCall(DoublingDestroy(&state.cell));
  if (!*done) PetscCall(MarchForgetResults(march));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
