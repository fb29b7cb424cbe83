/* The marching operators from the quadratic eigenproblem (N10 - lambda (N00 + N11) + lambda^2 N01) f = 0.

   Its linear form acts on [f; lambda f]. Shifting and inverting, theta = 1/(lambda - shift), tames the eigenvalues at
   infinity. The eigenvectors are nearly dependent, so the operators come from an ordered Schur form instead: if the
   columns of [X; Y] span the right-going modes, R+ = Y X^-1; for the left-going ones, R- = X Y^-1. */
#include "spectral.h"
#include "bloch.h"
#include "condensed.h"
#include "numerics/schur.h"

/* The shifts are exp(i (FIRST_SHIFT + j)). They spread over the upper half of the unit circle, and miss the band edges
   at 1 and -1. */
#define TRIAL_SHIFTS 4
#define FIRST_SHIFT 0.1

/* With Q the quadratic pencil and P = Q(shift)^-1 [N00 + N11 - shift N01, -N01], the matrix whose eigenvalues are theta
   is [P; shift P + [1 0]]. It is made in the wall's metric. */
static PetscErrorCode Linearise(PeriMarch march, PetscScalar shift, Block matrix)
{
  const PetscInt n = march->size;
  const Block top = BlockRows(matrix, 0, n), first = BlockColumns(top, 0, n);

  PetscFunctionBegin;
  BlockCopy(1, march->blocks[0][0], first);
  BlockAdd(1, march->blocks[1][1], first);
  BlockAdd(-shift, march->blocks[0][1], first);
  BlockCopy(-1, march->blocks[0][1], BlockColumns(top, n, n));
  PetscCall(MarchFactorPencil(march, shift));
  PetscCall(SolverApply(march->solver, top));
  for (PetscInt j = 0; j < 2 * n; j++)
    for (PetscInt i = 0; i < n; i++) At(top, i, j) *= MarchMetric(march, i) / MarchMetric(march, j % n);
  BlockCopy(shift, top, BlockRows(matrix, n, n));
  for (PetscInt i = 0; i < n; i++) At(matrix, n + i, i) += 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the shift for which the matrix has the least norm, and which so lies farthest from the spectrum. */
static PetscErrorCode LineariseBest(PeriMarch march, Block matrix, PetscScalar *shift)
{
  double least = INFINITY;

  PetscFunctionBegin;
  for (PetscInt trial = 0; trial < TRIAL_SHIFTS; trial++) {
    const PetscScalar candidate = cexp(I * (FIRST_SHIFT + trial));

    PetscCall(Linearise(march, candidate, matrix));
    if (!trial || BlockNorm(matrix) < least) *shift = candidate;
    least = fmin(least, BlockNorm(matrix));
  }
  PetscCall(Linearise(march, *shift, matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Overwrites the eigenvectors. */
static PetscErrorCode FindHeadings(PeriMarch march, PetscScalar shift, Schur *schur, Heading headings[])
{
  const PetscInt n = march->size;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 2 * n; j++) {
    const PetscScalar lambda = UnshiftEigenvalue(shift, schur->eigenvalues[j]);
    const Block flux = BlockPart(schur->vectors, 0, n, j, 1), value = BlockPart(schur->vectors, n, n, j, 1);

    headings[j] = (Heading){.growth = log(Modulus(lambda))};
    if (!MarchIsNearCircle(march, headings[j].growth)) continue;
    for (PetscInt i = 0; i < n; i++) flux.values[i] /= MarchMetric(march, i);
    PetscCall(MarchModeValue(march, lambda, flux, value));
    headings[j] = MarchHeading(march, headings[j].growth, flux, value);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Marks the right-going modes, and keeps their eigenvalues and the radii. */
static PetscErrorCode Choose(PeriMarch march, PetscScalar shift, Schur *schur, PetscInt *count)
{
  const PetscInt n = march->size;
  Owned(FreeArray) Heading *headings = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * n, &headings));
  PetscCall(FindHeadings(march, shift, schur, headings));
  MarchPairModes(march, 2 * n, headings);
  PetscCall(PetscMalloc1(2 * n, &march->rightGoing));
  march->edgeDistance = INFINITY;
  march->sides[PERI_LEFT].radius = march->sides[PERI_RIGHT].radius = 0;
  for (PetscInt j = 0; j < 2 * n; j++) {
    const PetscScalar lambda = UnshiftEigenvalue(shift, schur->eigenvalues[j]);
    const bool right = HeadsRight(headings[j]);

    schur->chosen[j] = right;
    march->edgeDistance = fmin(march->edgeDistance, Modulus(lambda + 1));
    if (right) march->rightGoing[(*count)++] = lambda;
    march->sides[right].radius = fmax(march->sides[right].radius, right ? Modulus(lambda) : 1 / Modulus(lambda));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the chosen modes to the front. N+ = N00 - N01 Y X^-1, and N- = N11 - N10 X Y^-1. */
static PetscErrorCode BuildLateral(PeriMarch march, Schur *schur, PeriSide side)
{
  const PetscInt n = march->size;
  const Block basis = schur->vectors;
  Owned(BlockDestroy) Block far = {0};
  Block near, lateral;

  PetscFunctionBegin;
  PetscCall(SchurSort(schur, n));
  PetscCall(SolverNewMatrix(march->solver, n, &near));
  PetscCall(BlockCreate(n, n, &far));
  for (PetscInt j = 0; j < n; j++)
    for (PetscInt i = 0; i < n; i++) { /* transposed, to divide from the right */
      At(near, j, i) = At(basis, (1 - side) * n + i, j) / MarchMetric(march, i);
      At(far, j, i) = At(basis, side * n + i, j) / MarchMetric(march, i);
    }
  PetscCall(SolverFactor(march->solver));
  PetscCall(SolverApply(march->solver, far));
  BlockTranspose(far);
  PetscCall(BlockToMat(march->blocks[1 - side][1 - side], &march->sides[side].lateral));
  PetscCall(BlockOfMat(march->sides[side].lateral, &lateral));
  PetscCall(BlockMultiply(-1, march->blocks[1 - side][side], far, 1, lateral));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Decompose(PeriMarch march, Block matrix, Schur *schur)
{
  const PetscInt n = march->size;
  PetscScalar shift = 0;
  PetscInt count = 0;

  PetscFunctionBegin;
  PetscCall(LineariseBest(march, matrix, &shift));
  PetscCall(SchurCreate(matrix, schur));
  PetscCall(Choose(march, shift, schur, &count));
  PetscCheck(count == n, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "%d of %d modes go right, and not half, as at the edge of a band of guided waves, where accuracy is lost: "
             "change the wavelength a little, or raise a -pml_S that was given",
             (int)count, (int)(2 * n));
  PetscCall(BuildLateral(march, schur, PERI_RIGHT));
  PetscCall(BuildLateral(march, schur, PERI_LEFT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(PeriMarch march)
{
  Schur schur = {0};
  bool done = false;
  Block matrix;

  PetscFunctionBegin;
  if (march->allowedError > 0) PetscCall(MarchCondensed(march, &done));
  if (done) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(2 * march->size, 2 * march->size, &matrix));
  const PetscErrorCode outcome = Decompose(march, matrix, &schur);
  PetscCall(BlockDestroy(&matrix));
  PetscCall(SchurDestroy(&schur));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

const MarchMethod MarchSpectral = {PERIMARCHSPECTRAL, true, Solve};
