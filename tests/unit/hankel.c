/* The Hankel functions against Arb, in every variant that this processor can run. */
#include "harness.h"
#include "numerics/hankel_tables.h"
#include "numerics/hankel_variants.h"
#include <fenv.h>
#include <sys/mman.h>
#include <unistd.h>
#if __has_include(<flint/acb_hypgeom.h>) // where FLINT 3 keeps Arb
#include <flint/acb.h>
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

#define TOLERANCE 3e-15

#define BATCH 499

typedef struct {
  double re0[BATCH], im0[BATCH], re1[BATCH], im1[BATCH];
} Results;

typedef struct {
  double re[BATCH], im[BATCH];
} Arguments;

static HankelValues View(Results *results)
{
  return (HankelValues){results->re0, results->im0, results->re1, results->im1};
}

/* Hn(z) = (2/pi) (-i)^(n+1) Kn(-iz), with the precision raised until Arb certifies 60 bits. */
static double complex Reference(int order, double re, double im)
{
  acb_t w, index, value;
  acb_init(w), acb_init(index), acb_init(value);
  acb_set_d_d(w, im, -re);
  acb_set_si(index, order);
  slong precision = 96;
  do {
    acb_hypgeom_bessel_k(value, index, w, precision);
    precision *= 2;
  } while (acb_rel_accuracy_bits(value) < 60);
  acb_const_pi(w, precision);
  acb_div(value, value, w, precision);
  const double complex quotient = arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR) +
                                  I * arf_get_d(arb_midref(acb_imagref(value)), ARF_RND_NEAR);
  acb_clear(w), acb_clear(index), acb_clear(value);
  return (order ? -2 : -2 * I) * quotient;
}

static PetscErrorCode ExpectClose(const Results *actual, const Results *exact)
{
  for (PetscInt i = 0; i < BATCH; i++) {
    const double error0 = hypot(actual->re0[i] - exact->re0[i], actual->im0[i] - exact->im0[i]);
    const double error1 = hypot(actual->re1[i] - exact->re1[i], actual->im1[i] - exact->im1[i]);
    ExpectBelow(error0 / hypot(exact->re0[i], exact->im0[i]), TOLERANCE);
    ExpectBelow(error1 / hypot(exact->re1[i], exact->im1[i]), TOLERANCE);
  }
  return PETSC_SUCCESS;
}

static void Evaluate(const HankelVariant *variant, bool real, const Arguments *z, Results *results)
{
  if (real) variant->realArguments(BATCH, z->re, View(results));
  else variant->complexArguments(BATCH, z->re, z->im, View(results));
}

static PetscErrorCode ExpectAllVariants(bool real, const Arguments *z, const Results *exact)
{
  const HankelVariant *variants[HANKEL_MOST_VARIANTS];
  const PetscInt count = HankelSupportedVariants(variants);
  for (PetscInt i = 0; i < count; i++) {
    Results actual;
    Evaluate(variants[i], real, z, &actual);
    PetscCall(ExpectClose(&actual, exact));
  }
  return PETSC_SUCCESS;
}

/* Moduli uniform in the logarithm, angles in quarter turns, and imaginary parts capped where the values end. */
static Arguments Sample(double smallest, double largest, double firstAngle, double lastAngle)
{
  Arguments z;
  for (PetscInt i = 0; i < BATCH; i++) {
    const double modulus = exp(TestRandom(log(smallest), log(largest))), angle = TestRandom(firstAngle, lastAngle);
    z.re[i] = modulus * sin(M_PI_2 * (1 - angle));
    z.im[i] = modulus * sin(M_PI_2 * angle);
    if (z.im[i] > 600) z.im[i] = TestRandom(500, 600);
  }
  return z;
}

static PetscErrorCode ExpectAccurate(Arguments z)
{
  Results exact;
  bool real = true;
  for (PetscInt i = 0; i < BATCH; i++) {
    const double complex order0 = Reference(0, z.re[i], z.im[i]), order1 = Reference(1, z.re[i], z.im[i]);
    exact.re0[i] = creal(order0), exact.im0[i] = cimag(order0);
    exact.re1[i] = creal(order1), exact.im1[i] = cimag(order1);
    real = real && z.im[i] == 0;
  }
  PetscCall(ExpectAllVariants(false, &z, &exact));
  if (real) PetscCall(ExpectAllVariants(true, &z, &exact));
  return PETSC_SUCCESS;
}

static PetscErrorCode AccurateInTheQuadrant(void)
{
  PetscCall(ExpectAccurate(Sample(1e-100, 1e-14, 0, 1)));
  PetscCall(ExpectAccurate(Sample(1e-14, 0.1, 0, 1)));
  PetscCall(ExpectAccurate(Sample(0.1, 40, 0, 1)));
  PetscCall(ExpectAccurate(Sample(40, 1e6, 0, 1)));
  return PETSC_SUCCESS;
}

