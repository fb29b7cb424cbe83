/* Sums the kernel G(x, y) = sum_j symbol_j exp(i alpha_j (x - y))/T between the first panel and each other one. All its
   other blocks are shifts of those, since it gains the factor gamma over a period. */
#include "radiation.h"
#include "base/ranks.h"
#include "numerics/interpolative.h"

/* Both are empirical. */
#define MARGIN 4.5       /* nepers by which the tolerance is tighter than the mesh's */
#define LEAST_SLOPE 0.01 /* the least beta/k that tightens it further */

typedef struct {
  MPI_Comm comm;
  PetscInt panels, size; /* the rows of one panel */
  PetscScalar gamma;
  double k, unit; /* G is kept in this unit, and lengths in 1/k, so that the waves have the size of u */
  Block blocks;   /* a column for each panel */
} Kernel;

static PetscErrorCode KernelDestroy(Kernel *kernel)
{
  return BlockDestroy(&kernel->blocks);
}

/* One component of the flux, for a harmonic that has one component of u. */
static PetscScalar Symbol(const Rayleigh *rayleigh, PetscInt half, PetscInt j, PetscInt flux, PetscInt value)
{
  const Medium medium = HalfMedium(rayleigh->physics, half);

  if (flux == value) return medium.weights[flux] * At(rayleigh->symbols, j, half);
  return -Outward(half) * I * (rayleigh->alphas.lowest + j * rayleigh->alphas.spacing) * MediumCoupling(medium, flux);
}

