/* Sweeps up through a slab's layers with the reflection of all that lies beneath, and then down with the waves. */
#include "slab_response.h"

#define MOST_WAVES (2 * MOST_COMPONENTS)
#define BETA_ROUNDINGS 2 /* of k^2, by which beta^2 is moved */

/* A square matrix, of twice the number of components. */
typedef struct {
  PetscScalar at[MOST_WAVES][MOST_WAVES];
} Small;

static Small Product(PetscInt size, const Small *left, const Small *right)
{
  Small product = {{{0}}};

  for (PetscInt i = 0; i < size; i++)
    for (PetscInt j = 0; j < size; j++)
      for (PetscInt l = 0; l < size; l++) product.at[i][j] += left->at[i][l] * right->at[l][j];
  return product;
}

static void SwapRows(Small *matrix, PetscInt one, PetscInt other)
{
  for (PetscInt j = 0; j < MOST_WAVES; j++) {
    const PetscScalar held = matrix->at[one][j];

    matrix->at[one][j] = matrix->at[other][j];
    matrix->at[other][j] = held;
  }
}

/* matrix^-1 loads, by Gauss and Jordan's elimination with pivots. */
static Small Quotient(PetscInt size, Small matrix, Small loads)
{
  for (PetscInt j = 0; j < size; j++) {
    PetscInt pivot = j;

    for (PetscInt i = j + 1; i < size; i++)
      if (Modulus(matrix.at[i][j]) > Modulus(matrix.at[pivot][j])) pivot = i;
    SwapRows(&matrix, j, pivot);
    SwapRows(&loads, j, pivot);
    const PetscScalar inverse = 1 / matrix.at[j][j];
    for (PetscInt l = 0; l < size; l++) {
      matrix.at[j][l] *= inverse;
      loads.at[j][l] *= inverse;
    }
    for (PetscInt i = 0; i < size; i++) {
      const PetscScalar factor = matrix.at[i][j];

      for (PetscInt l = 0; l < size && i != j; l++) {
        matrix.at[i][l] -= factor * matrix.at[j][l];
        loads.at[i][l] -= factor * loads.at[j][l];
      }
    }
  }
  return loads;
}

typedef struct {
  const Physics *physics;
  double alpha, nudge;
  double etas[MOST_COMPONENTS];
} Harmonic;

/* The waves that go down, and then those that go up, on the top and the bottom of a layer of thickness d. The columns
   are the solutions exp(i beta z) + exp(i beta (d - z)), and their difference over i beta, in each component. These
   stay bounded and independent whether beta is 0 or far from real. */
static void LayerWaves(const Harmonic *harmonic, const SlabLayer *layer, Small waves[2])
{
  const Medium medium = harmonic->physics->media[layer->region];
  const PetscInt components = harmonic->physics->components;
  const double alpha = harmonic->alpha, d = layer->top - layer->bottom;
  const PetscScalar root = csqrt((medium.k - alpha) * (medium.k + alpha) + harmonic->nudge * Square(Modulus(medium.k))),
                    beta = cimag(root) < 0 ? -root : root, half = cexp(I * beta * d / 2), sum = 1 + half * half;
  const PetscScalar difference = beta == 0               ? d
                                 : Modulus(beta) * d < 1 ? 2 * half * csin(beta * d / 2) / beta
                                                         : (half * half - 1) / (I * beta);

  for (PetscInt face = ABOVE; face <= BELOW; face++)
    for (PetscInt j = 0; j < 2 * components; j++) {
      PetscScalar u[MOST_COMPONENTS] = {0}, slope[MOST_COMPONENTS] = {0};

      u[j % components] = j < components ? sum : Outward(face) * difference;
      slope[j % components] = j < components ? -Outward(face) * beta * beta * difference : sum;
      for (PetscInt i = 0; i < components; i++) {
        const PetscScalar flux = MediumFlux(medium, i, slope, (PetscScalar[]){-I * alpha * u[0], -I * alpha * u[1]});

        waves[face].at[i][j] = (u[i] + I * flux / harmonic->etas[i]) / 2;
        waves[face].at[components + i][j] = (u[i] - I * flux / harmonic->etas[i]) / 2;
      }
    }
}

/* A state is the wave that goes down at some height, and the one that enters the slab's bottom. `waves` gives the waves
   on a layer's bottom from the state there, and on return does so for its top. `step` takes the state on its top to
   that on its bottom. */
