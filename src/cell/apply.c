/* Applies a rule to its targets. Most of the time of assembly and of field maps is spent here and in the kernels. */
#include "apply.h"

/* Puts x - y and (x - y).n into the batch from `first` on, for one target x and each of the rule's samples y. */
VECTORISED static void SetDisplacements(const Rule *rule, Point offset, PetscInt first, Batch *batch)
{
  const double x1 = offset.x1, re = creal(offset.x2), im = cimag(offset.x2);

#pragma omp simd
  for (PetscInt i = 0; i < rule->size; i++) {
    const double dx1 = x1 - rule->x1[i], dRe = re - rule->x2[0][i], dIm = im - rule->x2[1][i];

    batch->dx1[first + i] = dx1;
    batch->dx2.re[first + i] = dRe;
    batch->dx2.im[first + i] = dIm;
    batch->dipole.re[first + i] = dx1 * rule->n1[0][i] + dRe * rule->n2[i];
    batch->dipole.im[first + i] = dx1 * rule->n1[1][i] + dIm * rule->n2[i];
  }
}

#define LANE_COUNT 4 /* doubles in a vector; the last sum in Accumulate() is written out for four */

typedef double Lanes __attribute__((vector_size(LANE_COUNT * sizeof(double)), aligned(sizeof(double)), may_alias));

#define STRIP 4 /* targets whose sums stay in registers together */

/* Adds the kernel's samples, times their weights if any, to the targets' rows. */
static inline void AddSamples(const Rule *rule, PetscInt layer, const Split *kernel, PetscInt count,
                              const Receiver receivers[], Block rows)
{
  for (PetscInt j = 0; j < rule->size; j++) {
    const double weight = layer ? 1 : rule->weights[j];

    for (PetscInt i = 0; i < count; i++) At(rows, receivers[i].row, j) += weight * SplitAt(kernel, i * rule->size + j);
  }
}