static PetscErrorCode KernelCreate(const Rayleigh *rayleigh, PetscInt half, const Transform *transform, Kernel *kernel)
{
  const Medium medium = HalfMedium(rayleigh->physics, half);
  const Block within = transform->within, across = transform->across;
  const PetscInt components = transform->components, size = within.rows * components;
  Owned(BlockDestroy) Block sums = {0};
  Owned(BlockDestroy) Block phases = {0};

  PetscFunctionBegin;
  *kernel = (Kernel){PetscObjectComm(rayleigh->owner),
                     across.rows,
                     size,
                     rayleigh->gamma,
                     Modulus(medium.k),
                     Modulus(medium.weights[0]) * Square(Modulus(medium.k)),
                     {0}};
  PetscCall(BlockCreate(size * size, across.columns, &sums));
  for (PetscInt j = 0; j < within.columns; j++)
    for (PetscInt column = 0; column < size; column++)
      for (PetscInt component = 0; component < components; component++) {
        const PetscScalar factor = Symbol(rayleigh, half, j, component, column % components) *
                                   conj(At(within, column / components, j)) / transform->width;
        PetscScalar *to = &At(sums, column * size + component, j % across.rows);

        for (PetscInt i = 0; i < within.rows; i++) to[i * components] += factor * At(within, i, j);
      }
  PetscCall(BlockCreate(across.columns, across.rows, &phases));
  for (PetscInt j = 0; j < across.columns; j++)
    for (PetscInt i = 0; i < across.rows; i++) At(phases, j, i) = At(across, i, j);
  PetscCall(BlockCreate(size * size, across.rows, &kernel->blocks));
  PetscCall(BlockMultiply(1 / kernel->unit, sums, phases, 0, kernel->blocks));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rows and columns count from the ceiling's first. */
static PetscScalar Entry(const Kernel *kernel, PetscInt row, PetscInt column)
{
  const PetscInt shift = row / kernel->size - column / kernel->size,
                 place = column % kernel->size * kernel->size + row % kernel->size;

  return shift < 0 ? conj(kernel->gamma) * At(kernel->blocks, place, shift + kernel->panels)
                   : At(kernel->blocks, place, shift);
}

/* Lists the rows outside a span that starts at the first. Far from it, the kernel is smooth but for a few fixed waves.
   So they are those of the panels that lie 1, 2, 4, ... from it on either side, and of the farthest. */
static PetscErrorCode ListOutside(const Kernel *kernel, PetscInt size, Indices *rows)
{
  const PetscInt first = size / kernel->size;

  PetscFunctionBegin;
  for (PetscInt panel = first; panel < kernel->panels; panel++) {
    const PetscInt distance = PetscMin(panel + 1 - first, kernel->panels - panel);

    if ((distance & (distance - 1)) && panel != (first + kernel->panels) / 2) continue;
    for (PetscInt i = 0; i < kernel->size; i++) Append(rows->at, rows->count, panel * kernel->size + i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Chooses the candidates that stand for all, as columns of G or as its rows. `weights` has a row for each of those,
   and a column for each candidate. */
static PetscErrorCode Choose(const Kernel *kernel, Indices outside, Indices candidates, bool asRows, double tolerance,
                             Indices *chosen, Block *weights)
{
  Owned(BlockDestroy) Block samples = {0};
  Owned(BlockDestroy) Block combinations = {0};
  Owned(FreeArray) PetscInt *order = NULL;

  PetscFunctionBegin;
  if (!outside.count) PetscFunctionReturn(BlockCreate(0, candidates.count, weights));
  PetscCall(BlockCreate(PetscMax(outside.count, candidates.count), candidates.count, &samples));
  for (PetscInt j = 0; j < candidates.count; j++)
    for (PetscInt i = 0; i < outside.count; i++)
      At(samples, i, j) =
          asRows ? Entry(kernel, candidates.at[j], outside.at[i]) : Entry(kernel, outside.at[i], candidates.at[j]);
  PetscCall(PetscMalloc1(candidates.count, &order));
  PetscCall(InterpolateColumns(samples, tolerance, order, &combinations));
  const PetscInt rank = combinations.rows;
  PetscCall(BlockCreate(rank, candidates.count, weights));
  for (PetscInt j = 0; j < candidates.count; j++) {
    if (j < rank) Append(chosen->at, chosen->count, candidates.at[order[j]]);
    for (PetscInt i = 0; i < rank; i++) At(*weights, i, order[j]) = j < rank ? i == j : At(combinations, i, j - rank);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Chooses a span's senders on the first rank and its receivers on the last, and hands both to all, since rounding may
   sway a choice. `weights` are the receivers'. */
static PetscErrorCode ChooseBoth(const Kernel *kernel, PetscInt size, Indices senders, Indices receivers,
                                 double tolerance, Span *span, Block *weights)
{
  Owned(IndicesDestroy) Indices outside = {0};
  PetscErrorCode outcome = PETSC_SUCCESS;
  PetscMPIInt rank, ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(kernel->comm, &rank));
  PetscCallMPI(MPI_Comm_size(kernel->comm, &ranks));
  PetscCall(ListOutside(kernel, size, &outside));
  if (!rank) outcome = Choose(kernel, outside, senders, false, tolerance, &span->senders, &span->gather);
  if (rank == ranks - 1 && !outcome)
    outcome = Choose(kernel, outside, receivers, true, tolerance, &span->receivers, weights);
  PetscCall(AgreeOnError(kernel->comm, outcome));
  PetscCall(IndicesShare(kernel->comm, 0, &span->senders));
  PetscCall(BlockHandOut(kernel->comm, 0, &span->gather));
  PetscCall(IndicesShare(kernel->comm, ranks - 1, &span->receivers));
  PetscCall(BlockHandOut(kernel->comm, ranks - 1, weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills in a span of so many rows, from the columns and rows that are left of it. `own` is all of G among those. */
static PetscErrorCode FillSpan(const Kernel *kernel, PetscInt size, Indices senders, Indices receivers,
                               double tolerance, Span *span)
{
  Owned(BlockDestroy) Block weights = {0};

  PetscFunctionBegin;
  PetscCall(ChooseBoth(kernel, size, senders, receivers, tolerance, span, &weights));
  PetscCall(BlockCreate(weights.columns, weights.rows, &span->spread));
  PetscCall(BlockCreate(receivers.count, senders.count, &span->own));
  for (PetscInt i = 0; i < receivers.count; i++) {
    for (PetscInt j = 0; j < weights.rows; j++) At(span->spread, i, j) = At(weights, j, i);
    for (PetscInt j = 0; j < senders.count; j++) At(span->own, i, j) = Entry(kernel, receivers.at[i], senders.at[j]);
  }
  PetscCall(PetscInfo(NULL, "a span of %d unknowns exchanges %d waves\n", (int)size, (int)weights.rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateSegment(const Kernel *kernel, const Node nodes[], double tolerance, Radiation *radiation)
{
  const PetscInt size = kernel->panels * kernel->size / radiation->segments;
  Span *span = &radiation->spans[1];
  Owned(IndicesDestroy) Indices all = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < size; i++) Append(all.at, all.count, i);
  PetscCall(FillSpan(kernel, size, all, all, tolerance, span));
  for (PetscInt i = 0; i < size; i++) {
    const PetscScalar before = kernel->k * nodes[i].speed * nodes[i].weight,
                      after = kernel->unit / kernel->k * nodes[i].speed;

    BlockCopy(before, BlockColumns(span->gather, i, 1), BlockColumns(span->gather, i, 1));
    BlockCopy(before, BlockColumns(span->own, i, 1), BlockColumns(span->own, i, 1));
    BlockCopy(after, BlockRows(span->spread, i, 1), BlockRows(span->spread, i, 1));
    BlockCopy(after, BlockRows(span->own, i, 1), BlockRows(span->own, i, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the span of this length and its halves, unless they exist. Its errors add up along it. */
static PetscErrorCode CreateSpan(const Kernel *kernel, PetscInt length, double tolerance, Radiation *radiation)
{
  const PetscInt size = kernel->panels * kernel->size / radiation->segments,
                 lengths[2] = {FirstHalf(length), length - FirstHalf(length)};
  Span *span = &radiation->spans[length];
  Owned(IndicesDestroy) Indices senders = {0};
  Owned(IndicesDestroy) Indices receivers = {0};

  PetscFunctionBegin;
  if (span->own.values) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt which = 0; which < 2; which++) {
    const Span *half = &radiation->spans[lengths[which]];

    PetscCall(CreateSpan(kernel, lengths[which], tolerance, radiation));
    for (PetscInt i = 0; i < half->senders.count; i++)
      Append(senders.at, senders.count, which * lengths[0] * size + half->senders.at[i]);
    for (PetscInt i = 0; i < half->receivers.count; i++)
      Append(receivers.at, receivers.count, which * lengths[0] * size + half->receivers.at[i]);
  }
  PetscCall(FillSpan(kernel, length * size, senders, receivers, tolerance / length, span));
  const PetscInt rows = radiation->spans[lengths[0]].receivers.count,
                 columns = radiation->spans[lengths[0]].senders.count;
  BlockZero(BlockPart(span->own, 0, rows, 0, columns));
  BlockZero(BlockPart(span->own, rows, receivers.count - rows, columns, senders.count - columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error in a symbol counts against its beta, which is small if the incident wave nearly grazes. */
static double Tolerance(const Rayleigh *rayleigh, PetscInt half)
{
  const Medium medium = HalfMedium(rayleigh->physics, half);
  const double k = Modulus(medium.k),
               weight = fmin(Modulus(medium.weights[0]), Modulus(medium.weights[rayleigh->physics->components - 1]));
  double beta = k;

  for (PetscInt j = 0; j < rayleigh->data.columns; j++)
    beta = fmin(beta, Modulus(At(rayleigh->symbols, rayleigh->incidentHarmonics[j], half)));
  return weight * k * fmax(beta, LEAST_SLOPE * k) * exp(-rayleigh->plan->resolution.nepers - MARGIN);
}

PetscErrorCode RadiationCreate(const Rayleigh *rayleigh, PetscInt half, const Transform *transform,
                               Radiation *radiation)
{
  Owned(KernelDestroy) Kernel kernel = {0};

  PetscFunctionBegin;
  radiation->segments = rayleigh->plan->slicing.segments;
  PetscCall(PetscCalloc1(radiation->segments + 1, &radiation->spans));
  PetscCall(KernelCreate(rayleigh, half, transform, &kernel));
  PetscCall(CreateSegment(&kernel, transform->nodes, Tolerance(rayleigh, half) / kernel.unit, radiation));
  PetscCall(CreateSpan(&kernel, radiation->segments, Tolerance(rayleigh, half) / kernel.unit, radiation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RadiationDestroy(Radiation *radiation)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; radiation->spans && i <= radiation->segments; i++) {
    Span *span = &radiation->spans[i];

    PetscCall(PetscFree(span->senders.at));
    PetscCall(PetscFree(span->receivers.at));
    PetscCall(BlockDestroy(&span->gather));
    PetscCall(BlockDestroy(&span->spread));
    PetscCall(BlockDestroy(&span->own));
  }
  PetscCall(PetscFree(radiation->spans));
  PetscFunctionReturn(PETSC_SUCCESS);
}
