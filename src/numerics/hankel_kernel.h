/* H0 and H1 on vector lanes, compiled once for each instruction set.

   Near, |z| < SERIES_RADIUS: with m = 1 + (2i/pi) log z and the regular parts Rn of Yn,
     H0 = m J0 + i R0,   H1 = m J1 + i R1 - 2i/(pi z).
   Re m is the angle from the imaginary axis, so the cancellation between J and iY is done analytically.

   Far: with w = -iz and a = sqrt(2/(pi w)) exp(-w),
     H0 = -(2i/pi) K0(w) = -i a (1 + p0(w)/q(w)),   H1 = -(2/pi) K1(w) = -a (1 + p1(w)/q(w)).
   Fitting only the small correction to 1 damps the rounding errors of the polynomials. */
#pragma once
#include "numerics/elementary.h"
#include "numerics/hankel.h"

/* Above this imaginary part the values are zero, which keeps subnormal numbers away. */
#define UNDERFLOW_HEIGHT 600

typedef struct {
  ComplexLanes order0, order1;
} HankelLanes;

LANES_INLINE HankelLanes NearComplex(ComplexLanes z)
{
  const Lanes norm = SquaredModulus(z), pole = M_2_PI / norm;
  const ComplexLanes m = {QuarterTurns(z.im, z.re), M_1_PI * Logarithm(norm)}, square = Multiply(z, z);
  const ComplexLanes bessel0 = ComplexPolynomial(TERMS(BesselTable0), square);
  const ComplexLanes regular0 = ComplexPolynomial(TERMS(RegularTable0), square);
  const ComplexLanes bessel1 = ComplexPolynomial(TERMS(BesselTable1), square);
  const ComplexLanes regular1 = ComplexPolynomial(TERMS(RegularTable1), square);
  return (HankelLanes){
      MultiplyAdd(m, bessel0, TimesI(regular0)),
      MultiplyAdd(z, MultiplyAdd(m, bessel1, TimesI(regular1)), (ComplexLanes){-pole * z.im, -pole * z.re})};
}

LANES_INLINE HankelLanes NearReal(Lanes x)
{
  const Lanes logarithm = M_2_PI * Logarithm(x), square = x * x;
  const Lanes bessel0 = Polynomial(TERMS(BesselTable0), square), regular0 = Polynomial(TERMS(RegularTable0), square);
  const Lanes bessel1 = Polynomial(TERMS(BesselTable1), square), regular1 = Polynomial(TERMS(RegularTable1), square);
  return (HankelLanes){{bessel0, logarithm * bessel0 + regular0},
                       {x * bessel1, x * (logarithm * bessel1 + regular1) - M_2_PI / x}};
}

/* The far formula, given -a and the polynomials. */
LANES_INLINE HankelLanes FarValues(ComplexLanes minusA, ComplexLanes p0, ComplexLanes p1, ComplexLanes q)
{
  const ComplexLanes inverse = Scale(1 / SquaredModulus(q), (ComplexLanes){q.re, -q.im});
  return (HankelLanes){TimesI(MultiplyAdd(minusA, Multiply(p0, inverse), minusA)),
                       MultiplyAdd(minusA, Multiply(p1, inverse), minusA)};
}

/* sqrt(2/(pi w)) = (s + i Re z) / sqrt(pi s |z|^2), where s = |z| + Im z. */
LANES_INLINE HankelLanes FarComplex(ComplexLanes z)
{
  const ComplexLanes w = {z.im, -z.re};
  const Lanes norm = SquaredModulus(w), s = SquareRoot(norm) + z.im;
  const Lanes size = Exponential(-z.im) / SquareRoot(M_PI * norm * s);
  const ComplexLanes minusA = Scale(-size, Multiply((ComplexLanes){s, z.re}, Phase(z.re)));
  return FarValues(minusA, ComplexPolynomial(TERMS(NumeratorTable0), w), ComplexPolynomial(TERMS(NumeratorTable1), w),
                   ComplexPolynomial(TERMS(DenominatorTable), w));
}

/* sqrt(2/(pi w)) = (1 + i) / sqrt(pi x). */
LANES_INLINE HankelLanes FarReal(Lanes x)
{
  const ComplexLanes phase = Phase(x);
  const ComplexLanes minusA = Scale(-SquareRoot(M_1_PI / x), (ComplexLanes){phase.re - phase.im, phase.re + phase.im});
  return FarValues(minusA, ImaginaryPolynomial(TERMS(NumeratorTable0), -x),
                   ImaginaryPolynomial(TERMS(NumeratorTable1), -x), ImaginaryPolynomial(TERMS(DenominatorTable), -x));
}

LANES_INLINE ComplexLanes SelectComplex(Bits mask, ComplexLanes chosen, ComplexLanes otherwise)
{
  return (ComplexLanes){Select(mask, chosen.re, otherwise.re), Select(mask, chosen.im, otherwise.im)};
}

LANES_INLINE HankelLanes SelectValues(Bits mask, HankelLanes chosen, HankelLanes otherwise)
{
  return (HankelLanes){SelectComplex(mask, chosen.order0, otherwise.order0),
                       SelectComplex(mask, chosen.order1, otherwise.order1)};
}

LANES_INLINE void StoreValues(HankelValues out, PetscInt first, PetscInt remaining, HankelLanes values)
{
  Store(out.re0 + first, remaining, values.order0.re);
  Store(out.im0 + first, remaining, values.order0.im);
  Store(out.re1 + first, remaining, values.order1.re);
  Store(out.im1 + first, remaining, values.order1.im);
}

/* Lanes that a formula does not serve get a harmless argument, so that nothing overflows. */
LANES_INLINE void KernelComplex(PetscInt count, const double re[], const double im[], HankelValues out)
{
  const ComplexLanes harmless = {Broadcast(1), Broadcast(1)};
  for (PetscInt first = 0; first < count; first += LANES) {
    const ComplexLanes z = {Load(re + first, count - first), Load(im + first, count - first)};
    const Bits near = (Bits)(SquaredModulus(z) < SERIES_RADIUS * SERIES_RADIUS);
    const Bits far = ~(near | (Bits)(z.im > UNDERFLOW_HEIGHT));
    HankelLanes values = {0};
    if (Any(far)) values = SelectValues(far, FarComplex(SelectComplex(far, z, harmless)), values);
    if (Any(near)) values = SelectValues(near, NearComplex(SelectComplex(near, z, harmless)), values);
    StoreValues(out, first, count - first, values);
  }
}

LANES_INLINE void KernelReal(PetscInt count, const double x[], HankelValues out)
{
  for (PetscInt first = 0; first < count; first += LANES) {
    const Lanes z = Load(x + first, count - first);
    const Bits near = (Bits)(z < SERIES_RADIUS);
    HankelLanes values = {0};
    if (Any(~near)) values = FarReal(Select(near, Broadcast(1), z));
    if (Any(near)) values = SelectValues(near, NearReal(Select(near, z, Broadcast(1))), values);
    StoreValues(out, first, count - first, values);
  }
}
