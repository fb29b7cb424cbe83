/* With w the parameter, or -1/wavelength, and a and b the branch points on either side, t is linear in

     s = w,   (w - a)^(1/2),   -(b - w)^(1/2)   or   (w - a)^(1/2)/((b - a)^(1/2) + (b - w)^(1/2)),

   for neither, one or both. The square roots at those branch points are then rational functions of t. */
#include "abscissa.h"

#define BRANCH_REACH 1 /* in widths of the range: a branch point farther away hardly slows the fit */

static double Straighten(const Abscissa *abscissa, double value)
{
  return abscissa->reciprocal ? -1 / value : value;
}

static double Unfold(const Abscissa *abscissa, double value)
{
  const double a = abscissa->branches[0], b = abscissa->branches[1], w = Straighten(abscissa, value);

  if (isnan(a)) return isnan(b) ? w : -sqrt(fmax(b - w, 0));
  return sqrt(fmax(w - a, 0)) / (isnan(b) ? 1 : sqrt(b - a) + sqrt(fmax(b - w, 0)));
}

Abscissa AbscissaCreate(double low, double high, bool reciprocal, Breaks breaks)
{
  const double reach = BRANCH_REACH * (high - low);
  Abscissa abscissa = {.reciprocal = reciprocal, .branches = {NAN, NAN}};

  for (const Break *own = breaks.at; own < breaks.at + breaks.count; own++) {
    if (!own->isBranch || (reciprocal && own->value <= 0)) continue;
    if (own->value <= low && own->value > low - reach) abscissa.branches[0] = Straighten(&abscissa, own->value);
    if (own->value >= high && own->value < high + reach && isnan(abscissa.branches[1]))
      abscissa.branches[1] = Straighten(&abscissa, own->value);
  }
  abscissa.ends[0] = Unfold(&abscissa, low);
  abscissa.ends[1] = Unfold(&abscissa, high);
  return abscissa;
}

double AbscissaOfValue(const Abscissa *abscissa, double value)
{
  return 2 * (Unfold(abscissa, value) - abscissa->ends[0]) / (abscissa->ends[1] - abscissa->ends[0]) - 1;
}

PetscScalar AbscissaToValue(const Abscissa *abscissa, PetscScalar t)
{
  const double a = abscissa->branches[0], b = abscissa->branches[1];
  const PetscScalar s = abscissa->ends[0] + (t + 1) / 2 * (abscissa->ends[1] - abscissa->ends[0]),
                    sine = 2 * s / (1 + s * s);
  const PetscScalar w = isnan(a) ? (isnan(b) ? s : b - s * s) : a + (isnan(b) ? s * s : (b - a) * sine * sine);

  return abscissa->reciprocal ? -1 / w : w;
}
