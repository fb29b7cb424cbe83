/* Evaluates tables of the index, models, and the nine dispersion formulas, in which wavelengths are in micrometres. */
#include "dispersion.h"
#include "vocabulary.h"

#define LEAST_ROUNDING 1e-12  /* a negative k this small is always 0, since no solve can tell it from that */
#define HERZBERGER_POLE 0.028 /* um^2, in formula 7 */
#define FNV_OFFSET 0xcbf29ce484222325
#define FNV_PRIME 0x100000001b3

/* Sorts by the wavelength. Rows of one wavelength, as where two measurements meet, become their mean. */
static void SortTable(RealList *table)
{
  PetscInt kept = 0;

  qsort(table->values, PointCount(*table), 2 * sizeof(double), CompareReals);
  for (PetscInt first = 0, next = 0; first < table->count; first = next, kept += 2) {
    double sum = 0;

    for (; next < table->count && table->values[next] == table->values[first]; next += 2)
      sum += table->values[next + 1];
    table->values[kept] = table->values[first];
    table->values[kept + 1] = 2 * sum / (next - first);
  }
  table->count = kept;
}

void DispersionFinish(Dispersion *dispersion)
{
  if (!dispersion->formula) {
    dispersion->range[0] = 0;
    dispersion->range[1] = INFINITY;
  }
  for (PetscInt part = 0; part < 2; part++) {
    RealList *table = part ? &dispersion->k : &dispersion->n;

    if (!table->count) continue;
    SortTable(table);
    if (dispersion->formula) continue;
    dispersion->range[0] = fmax(dispersion->range[0], table->values[0]);
    dispersion->range[1] = fmin(dispersion->range[1], table->values[table->count - 2]);
  }
  /* The table may have been computed in single precision, with an error of FLT_EPSILON times its largest k. */
  dispersion->rounding = LEAST_ROUNDING;
  for (PetscInt i = 0; i < PointCount(dispersion->k); i++)
    dispersion->rounding = fmax(dispersion->rounding, FLT_EPSILON * cimag(PointAt(dispersion->k, i)));
}