/* The same through the basis, for so many targets from `first` on. Their number is a constant in each call. */
static inline __attribute__((always_inline)) void AddStrip(const Rule *rule, PetscInt layer, const Split *kernel,
                                                           PetscInt first, int count, const Receiver receivers[],
                                                           Block rows)
{
  const double(*basis)[GAUSS_MAX] = rule->basis[rule->twoBases ? layer : 0];
  const double *re = kernel->re + first * rule->size, *im = kernel->im + first * rule->size;

  for (PetscInt start = 0; start < rows.columns; start += GAUSS_LANES) {
    GaussLanes sums[STRIP][2] = {{{0}}};

    for (PetscInt j = 0; j < rule->size; j++) {
      const GaussLanes entries = *(const GaussLanes *)&basis[j][start] * (layer ? 1 : rule->weights[j]);

#pragma GCC unroll 4
      for (int i = 0; i < count; i++) {
        sums[i][0] += re[i * rule->size + j] * entries;
        sums[i][1] += im[i * rule->size + j] * entries;
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < count; i++)
#pragma GCC unroll 8
      for (int j = 0; j < GAUSS_LANES; j++)
        if (start + j < rows.columns)
          At(rows, receivers[first + i].row, start + j) += CMPLX(sums[i][0][j], sums[i][1][j]);
  }
}

VECTORISED static void AddToRows(const Rule *rule, PetscInt layer, const Split *kernel, PetscInt count,
                                 const Receiver receivers[], Block rows)
{
  PetscInt i = 0;

  if (rule->native) {
    AddSamples(rule, layer, kernel, count, receivers, rows);
    return;
  }
  for (; i + STRIP <= count; i += STRIP) AddStrip(rule, layer, kernel, i, STRIP, receivers, rows);
  for (; i < count; i++) AddStrip(rule, layer, kernel, i, 1, receivers, rows);
}

/* The real and then the imaginary parts of the weighted density at the samples, padded with zeros to whole vectors. */
VECTORISED static void SampleDensity(const Rule *rule, PetscInt layer, Block density, double sampled[])
{
  double re[GAUSS_MAX], im[GAUSS_MAX];

  for (PetscInt j = 0; j < density.rows; j++) {
    re[j] = creal(density.values[j]);
    im[j] = cimag(density.values[j]);
  }
  for (PetscInt i = 0; i < rule->size; i++) {
    const double *basis = rule->basis[rule->twoBases ? layer : 0][rule->native ? 0 : i];
    const PetscInt terms = rule->native ? 0 : density.rows;
    double sumRe = rule->native ? creal(density.values[i]) : 0, sumIm = rule->native ? cimag(density.values[i]) : 0;

#pragma omp simd reduction(+ : sumRe, sumIm)
    for (PetscInt j = 0; j < terms; j++) {
      sumRe += basis[j] * re[j];
      sumIm += basis[j] * im[j];
    }
    sampled[i] = sumRe * (layer ? -1 : rule->weights[i]);
    sampled[GAUSS_MAX + i] = sumIm * (layer ? -1 : rule->weights[i]);
  }
  for (PetscInt i = rule->size; i % LANE_COUNT; i++) sampled[i] = sampled[GAUSS_MAX + i] = 0;
}

static double *Sampled(const Integrals *integrals, PetscInt column, PetscInt layer)
{
  return integrals->sampled + column * SAMPLED_SIZE + layer * 2 * GAUSS_MAX;
}

/* Adds to one row of the field the sum of both kernels times their sampled densities. */
VECTORISED static void Accumulate(const Integrals *integrals, PetscInt size, const Batch *batch, PetscInt first,
                                  PetscInt row)
{
  for (PetscInt column = 0; column < integrals->field.columns; column++) {
    Lanes sums[4] = {{0}};

    for (PetscInt layer = 0; layer < 2; layer++) {
      const double *sampled = Sampled(integrals, column, layer);
      const Split *kernel = layer ? &batch->dipole : &batch->single;

      for (PetscInt i = 0; integrals->layers[layer].values && i < size; i += LANE_COUNT) {
        const Lanes re = *(const Lanes *)&kernel->re[first + i], im = *(const Lanes *)&kernel->im[first + i];
        const Lanes densityRe = *(const Lanes *)&sampled[i], densityIm = *(const Lanes *)&sampled[GAUSS_MAX + i];

        sums[0] += re * densityRe;
        sums[1] += im * densityIm;
        sums[2] += re * densityIm;
        sums[3] += im * densityRe;
      }
    }
    const Lanes re = sums[0] - sums[1], im = sums[2] + sums[3];
    At(integrals->field, row, column) += CMPLX((re[0] + re[2]) + (re[1] + re[3]), (im[0] + im[2]) + (im[1] + im[3]));
  }
}

void RuleApply(Integrals *integrals, const Rule *rule, PetscInt count, const Receiver receivers[])
{
  Batch batch;

  for (PetscInt layer = 0; layer < 2; layer++)
    for (PetscInt column = 0; column < integrals->field.columns && integrals->layers[layer].values; column++)
      SampleDensity(rule, layer, BlockColumns(integrals->layers[layer], column, 1), Sampled(integrals, column, layer));
  for (PetscInt done = 0, taken; done < count; done += taken) {
    const Receiver *next = receivers + done;
    const bool real = rule->real && cimag(next[0].offset.x2) == 0;

    for (taken = 0; done + taken < count && (taken + 1) * rule->size + LANE_COUNT - 1 <= BATCH_SIZE; taken++) {
      if (real != (rule->real && cimag(next[taken].offset.x2) == 0)) break;
      SetDisplacements(rule, next[taken].offset, taken * rule->size, &batch);
    }
    BatchEvaluate(integrals->k, taken * rule->size, real, &batch);

    for (PetscInt i = taken * rule->size; i < taken * rule->size + LANE_COUNT - 1;
         i++) /* the last lanes read this far */
      batch.single.re[i] = batch.single.im[i] = batch.dipole.re[i] = batch.dipole.im[i] = 0;
    for (PetscInt i = 0; i < taken && integrals->field.values; i++)
      Accumulate(integrals, rule->size, &batch, i * rule->size, next[i].row);
    for (PetscInt layer = 0; layer < 2 && !integrals->field.values; layer++)
      if (integrals->layers[layer].values)
        AddToRows(rule, layer, layer ? &batch.dipole : &batch.single, taken, next, integrals->layers[layer]);
  }
}
