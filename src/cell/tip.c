/* A density is its powers, whose amplitudes follow from its highest Legendre coefficients, plus a polynomial through
   what they leave. An amplitude's weights may be large, so they are always applied to a difference that is as small. */
#include "tip.h"

#define RESOLVED 1e-12 /* a power whose last Legendre coefficient is smaller is left to the polynomials */

static PetscScalar Exponent(const Panel *panel, PetscInt which, PetscInt trace)
{
  return panel->power * panel->exponents[which] - (trace == TRACE_FLUX);
}

static PetscInt Place(const Panel *panel, PetscInt which, PetscInt trace)
{
  return panel->order + TIP_PARTS * which + 2 * trace;
}

static PetscScalar Power(double t, PetscScalar exponent)
{
  return t > 0 ? cexp(exponent * log(t)) : 0;
}

static void SetParts(PetscScalar number, double parts[2])
{
  parts[0] = creal(number);
  parts[1] = cimag(number);
}

double TipOscillation(const Panel *panel)
{
  double oscillation = 0;

  for (PetscInt i = 0; i < panel->exponentCount; i++) oscillation = fmax(oscillation, fabs(cimag(panel->exponents[i])));
  return oscillation;
}

#define MOST_PHASE 3 /* radians of a power across one rule; empirical */

bool TipIsSmooth(const Panel *panel, double from, double width)
{
  return !panel->exponentCount || from == 0 || TipOscillation(panel) * log1p(width / from) <= MOST_PHASE;
}

void TipFunctions(const Panel *panel, double t, double basis[])
{
  for (PetscInt which = 0; which < panel->exponentCount; which++) {
    const PetscScalar flux = Power(t, Exponent(panel, which, TRACE_FLUX));

    SetParts(flux, basis + Place(panel, which, TRACE_FLUX));
    SetParts(flux * t, basis + Place(panel, which, TRACE_VALUE));
  }
}

/* Those of [0, 1], of every degree below the count. */
static void Legendre(PetscInt count, double t, double polynomials[])
{
  polynomials[0] = 1;
  for (PetscInt n = 1; n < count; n++)
    polynomials[n] = ((2 * n - 1) * (2 * t - 1) * polynomials[n - 1] - (n > 1 ? (n - 1) * polynomials[n - 2] : 0)) / n;
}

/* The integral over [0, 1] of t^(z - 1) times each Lagrange polynomial. For the n-th Legendre polynomial it is
   (z - 1) ... (z - n) / (z (z + 1) ... (z + n)). */
static void PowerMoments(const GaussRule *rule, PetscScalar z, PetscScalar moments[])
{
  PetscScalar ofDegree[GAUSS_MAX] = {1 / z};
  double polynomials[GAUSS_MAX];

  for (PetscInt n = 1; n < rule->size; n++) ofDegree[n] = ofDegree[n - 1] * (z - n) / (z + n);
  for (PetscInt i = 0; i < rule->size; i++) {
    Legendre(rule->size, rule->nodes[i], polynomials);
    moments[i] = 0;
    for (PetscInt n = 0; n < rule->size; n++)
      moments[i] += rule->weights[i] * (2 * n + 1) * polynomials[n] * ofDegree[n];
  }
}

void TipMoments(const Panel *panel, const GaussRule *samples, double width, PetscInt layer, PetscInt stride,
                double moments[])
{
  const double q = panel->power;
  PetscScalar own[GAUSS_MAX];

  for (PetscInt which = 0; which < panel->exponentCount; which++)
    for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++) {
      const PetscScalar exponent = Exponent(panel, which, trace), scale = Power(width, exponent / q) / (layer ? 1 : q);

      PowerMoments(samples, (exponent + (layer ? q : 1)) / q, own);
      for (PetscInt i = 0; i < samples->size; i++)
        SetParts(scale * own[i], moments + i * stride + Place(panel, which, trace));
    }
}

static PetscScalar SumOfProducts(PetscInt size, const PetscScalar one[], const PetscScalar other[])
{
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < size; i++) sum += one[i] * other[i];
  return sum;
}

static void Subtract(PetscInt size, PetscScalar factor, const PetscScalar from[], PetscScalar to[])
{
  for (PetscInt i = 0; i < size; i++) to[i] -= factor * from[i];
}

/* Takes the next power if the next Legendre coefficient shows it, and keeps each amplitude blind to the other powers.
 */