PetscErrorCode DispersionParseModel(const char *option, const char *text, Dispersion *dispersion)
{
  PetscFunctionBegin;
  PetscCall(OscillatorsParse(option, text, &dispersion->model));
  if (!DispersionIsModel(dispersion)) PetscFunctionReturn(PETSC_SUCCESS);
  dispersion->unit = 1 / SpectralUnit((Field){"eV", 2}).size;
  DispersionFinish(dispersion);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void DispersionDescribe(Dispersion *dispersion, const char *format, ...)
{
  const size_t length = strlen(dispersion->reading);
  va_list arguments;

  va_start(arguments, format);
  vsnprintf(dispersion->reading + length, sizeof dispersion->reading - length, format, arguments);
  va_end(arguments);
}

PetscErrorCode DispersionDestroy(Dispersion *dispersion)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(dispersion->n.values));
  PetscCall(PetscFree(dispersion->k.values));
  *dispersion = (Dispersion){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Linear, and constant beyond the ends. An empty table gives 0. */
static double Interpolate(RealList table, double wavelength)
{
  PetscInt below = 0, above = PointCount(table) - 1;

  if (above <= 0) return table.count ? table.values[1] : 0;
  while (above - below > 1) {
    const PetscInt middle = (below + above) / 2;

    if (creal(PointAt(table, middle)) <= wavelength) below = middle;
    else above = middle;
  }
  const PetscScalar start = PointAt(table, below), step = PointAt(table, above) - start;
  return cimag(start) + cimag(step) * Clamp((wavelength - creal(start)) / creal(step), 0, 1);
}

/* Their product, which is 0 for a coefficient of 0 even if the rest is infinite or NaN. */
static double Term(double coefficient, double rest)
{
  return coefficient == 0 ? 0 : coefficient * rest;
}

/* The sum over j = 2 first, 2 first + 2, ... of C[j] times: L^2 / (L^2 - C[j+1]^2) in formula 1, L^2 / (L^2 - C[j+1])
   in formula 2, 1 / (C[j+1] - 1/L^2) in formula 6, and L^C[j+1] in the others. */
static double Series(PetscInt formula, const double C[], PetscInt first, double L)
{
  double sum = 0;

  for (PetscInt j = 2 * first; j < FORMULA_TERMS; j += 2) {
    if (formula <= 2) sum += Term(C[j], L * L / (L * L - (formula == 1 ? Square(C[j + 1]) : C[j + 1])));
    else sum += Term(C[j], formula == 6 ? 1 / (C[j + 1] - 1 / (L * L)) : pow(L, C[j + 1]));
  }
  return sum;
}

/* n at the wavelength L, by refractiveindex.info's formulas: 1 and 2 are Sellmeier's, 3 a polynomial, 4 the database's
   own, 5 Cauchy's, 6 for gases, 7 Herzberger's, 8 that of Lorentz and Lorenz, and 9 has an asymmetric resonance. */
static PetscScalar Formula(PetscInt formula, const double C[], double L)
{
  const double square = L * L, pole = 1 / (square - HERZBERGER_POLE);
  const double lorentz = C[1] + Term(C[2], square / (square - C[3])) + C[4] * square;

  switch (formula) {
  case 1:
  case 2:
    return csqrt(1 + C[1] + Series(formula, C, 1, L));
  case 3:
    return csqrt(C[1] + Series(formula, C, 1, L));
  case 4:
    return csqrt(C[1] + Term(C[2], pow(L, C[3]) / (square - pow(C[4], C[5]))) +
                 Term(C[6], pow(L, C[7]) / (square - pow(C[8], C[9]))) + Series(formula, C, 5, L));
  case 5:
    return C[1] + Series(formula, C, 1, L);
  case 6:
    return 1 + C[1] + Series(formula, C, 1, L);
  case 7:
    return C[1] + Term(C[2], pole) + Term(C[3], pole * pole) + square * (C[4] + square * (C[5] + square * C[6]));
  case 8:
    return csqrt((1 + 2 * lorentz) / (1 - lorentz));
  default:
    return csqrt(C[1] + Term(C[2], 1 / (square - C[3])) + Term(C[4], (L - C[5]) / (Square(L - C[5]) + C[6])));
  }
}

static PetscScalar ModelIndex(const Oscillators *model, double wavelength)
{
  const PetscScalar permittivity = OscillatorsPermittivity(model, 1 / wavelength);

  return csqrt(CMPLX(creal(permittivity), fabs(cimag(permittivity)))); /* no negative zero */
}

PetscScalar DispersionIndex(const Dispersion *dispersion, double wavelength)
{
  if (DispersionIsModel(dispersion)) return ModelIndex(&dispersion->model, wavelength);
  const PetscScalar n = dispersion->formula ? Formula(dispersion->formula, dispersion->coefficients, wavelength)
                                            : Interpolate(dispersion->n, wavelength);
  const double k = DispersionCoversK(dispersion, wavelength) ? Interpolate(dispersion->k, wavelength) : 0;

  return CMPLX(creal(n), cimag(n) + (k <= 0 && -k <= dispersion->rounding ? 0 : k));
}

/* Fowler, Noll and Vo's hash, a number at a time. */
static unsigned long long Digest(unsigned long long digest, PetscInt count, const double values[])
{
  for (PetscInt i = 0; i < count; i++) {
    unsigned long long bits;

    memcpy(&bits, &values[i], sizeof bits);
    digest = (digest ^ bits ^ bits >> 32) * FNV_PRIME;
  }
  return digest;
}

unsigned long long DispersionDigest(const Dispersion *dispersion)
{
  unsigned long long digest = Digest(FNV_OFFSET, 2, (const double[]){dispersion->unit, dispersion->formula});

  digest = Digest(digest, LENGTH(dispersion->coefficients), dispersion->coefficients);
  return Digest(Digest(digest, dispersion->n.count, dispersion->n.values), dispersion->k.count, dispersion->k.values);
}