static void CrossLayer(const Harmonic *harmonic, const SlabLayer *layer, Small *waves, Small *step)
{
  const PetscInt components = harmonic->physics->components, size = 2 * components;
  Small own[2] = {{{{0}}}, {{{0}}}}, matrix = {{{0}}}, loads = {{{0}}};

  LayerWaves(harmonic, layer, own);
  for (PetscInt i = 0, up = components; i < components; i++, up++) {
    loads.at[i][i] = 1;
    for (PetscInt j = 0; j < size; j++) {
      matrix.at[i][j] = own[ABOVE].at[i][j];
      matrix.at[up][j] = own[BELOW].at[up][j];
      for (PetscInt l = 0; l < components; l++) matrix.at[up][j] -= waves->at[up][l] * own[BELOW].at[l][j];
      if (j >= components) loads.at[up][j] = waves->at[up][j];
    }
  }
  const Small coefficients = Quotient(size, matrix, loads);
  *waves = Product(size, &own[ABOVE], &coefficients);
  *step = Product(size, &own[BELOW], &coefficients);
  for (PetscInt i = components; i < size; i++)
    for (PetscInt j = 0; j < size; j++) step->at[i][j] = i == j;
}

/* `work` has two matrices for each layer, and two more. */
static void Respond(const Slab *slab, const Harmonic *harmonic, PetscInt j, Small work[], Block response)
{
  const PetscInt components = harmonic->physics->components, size = 2 * components;
  Small *waves = work, *steps = work + slab->count + 1, state = {{{0}}};

  for (PetscInt i = 0; i < size; i++) state.at[i][i] = 1;
  waves[slab->count] = steps[slab->count] = state;
  for (PetscInt layer = slab->count - 1; layer >= 0; layer--) {
    waves[layer] = waves[layer + 1];
    CrossLayer(harmonic, &slab->layers[layer], &waves[layer], &steps[layer]);
  }
  for (PetscInt layer = 0; layer <= slab->count; layer++) {
    const Block traces = SlabTraces(response, components, layer, j);
    const Small own = Product(size, &waves[layer], &state);

    for (PetscInt i = 0; i < components; i++)
      for (PetscInt wave = 0; wave < size; wave++) {
        At(traces, i, wave) = own.at[components + i][wave] + own.at[i][wave];
        At(traces, components + i, wave) = I * harmonic->etas[i] * (own.at[components + i][wave] - own.at[i][wave]);
      }
    state = Product(size, &steps[layer], &state);
  }
}

PetscErrorCode SlabRespond(const Slab *slab, const Physics *physics, AlphaGrid alphas, PetscInt count, PetscInt level,
                           Block *response)
{
  const Medium medium = physics->media[slab->layers->region];
  const PetscInt size = 2 * physics->components;
  Owned(FreeArray) Small *work = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * (slab->count + 1), &work));
  PetscCall(BlockCreate(size * (slab->count + 1), size * count, response));
  for (PetscInt j = 0; j < count; j++) {
    Harmonic harmonic = {
        physics, alphas.lowest + j * alphas.spacing, (level % 2 ? 1 : -1) * BETA_ROUNDINGS * DBL_EPSILON, {0}};

    for (PetscInt i = 0; i < physics->components; i++)
      harmonic.etas[i] = Modulus(medium.weights[i]) * hypot(Modulus(medium.k), harmonic.alpha);
    Respond(slab, &harmonic, j, work, *response);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SlabField(Block response, PetscInt components, PetscInt layer, PetscInt j, const PetscScalar entering[],
               PetscScalar values[], PetscScalar fluxes[])
{
  const Block traces = SlabTraces(response, components, layer, j);

  for (PetscInt i = 0; i < components; i++) {
    values[i] = fluxes[i] = 0;
    for (PetscInt wave = 0; wave < 2 * components; wave++) {
      const PetscScalar amplitude =
          entering[wave / components * (response.columns / 2) + j * components + wave % components];

      values[i] += At(traces, i, wave) * amplitude;
      fluxes[i] += At(traces, components + i, wave) * amplitude;
    }
  }
}

void SlabAddLosses(const Slab *slab, const Physics *physics, Block response, const PetscScalar entering[],
                   PetscScalar losses[])
{
  PetscScalar values[MOST_COMPONENTS], fluxes[MOST_COMPONENTS];

  for (PetscInt layer = 1; layer < slab->count; layer++) {
    const PetscInt above = slab->layers[layer - 1].region, below = slab->layers[layer].region;
    double upward = 0;

    for (PetscInt j = 0; j < response.columns / (2 * physics->components); j++) {
      SlabField(response, physics->components, layer, j, entering, values, fluxes);
      for (PetscInt i = 0; i < physics->components; i++) upward += cimag(conj(values[i]) * fluxes[i]);
    }
    if (IsLossy(physics->media[above])) losses[above] += upward;
    if (IsLossy(physics->media[below])) losses[below] -= upward;
  }
}