/* A resonance of Q = 1.5 turns a real argument by 0.205 quarter turns. */
static PetscErrorCode AccurateBelowTheAxis(void)
{
  for (int range = 0; range < 3; range++) {
    const Arguments z = Sample(range ? pow(20, range - 2) : 1e-14, pow(20, range - 1), -0.205, 0);
    Results actual;

    HankelComplex(BATCH, z.re, z.im, View(&actual));
    for (PetscInt i = 0; i < BATCH; i++) {
      const double bound = TOLERANCE + HankelErrorBelow(z.im[i] / hypot(z.re[i], z.im[i]));

      ExpectBelow(cabs(CMPLX(actual.re0[i], actual.im0[i]) / Reference(0, z.re[i], z.im[i]) - 1), bound);
      ExpectBelow(cabs(CMPLX(actual.re1[i], actual.im1[i]) / Reference(1, z.re[i], z.im[i]) - 1), bound);
    }
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode AccurateOnBothAxes(void)
{
  for (int angle = 0; angle <= 1; angle++) {
    PetscCall(ExpectAccurate(Sample(1e-100, 0.1, angle, angle)));
    PetscCall(ExpectAccurate(Sample(0.1, 10, angle, angle)));
    PetscCall(ExpectAccurate(Sample(10, 1e6, angle, angle)));
  }
  return PETSC_SUCCESS;
}

/* The circle between the two formulas, and the rays between the sectors of the arctangent. */
static PetscErrorCode AccurateAtTheSeams(void)
{
  const double inside = SERIES_RADIUS * (1 - 1e-15), outside = SERIES_RADIUS * (1 + 1e-15);
  PetscCall(ExpectAccurate(Sample(inside, outside, 0, 1)));
  PetscCall(ExpectAccurate(Sample(inside, outside, 0, 0)));
  PetscCall(ExpectAccurate(Sample(0.5, outside, 0.25 - 1e-15, 0.25 + 1e-15)));
  PetscCall(ExpectAccurate(Sample(0.5, outside, 0.75 - 1e-15, 0.75 + 1e-15)));
  return PETSC_SUCCESS;
}

static PetscErrorCode VariantsAgree(void)
{
  for (int round = 0; round < 100; round++) {
    const Arguments z = Sample(1e-3, 1e3, 0, 1);
    Results chosen;
    HankelComplex(BATCH, z.re, z.im, View(&chosen));
    PetscCall(ExpectAllVariants(false, &z, &chosen));
    HankelReal(BATCH, z.re, View(&chosen));
    PetscCall(ExpectAllVariants(true, &z, &chosen));
  }
  return PETSC_SUCCESS;
}

/* Vanishing values among others raise no exception, not even underflow. */
static PetscErrorCode VanishesCleanly(void)
{
  const HankelVariant *variants[HANKEL_MOST_VARIANTS];
  const PetscInt count = HankelSupportedVariants(variants);
  Arguments z = Sample(1e-12, 1e6, 0, 1);
  for (PetscInt i = 0; i < BATCH; i++)
    if (i % 3 == 0 || i < 32) z.im[i] = 600 + exp(TestRandom(-10, 50));
  for (PetscInt variant = 0; variant < count; variant++) {
    Results results;
    feclearexcept(FE_ALL_EXCEPT);
    Evaluate(variants[variant], false, &z, &results);
    Expect(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW));
    for (PetscInt i = 0; i < BATCH; i++) {
      const double size = fabs(results.re0[i]) + fabs(results.im0[i]) + fabs(results.re1[i]) + fabs(results.im1[i]);
      Expect(z.im[i] > 600 ? size == 0 : size > 0);
    }
  }
  return PETSC_SUCCESS;
}

/* Short pieces of a batch, in six arrays that stop at `ends`, must give the very same values as the whole. */
static PetscErrorCode ExpectPiecesMatch(const HankelVariant *variant, bool real, double *const ends[6])
{
  const Arguments z = Sample(0.1, 20, 0, 1);
  Results whole;
  Evaluate(variant, real, &z, &whole);
  for (PetscInt count = 0, first = 0; count <= 25; first += count++) {
    double *re = ends[0] - count, *im = ends[1] - count;
    const HankelValues out = {ends[2] - count, ends[3] - count, ends[4] - count, ends[5] - count};
    for (PetscInt i = 0; i < count; i++) re[i] = z.re[first + i], im[i] = z.im[first + i];
    if (real) variant->realArguments(count, re, out);
    else variant->complexArguments(count, re, im, out);
    for (PetscInt i = 0; i < count; i++) {
      Expect(out.re0[i] == whole.re0[first + i] && out.im0[i] == whole.im0[first + i]);
      Expect(out.re1[i] == whole.re1[first + i] && out.im1[i] == whole.im1[first + i]);
    }
  }
  return PETSC_SUCCESS;
}

/* Each array ends at an inaccessible page, so a read or write past its end is a crash. */
static PetscErrorCode AnyCountAndAlignment(void)
{
  const HankelVariant *variants[HANKEL_MOST_VARIANTS];
  const PetscInt count = HankelSupportedVariants(variants);
  const size_t page = sysconf(_SC_PAGESIZE);
  char *pages = mmap(NULL, 12 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  Expect(pages != MAP_FAILED); /* NOLINT(performance-no-int-to-ptr) */
  double *ends[6];
  for (PetscInt i = 0; i < LENGTH(ends); i++) {
    ends[i] = (double *)(pages + (2 * i + 1) * page);
    Expect(mprotect(ends[i], page, PROT_NONE) == 0);
  }
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(ExpectPiecesMatch(variants[i], false, ends));
    PetscCall(ExpectPiecesMatch(variants[i], true, ends));
  }
  Expect(munmap(pages, 12 * page) == 0);
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(AccurateInTheQuadrant), TEST_CASE(AccurateBelowTheAxis), TEST_CASE(AccurateOnBothAxes),
          TEST_CASE(AccurateAtTheSeams), TEST_CASE(VariantsAgree), TEST_CASE(VanishesCleanly),
          TEST_CASE(AnyCountAndAlignment))
