/* Evaluates the kernels on a batch, in vectorised loops. */
#include "kernel.h"
#include "numerics/hankel.h"

#define TINY 1e-140 /* added to (k rho)^2, so that coincident points stay finite */

VECTORISED static void EvaluateReal(double k, PetscInt count, Batch *batch)
{
  double z[BATCH_SIZE];
  Split zeroth, first;

  if (count < 1) return;
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) z[i] = sqrt(Square(k * batch->dx1[i]) + Square(k * batch->dx2.re[i]) + TINY);
  HankelReal(count, z, (HankelValues){zeroth.re, zeroth.im, first.re, first.im});
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const double factor = 0.25 * k * (k * batch->dipole.re[i]) / z[i];

    batch->single.re[i] = -0.25 * zeroth.im[i];
    batch->single.im[i] = 0.25 * zeroth.re[i];
    batch->dipole.re[i] = -factor * first.im[i];
    batch->dipole.im[i] = factor * first.re[i];
  }
}

VECTORISED static void EvaluateComplex(double k, PetscInt count, Batch *batch)
{
  double size[BATCH_SIZE]; /* |k rho|^2 */
  Split z, zeroth, first;

  if (count < 1) return;
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const double re = k * batch->dx2.re[i], im = k * batch->dx2.im[i];
    const double a = Square(k * batch->dx1[i]) + (re - im) * (re + im) + TINY, b = 2 * fabs(re * im);

    size[i] = sqrt(a * a + b * b);
    const double larger = sqrt((size[i] + fabs(a)) / 2), smaller = b / (2 * larger);
    z.re[i] = a >= 0 ? larger : smaller;
    z.im[i] = a >= 0 ? smaller : larger;
  }
  HankelComplex(count, z.re, z.im, (HankelValues){zeroth.re, zeroth.im, first.re, first.im});
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const double scale = 0.25 * k * k / size[i];
    const double re = scale * (batch->dipole.re[i] * z.re[i] + batch->dipole.im[i] * z.im[i]);
    const double im = scale * (batch->dipole.im[i] * z.re[i] - batch->dipole.re[i] * z.im[i]);

    batch->single.re[i] = -0.25 * zeroth.im[i];
    batch->single.im[i] = 0.25 * zeroth.re[i];
    batch->dipole.re[i] = -(re * first.im[i] + im * first.re[i]);
    batch->dipole.im[i] = re * first.re[i] - im * first.im[i];
  }
}

/* Where k is complex. The PML's path is such that k rho stays in the first quadrant, but for the argument of a complex
   k0. */
VECTORISED static void EvaluateLossy(PetscScalar k, PetscInt count, Batch *batch)
{
  const double size = Modulus(k), cosine = creal(k) / size, sine = cimag(k) / size;
  const double squareRe = 0.25 * creal(k * k), squareIm = 0.25 * cimag(k * k);
  Split z, zeroth, first;

  if (count < 1) return;
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const double re = size * batch->dx2.re[i], im = size * batch->dx2.im[i];
    const double a = Square(size * batch->dx1[i]) + (re - im) * (re + im) + TINY, b = 2 * fabs(re * im);
    const double larger = sqrt((sqrt(a * a + b * b) + fabs(a)) / 2), smaller = b / (2 * larger);
    const double rhoRe = a >= 0 ? larger : smaller, rhoIm = a >= 0 ? smaller : larger;

    z.re[i] = cosine * rhoRe - sine * rhoIm;
    z.im[i] = cosine * rhoIm + sine * rhoRe;
  }
  HankelComplex(count, z.re, z.im, (HankelValues){zeroth.re, zeroth.im, first.re, first.im});
#pragma omp simd
  for (PetscInt i = 0; i < count; i++) {
    const double scale = 1 / (Square(z.re[i]) + Square(z.im[i]));
    const double overRe = scale * (batch->dipole.re[i] * z.re[i] + batch->dipole.im[i] * z.im[i]);
    const double overIm = scale * (batch->dipole.im[i] * z.re[i] - batch->dipole.re[i] * z.im[i]);
    const double re = squareRe * overRe - squareIm * overIm, im = squareRe * overIm + squareIm * overRe;

    batch->single.re[i] = -0.25 * zeroth.im[i];
    batch->single.im[i] = 0.25 * zeroth.re[i];
    batch->dipole.re[i] = -(re * first.im[i] + im * first.re[i]);
    batch->dipole.im[i] = re * first.re[i] - im * first.im[i];
  }
}

void BatchEvaluate(PetscScalar k, PetscInt count, bool real, Batch *batch)
{
  if (cimag(k) != 0) EvaluateLossy(k, count, batch);
  else if (real) EvaluateReal(creal(k), count, batch);
  else EvaluateComplex(creal(k), count, batch);
}

/* With r = x - y, and B = (ik/4) H1/rho, the derivative along n is B r.n, and that along m too is
   (2 B - k^2 G) (r.n) (r.m)/rho^2 - B n.m. */
static PetscScalar Differentiated(Source source, Point r, PetscScalar G, PetscScalar B)
{
  const PetscScalar *d = source.directions, square = r.x1 * r.x1 + r.x2 * r.x2;
  const PetscScalar along[2] = {r.x1 * creal(d[0]) + r.x2 * cimag(d[0]), r.x1 * creal(d[1]) + r.x2 * cimag(d[1])};

  if (d[0] == 0 || d[1] == 0) return d[0] == d[1] ? G : B * (along[0] + along[1]);
  /* At the source only the imaginary part is finite. It is 0 for an imaginary k, where G is real. */
  if (square == 0)
    return creal(source.medium.k) == 0 ? 0 : -I * creal(source.medium.k * source.medium.k * d[0] * conj(d[1])) / 8;
  return (2 * B - source.medium.k * source.medium.k * G) * along[0] * along[1] / square - B * creal(d[0] * conj(d[1]));
}

void AddSourceField(Source source, PetscInt count, const Target targets[], PetscScalar values[])
{
  Batch batch;

  for (PetscInt first = 0; first < count; first += BATCH_SIZE) {
    const PetscInt size = PetscMin(BATCH_SIZE, count - first);

    for (PetscInt i = 0; i < size; i++) {
      BatchSet(&batch, i, TargetFrom(targets[first + i], source.place), 0, 0);
      batch.dipole.re[i] = 1;
    }
    BatchEvaluate(source.medium.k, size, false, &batch);
    for (PetscInt i = 0; i < size; i++)
      if (targets[first + i].region == source.medium.region)
        values[first + i] += source.strength * Differentiated(source, TargetFrom(targets[first + i], source.place),
                                                              SplitAt(&batch.single, i), SplitAt(&batch.dipole, i));
  }
}
