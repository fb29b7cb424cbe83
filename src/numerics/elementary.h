/* Polynomials and elementary functions on vector lanes, free of branches, for the ranges the Hankel kernel needs. */
#pragma once
#include "numerics/hankel_lanes.h"
#include "numerics/hankel_tables.h"

/* Adding this rounds a number to an integer, which then sits in the low bits of the sum. */
#define ROUNDING_SHIFT 0x1.8p52
#define MANTISSA_BITS 52

/* A table of coefficients as two arguments. */
#define TERMS(table) table, LENGTH(table)

/* The sum of table[first + stride k] x^k. */
LANES_INLINE Lanes Horner(const double table[], int length, int first, int stride, Lanes x)
{
  const int degree = (length - 1 - first) / stride;
  Lanes sum = Broadcast(table[first + stride * degree]);
#pragma GCC unroll 16
  for (int k = degree - 1; k >= 0; k--) sum = sum * x + table[first + stride * k];
  return sum;
}

LANES_INLINE Lanes Polynomial(const double table[], int length, Lanes x)
{
  return Horner(table, length, 0, 1, x);
}

/* p(iy) */
LANES_INLINE ComplexLanes ImaginaryPolynomial(const double table[], int length, Lanes y)
{
  const Lanes square = -y * y;
  return (ComplexLanes){Horner(table, length, 0, 2, square), y * Horner(table, length, 1, 2, square)};
}

/* p(z) from the remainder of p(t) on division by (t - z)(t - conj z): half the work of Horner's rule. */
LANES_INLINE ComplexLanes ComplexPolynomial(const double table[], int length, ComplexLanes z)
{
  const Lanes trace = z.re + z.re, norm = SquaredModulus(z);
  Lanes slope = Broadcast(table[length - 1]), offset = Broadcast(table[length - 2]);
#pragma GCC unroll 16
  for (int k = length - 3; k >= 0; k--) {
    const Lanes next = offset + trace * slope;
    offset = table[k] - norm * slope;
    slope = next;
  }
  return (ComplexLanes){offset + slope * z.re, slope * z.im};
}

/* |x| <= 700. The leading part of log 2 is short, so its multiples are exact. */
LANES_INLINE Lanes Exponential(Lanes x)
{
  const Lanes shifted = x * M_LOG2E + ROUNDING_SHIFT, octaves = shifted - ROUNDING_SHIFT;
  const Lanes rest = (x - octaves * 0x1.62e42feep-1) - octaves * 0x1.a39ef35793c76p-33;
  const Lanes mantissa = 1 + rest * Polynomial(TERMS(ExponentialTable), rest);
  return (Lanes)((Bits)mantissa + ((Bits)shifted << MANTISSA_BITS));
}

/* exp(ix), |x| <= 1e8. The leading part of pi is short, so its multiples are exact. */
LANES_INLINE ComplexLanes Phase(Lanes x)
{
  const Lanes shifted = x * M_1_PI + ROUNDING_SHIFT, halfTurns = shifted - ROUNDING_SHIFT;
  const Lanes rest = (x - halfTurns * 0x1.921fb54p1) - halfTurns * 0x1.10b4611a62633p-29, square = rest * rest;
  const Lanes cosine = Polynomial(TERMS(CosineTable), square), sine = rest * Polynomial(TERMS(SineTable), square);
  const Bits sign = (Bits)shifted << 63;
  return (ComplexLanes){(Lanes)((Bits)cosine ^ sign), (Lanes)((Bits)sine ^ sign)};
}

/* x is positive and normal. It is split as 2^octaves mantissa, with the mantissa in [sqrt(1/2), sqrt(2)). */
LANES_INLINE Lanes Logarithm(Lanes x)
{
  const Bits one = (Bits)Broadcast(1);
  const Bits biased = ((Bits)x + (one - (Bits)Broadcast(M_SQRT1_2))) >> MANTISSA_BITS;
  const Lanes octaves = (Lanes)(biased | (Bits)Broadcast(ROUNDING_SHIFT)) - (ROUNDING_SHIFT + 1023);
  const Lanes mantissa = (Lanes)((Bits)x + one - (biased << MANTISSA_BITS));
  const Lanes ratio = (mantissa - 1) / (mantissa + 1);
  return octaves * M_LN2 + ratio * Polynomial(TERMS(LogarithmTable), ratio * ratio);
}

/* (2/pi) arg(x + iy) in the first quadrant, measured from the nearest of the two axes and the diagonal. */
LANES_INLINE Lanes QuarterTurns(Lanes x, Lanes y)
{
  const Bits low = (Bits)(y < (M_SQRT2 - 1) * x), high = (Bits)(x < (M_SQRT2 - 1) * y);
  const Lanes base = Select(low, Broadcast(0), Select(high, Broadcast(1), Broadcast(0.5)));
  const Lanes ratio = Select(low, y, Select(high, -x, y - x)) / Select(low, x, Select(high, y, y + x));
  return base + ratio * Polynomial(TERMS(ArctangentTable), ratio * ratio);
}
