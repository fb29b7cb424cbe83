/* Sums the kernel G(x, y) = sum_j symbol_j exp(i alpha_j (x - y))/T between the first panel and each other one. All its
   other blocks are shifts of those, since it gains the factor gamma over a period. */
#include "radiation.h"
#include "numerics/interpolative.h"

/* Both are empirical. */
#define MARGIN 4.5       /* nepers by which the tolerance is tighter than the mesh's */
#define LEAST_SLOPE 0.01 /* the least beta/k that tightens it further */

typedef struct {
  PetscInt panels, size; /* the rows of one panel */
  PetscScalar gamma;
  Block blocks; /* a column for each panel */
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
  const Block within = transform->within, across = transform->across;
  const PetscInt components = transform->components, size = within.rows * components;
  Owned(BlockDestroy) Block sums = {0};
  Owned(BlockDestroy) Block phases = {0};

  PetscFunctionBegin;
  *kernel = (Kernel){across.rows, size, rayleigh->gamma, {0}};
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
  PetscCall(BlockMultiply(1, sums, phases, 0, kernel->blocks));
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

/* Far from a segment, the kernel is smooth but for a few fixed waves. So it is sampled on the panels that lie 1, 2, 4,
   ... from the segment on either side, and on the farthest. */
static PetscErrorCode SampleOutside(const Kernel *kernel, PetscInt size, Block *outside)
{
  const PetscInt first = size / kernel->size;
  Owned(IndicesDestroy) Indices rows = {0};

  PetscFunctionBegin;
  for (PetscInt panel = first; panel < kernel->panels; panel++) {
    const PetscInt distance = PetscMin(panel + 1 - first, kernel->panels - panel);

    if ((distance & (distance - 1)) && panel != (first + kernel->panels) / 2) continue;
    for (PetscInt i = 0; i < kernel->size; i++) Append(rows.at, rows.count, panel * kernel->size + i);
  }
  PetscCall(BlockCreate(PetscMax(size, rows.count), size, outside));
  for (PetscInt j = 0; j < size; j++)
    for (PetscInt i = 0; i < rows.count; i++) At(*outside, i, j) = Entry(kernel, rows.at[i], j);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The row of the same component at the mirror image of a node, within a segment. */
static PetscInt Mirror(PetscInt row, PetscInt size, PetscInt components)
{
  return size - components - row + 2 * (row % components);
}

/* G depends only on x - y, and its transpose has the opposite sign between two components. So the skeleton of a
   segment's rows is the mirror image of that of its columns. */
static PetscErrorCode Fill(const Kernel *kernel, const Transform *transform, const PetscInt order[], Block combinations,
                           Radiation *radiation)
{
  const Node *nodes = transform->nodes;
  const PetscInt components = transform->components;
  const PetscInt rank = combinations.rows, size = rank + combinations.columns,
                 segments = kernel->panels * kernel->size / size;

  PetscFunctionBegin;
  PetscCall(BlockCreate(size, size, &radiation->own));
  PetscCall(BlockCreate(size, rank, &radiation->spread));
  PetscCall(BlockCreate(rank, size, &radiation->gather));
  PetscCall(BlockCreate(segments * rank, rank, &radiation->between));
  for (PetscInt j = 0; j < size; j++) {
    const Node *node = &nodes[order[j]];

    for (PetscInt i = 0; i < size; i++)
      At(radiation->own, i, order[j]) = nodes[i].speed * Entry(kernel, i, order[j]) * node->speed * node->weight;
    for (PetscInt i = 0; i < rank; i++) {
      const PetscScalar factor = node->speed * (j < rank ? i == j : At(combinations, i, j - rank));

      At(radiation->gather, i, order[j]) = node->weight * factor;
      At(radiation->spread, Mirror(order[j], size, components), i) =
          (order[i] - order[j]) % components ? -factor : factor;
    }
  }
  for (PetscInt j = 0; j < rank; j++)
    for (PetscInt i = rank; i < radiation->between.rows; i++)
      At(radiation->between, i, j) =
          Entry(kernel, i / rank * size + Mirror(order[i % rank], size, components), order[j]);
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
  const PetscInt size =
      BorderSize(&rayleigh->reference->boundary, BORDER_LID + half) / rayleigh->plan->slicing.segments;
  Owned(KernelDestroy) Kernel kernel = {0};
  Owned(BlockDestroy) Block outside = {0};
  Owned(BlockDestroy) Block combinations = {0};
  Owned(FreeArray) PetscInt *order = NULL;

  PetscFunctionBegin;
  PetscCall(KernelCreate(rayleigh, half, transform, &kernel));
  PetscCall(SampleOutside(&kernel, size, &outside));
  PetscCall(PetscMalloc1(size, &order));
  PetscCall(InterpolateColumns(outside, Tolerance(rayleigh, half), order, &combinations));
  PetscCall(PetscInfo(NULL, "a segment of %d unknowns exchanges %d waves\n", (int)size, (int)combinations.rows));
  PetscCall(Fill(&kernel, transform, order, combinations, radiation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RadiationDestroy(Radiation *radiation)
{
  PetscFunctionBegin;
  PetscCall(BlockDestroy(&radiation->own));
  PetscCall(BlockDestroy(&radiation->spread));
  PetscCall(BlockDestroy(&radiation->gather));
  PetscCall(BlockDestroy(&radiation->between));
  PetscFunctionReturn(PETSC_SUCCESS);
}