static void AddPower(TipBasis *basis, PetscScalar exponent, PetscInt place)
{
  const PetscInt size = basis->nodes->size, degree = size - 1 - basis->count;
  PetscScalar *atNodes = basis->powers[basis->count].atNodes, *amplitude = basis->powers[basis->count].amplitude;
  double polynomials[GAUSS_MAX];

  for (PetscInt j = 0; j < size; j++) {
    Legendre(degree + 1, basis->nodes->nodes[j], polynomials);
    amplitude[j] = basis->nodes->weights[j] * (2 * degree + 1) * polynomials[degree];
    atNodes[j] = Power(basis->nodes->nodes[j], exponent);
  }
  for (PetscInt i = 0; i < basis->count; i++)
    Subtract(size, SumOfProducts(size, amplitude, basis->powers[i].atNodes), basis->powers[i].amplitude, amplitude);
  const PetscScalar shown = SumOfProducts(size, amplitude, atNodes);
  if (Modulus(shown) < RESOLVED) return;
  for (PetscInt j = 0; j < size; j++) amplitude[j] /= shown;
  for (PetscInt i = 0; i < basis->count; i++)
    Subtract(size, SumOfProducts(size, basis->powers[i].amplitude, atNodes), amplitude, basis->powers[i].amplitude);
  basis->powers[basis->count].exponent = exponent;
  basis->powers[basis->count++].place = place;
}

void TipBasisSet(GaussCache *cache, const Panel *panel, PetscInt trace, TipBasis *basis)
{
  basis->panel = panel;
  basis->nodes = GaussGet(cache, panel->order);
  basis->count = 0;
  for (PetscInt which = 0; which < panel->exponentCount; which++)
    AddPower(basis, Exponent(panel, which, trace), Place(panel, which, trace));
}

/* Each amplitude is taken from what the powers before it leave, so that their rounding does not spoil it. */
void TipExtend(const TipBasis *basis, const PetscScalar density[], PetscScalar extended[])
{
  const PetscInt size = basis->nodes->size;

  for (PetscInt j = 0; j < ExtendedSize(basis->panel); j++) extended[j] = j < size ? density[j] : 0;
  for (PetscInt i = 0; i < basis->count; i++) {
    const PetscScalar amplitude = SumOfProducts(size, basis->powers[i].amplitude, extended);

    Subtract(size, amplitude, basis->powers[i].atNodes, extended);
    extended[basis->powers[i].place] = amplitude;
    extended[basis->powers[i].place + 1] = I * amplitude;
  }
}

/* The transpose of TipExtend(). */
void TipFold(const TipBasis *basis, Block integrals)
{
  for (PetscInt i = basis->count - 1; i >= 0; i--) {
    const Block missed = BlockColumns(integrals, basis->powers[i].place, 1);

    BlockAdd(I, BlockColumns(integrals, basis->powers[i].place + 1, 1), missed);
    for (PetscInt j = 0; j < basis->nodes->size; j++)
      BlockAdd(-basis->powers[i].atNodes[j], BlockColumns(integrals, j, 1), missed);
    for (PetscInt j = 0; j < basis->nodes->size; j++)
      BlockAdd(basis->powers[i].amplitude[j], missed, BlockColumns(integrals, j, 1));
  }
}

/* TipFold() for one row, given what it makes of the polynomials and of each power. */
static void FoldRow(const TipBasis *basis, const PetscScalar ofPowers[], PetscScalar row[])
{
  const PetscInt size = basis->nodes->size;

  for (PetscInt i = basis->count - 1; i >= 0; i--)
    Subtract(size, SumOfProducts(size, row, basis->powers[i].atNodes) - ofPowers[i], basis->powers[i].amplitude, row);
}

void TipInterpolate(const TipBasis *basis, double t, PetscScalar row[])
{
  double polynomials[GAUSS_MAX];
  PetscScalar ofPowers[TIP_EXPONENTS];

  GaussBasis(basis->nodes, t, polynomials);
  for (PetscInt j = 0; j < basis->nodes->size; j++) row[j] = polynomials[j];
  for (PetscInt i = 0; i < basis->count; i++) ofPowers[i] = Power(t, basis->powers[i].exponent);
  FoldRow(basis, ofPowers, row);
}

