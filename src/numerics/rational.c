/* Each step of AAA makes a node of the abscissa that is fitted worst. The weights then minimise the linearised misfit
   at the others, sum_j w_j (f(z) - f_j)/(z - z_j): they are the last singular vector of that Loewner matrix. */
#include "rational.h"
#include "singular.h"
#include <petscblaslapack.h>

#define PencilEigenvalues PETSCBLAS(ggev, GGEV)
BLAS_EXTERN void PencilEigenvalues(const char *, const char *, const PetscBLASInt *, PetscScalar *,
                                   const PetscBLASInt *, PetscScalar *, const PetscBLASInt *, PetscScalar *,
                                   PetscScalar *, PetscScalar *, const PetscBLASInt *, PetscScalar *,
                                   const PetscBLASInt *, PetscScalar *, const PetscBLASInt *, PetscReal *,
                                   PetscBLASInt *);

typedef struct {
  const PetscScalar *abscissae;
  Block values;
  Block reduced;   /* no more functions than abscissae, with the same Loewner singular vectors as `values` */
  PetscInt *order; /* of the abscissae, with the nodes first */
} Samples;

static PetscErrorCode SamplesDestroy(Samples *samples)
{
  PetscFunctionBegin;
  PetscCall(BlockDestroy(&samples->reduced));
  PetscCall(PetscFree(samples->order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces a tall matrix by the R of its QR factorisation. */
static PetscErrorCode KeepTriangle(Block *matrix)
{
  const PetscBLASInt rows = matrix->rows, columns = matrix->columns, stride = matrix->stride,
                     room = LAPACK_BLOCK * columns;
  PetscScalar *reflectors, *work;
  PetscBLASInt info;

  PetscFunctionBegin;
  if (rows <= columns) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc2(columns, &reflectors, room + columns, &work));
  PetscCallBLAS("LAPACKgeqrf", LAPACKgeqrf_(&rows, &columns, matrix->values, &stride, reflectors, work, &room, &info));
  PetscCall(PetscFree2(reflectors, work));
  matrix->rows = columns;
  for (PetscInt j = 0; j < columns; j++) BlockZero(BlockPart(*matrix, j + 1, columns - j - 1, j, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unit vector x with the least |A x|. Overwrites A. */
static PetscErrorCode LeastSingularVector(Block matrix, PetscScalar vector[])
{
  Owned(SingularDestroy) Singular singular = {.values = NULL};
  Owned(BlockDestroy) Block square = {0};

  PetscFunctionBegin;
  PetscCall(KeepTriangle(&matrix));
  PetscCall(BlockCreate(matrix.columns, matrix.columns, &square));
  BlockCopy(1, matrix, BlockRows(square, 0, matrix.rows));
  PetscCall(SingularCreate(square, &singular));
  for (PetscInt j = 0; j < matrix.columns; j++) vector[j] = conj(At(singular.adjoint, matrix.columns - 1, j));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindWeights(const Samples *samples, Rational *fit)
{
  const Block data = samples->reduced;
  const PetscInt others = data.columns - fit->count;
  Owned(BlockDestroy) Block loewner = {0};

  PetscFunctionBegin;
  fit->weights[0] = 1;
  if (fit->count == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(others * data.rows, fit->count, &loewner));
  for (PetscInt j = 0; j < fit->count; j++)
    for (PetscInt k = 0; k < others; k++) {
      const PetscInt other = samples->order[fit->count + k], node = samples->order[j];
      const PetscScalar cauchy = 1 / (samples->abscissae[other] - fit->nodes[j]);

      for (PetscInt i = 0; i < data.rows; i++)
        At(loewner, k * data.rows + i, j) = (At(data, i, other) - At(data, i, node)) * cauchy;
    }
  PetscCall(LeastSingularVector(loewner, fit->weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the misfit, and gives the place in `order` of the abscissa that has it. */
static PetscInt FindWorst(const Samples *samples, Rational *fit, PetscScalar fitted[])
{
  PetscInt worst = fit->count;

  fit->misfit = 0;
  for (PetscInt k = fit->count; k < samples->values.columns; k++) {
    RationalEvaluate(fit, samples->abscissae[samples->order[k]], fitted);
    for (PetscInt i = 0; i < samples->values.rows; i++) {
      const double miss = Modulus(fitted[i] - At(samples->values, i, samples->order[k]));

      if (miss <= fit->misfit) continue;
      fit->misfit = isnan(miss) ? INFINITY : miss;
      worst = k;
    }
  }
  return worst;
}

static void AddNode(Samples *samples, PetscInt place, Rational *fit)
{
  const PetscInt chosen = samples->order[place];

  samples->order[place] = samples->order[fit->count];
  samples->order[fit->count] = chosen;
  fit->nodes[fit->count] = samples->abscissae[chosen];
  BlockCopy(1, BlockColumns(samples->values, chosen, 1), BlockColumns(fit->values, fit->count++, 1));
}

/* With m nodes there are m - 1 free weights, and each other abscissa gives an equation for each function. */
static bool DeterminesAnotherNode(const Samples *samples, const Rational *fit)
{
  return (samples->values.columns - fit->count - 1) * samples->reduced.rows >= fit->count;
}

PetscErrorCode RationalFit(const PetscScalar abscissae[], Block values, double tolerance, Rational *fit)
{
  Owned(SamplesDestroy) Samples samples = {.abscissae = abscissae, .values = values};
  Owned(BlockDestroy) Block fitted = {0};
  PetscInt worst = 0, bestCount = 1;
  double least = INFINITY;

  PetscFunctionBegin;
  *fit = (Rational){0};
  PetscCall(PetscMalloc2(values.columns, &fit->nodes, values.columns, &fit->weights));
  PetscCall(BlockCreate(values.rows, values.columns, &fit->values));
  PetscCall(BlockCreate(values.rows, 1, &fitted));
  PetscCall(BlockDuplicate(values, &samples.reduced));
  PetscCall(KeepTriangle(&samples.reduced));
  PetscCall(PetscMalloc1(values.columns, &samples.order));
  for (PetscInt k = 0; k < values.columns; k++) samples.order[k] = k;
  do {
    AddNode(&samples, worst, fit);
    PetscCall(FindWeights(&samples, fit));
    worst = FindWorst(&samples, fit, fitted.values);
    if (fit->misfit < least) bestCount = fit->count;
    least = fmin(least, fit->misfit);
  } while (least > tolerance && DeterminesAnotherNode(&samples, fit));
  const bool isBest = fit->count == bestCount;
  fit->count = fit->values.columns = bestCount;
  fit->misfit = least;
  if (!isBest) PetscCall(FindWeights(&samples, fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RationalDestroy(Rational *fit)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(fit->nodes, fit->weights));
  PetscCall(BlockDestroy(&fit->values));
  *fit = (Rational){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void RationalEvaluate(const Rational *fit, PetscScalar z, PetscScalar values[])
{
  const Block sum = BlockOfArray(values, fit->values.rows, 1);
  PetscScalar denominator = 0;

  BlockZero(sum);
  for (PetscInt j = 0; j < fit->count; j++) {
    if (z == fit->nodes[j]) {
      BlockCopy(1, BlockColumns(fit->values, j, 1), sum);
      return;
    }
    const PetscScalar term = fit->weights[j] / (z - fit->nodes[j]);
    BlockAdd(term, BlockColumns(fit->values, j, 1), sum);
    denominator += term;
  }
  BlockCopy(1 / denominator, sum, sum);
}

/* They are the finite eigenvalues of the pencil [0 w; 1 diag(z_j)] - z diag(0, 1, ..., 1). At least two are infinite,
   and rounding may leave those merely huge, so the smallest are taken. */
PetscErrorCode RationalPoles(const Rational *fit, PetscInt *count, PetscScalar poles[])
{
  const PetscBLASInt size = fit->count + 1, room = (LAPACK_BLOCK + 2) * size, one = 1;
  Owned(BlockDestroy) Block arrow = {0}, diagonal = {0}, ratios = {0}, work = {0};
  Owned(FreeArray) double *reals = NULL;
  Owned(FreeArray) PetscInt *order = NULL;
  PetscBLASInt info;

  PetscFunctionBegin;
  PetscCall(BlockCreate(size, size, &arrow));
  PetscCall(BlockCreate(size, size, &diagonal));
  PetscCall(BlockCreate(size, 2, &ratios));
  PetscCall(BlockCreate(room, 1, &work));
  PetscCall(PetscMalloc1(8 * size, &reals));
  PetscCall(PetscMalloc1(size, &order));
  for (PetscInt j = 1; j < size; j++) {
    At(arrow, 0, j) = fit->weights[j - 1];
    At(arrow, j, j) = fit->nodes[j - 1] - fit->nodes[0];
    At(arrow, j, 0) = At(diagonal, j, j) = 1;
  }
  PencilEigenvalues("N", "N", &size, arrow.values, &size, diagonal.values, &size, &At(ratios, 0, 0), &At(ratios, 0, 1),
                    NULL, &one, NULL, &one, work.values, &room, reals, &info);
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no poles, with code %d", (int)info);
  for (PetscInt j = 0; j < size; j++) {
    reals[j] = At(ratios, j, 1) == 0 ? INFINITY : cabs(At(ratios, j, 0) / At(ratios, j, 1));
    order[j] = j;
  }
  PetscCall(PetscSortRealWithPermutation(size, reals, order));
  for (*count = 0; *count < fit->count - 1 && isfinite(reals[order[*count]]); ++*count)
    poles[*count] = fit->nodes[0] + At(ratios, order[*count], 0) / At(ratios, order[*count], 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The numerator over the denominator's derivative. A pole that is a node has no weight, and no residue. */
double RationalResidue(const Rational *fit, PetscScalar pole)
{
  PetscScalar slope = 0;
  double largest = 0;

  for (PetscInt j = 0; j < fit->count; j++) {
    if (pole == fit->nodes[j]) return 0;
    slope -= fit->weights[j] / ((pole - fit->nodes[j]) * (pole - fit->nodes[j]));
  }
  for (PetscInt i = 0; i < fit->values.rows; i++) {
    PetscScalar numerator = 0;

    for (PetscInt j = 0; j < fit->count; j++)
      numerator += fit->weights[j] * At(fit->values, i, j) / (pole - fit->nodes[j]);
    largest = fmax(largest, cabs(numerator / slope));
  }
  return largest;
}