void TipDifferentiate(const TipBasis *values, double factor, Block matrix)
{
  const GaussRule *nodes = values->nodes;
  PetscScalar row[GAUSS_MAX], ofPowers[TIP_EXPONENTS];

  for (PetscInt node = 0; node < nodes->size && values->count; node++) {
    for (PetscInt i = 0; i < values->count; i++)
      ofPowers[i] = factor * values->powers[i].exponent * values->powers[i].atNodes[node] / nodes->nodes[node];
    for (PetscInt j = 0; j < nodes->size; j++) row[j] = At(matrix, node, j);
    FoldRow(values, ofPowers, row);
    for (PetscInt j = 0; j < nodes->size; j++) At(matrix, node, j) = row[j];
  }
}

/* The row that takes u to the integral of u times the flux's conjugate is folded, and then conjugated. */
void TipWeighFlux(const TipBasis *values, const TipBasis *fluxes, PetscScalar flux[])
{
  const GaussRule *nodes = values->nodes;
  PetscScalar extended[GAUSS_MAX], moments[GAUSS_MAX], ofPowers[TIP_EXPONENTS];

  TipExtend(fluxes, flux, extended);
  for (PetscInt j = 0; j < ExtendedSize(fluxes->panel); j++) extended[j] = conj(extended[j]);
  for (PetscInt j = 0; j < nodes->size; j++) flux[j] = nodes->weights[j] * extended[j];
  for (PetscInt i = 0; i < values->count; i++) {
    PowerMoments(nodes, values->powers[i].exponent + 1, moments);
    ofPowers[i] = SumOfProducts(nodes->size, moments, extended);
  }
  for (PetscInt l = 0; l < fluxes->count; l++) {
    const PetscScalar amplitude = extended[fluxes->powers[l].place], z = conj(fluxes->powers[l].exponent) + 1;

    PowerMoments(nodes, z, moments);
    Subtract(nodes->size, -amplitude, moments, flux);
    for (PetscInt i = 0; i < values->count; i++) ofPowers[i] += amplitude / (z + values->powers[i].exponent);
  }
  FoldRow(values, ofPowers, flux);
  for (PetscInt j = 0; j < nodes->size; j++) flux[j] = conj(flux[j]) / nodes->weights[j];
}

#define SAME_EXPONENT 1e-6 /* the distance within which a rule takes two as one */
#define ROUNDING_NEPERS 36 /* by which a power may have fallen at the rule's end, and still count */

/* The distinct z for which t^(z - 1) is to be integrated. */
static PetscInt TailExponents(const Panel *panel, double end, PetscScalar exponents[])
{
  PetscInt count = 0;

  for (PetscInt i = 0; i < panel->exponentCount; i++)
    for (PetscInt j = -1; j <= i; j++) {
      const PetscScalar z = Exponent(panel, i, TRACE_VALUE) + (j < 0 ? 0 : Exponent(panel, j, TRACE_VALUE));
      bool wanted = -creal(z) * log(end) < ROUNDING_NEPERS;

      for (PetscInt l = 0; l < count; l++) wanted &= Modulus(z - exponents[l]) > SAME_EXPONENT;
      if (wanted) exponents[count++] = z;
    }
  return count;
}

/* The points are end ratio^l. The weights over the points are then the coefficients of the polynomial that is 1/z at
   each ratio^z, which come from Newton's form. */
PetscInt TipTailRule(const Panel *panel, double end, double points[], PetscScalar weights[])
{
  PetscScalar exponents[TAIL_POINTS], places[TAIL_POINTS];
  const PetscInt count = TailExponents(panel, end, exponents);
  double largest = 1;

  for (PetscInt l = 0; l < count; l++) largest = fmax(largest, Modulus(exponents[l]));
  for (PetscInt l = 0; l < count; l++) {
    places[l] = cexp(-exponents[l] / largest);
    weights[l] = 1 / exponents[l];
    points[l] = end * exp(-l / largest);
  }
  for (PetscInt step = 1; step < count; step++)
    for (PetscInt l = count - 1; l >= step; l--)
      weights[l] = (weights[l] - weights[l - 1]) / (places[l] - places[l - step]);
  for (PetscInt step = count - 2; step >= 0; step--)
    for (PetscInt l = step; l < count - 1; l++) weights[l] -= places[step] * weights[l + 1];
  for (PetscInt l = 0; l < count; l++) weights[l] *= points[l];
  return count;
}
