/* A material's index against the wavelength. */
#pragma once
#include "base/cautions.h"
#include "base/list.h"
#include "oscillators.h"

#define FORMULA_TERMS 17 /* the most coefficients that a formula of refractiveindex.info has */
#define RANGE_SLACK 5e-7 /* relative: the rounding of the seven digits with which messages give a range */

/* n is from a formula or a table, and k from a table or else 0; or both are from a model. */
typedef struct {
  double unit;                            /* of the wavelengths, in metres; 0 if they have that of the options */
  RealList n, k;                          /* points (wavelength, value), ascending */
  PetscInt formula;                       /* refractiveindex.info's number, or 0 */
  double coefficients[FORMULA_TERMS + 1]; /* from index 1 */
  double range[2];                        /* of the formula, or else that in which both tables have rows */
  bool kPerMetre;    /* k comes from an absorption coefficient and wavelengths of no stated unit, and is still to be
                        multiplied by that unit in metres */
  double rounding;   /* a negative k of at most this size is 0 */
  char reading[256]; /* how a file was read */
  Cautions cautions; /* from reading it */
  Oscillators model; /* its unit is the wavelength of 1 eV, so that an energy is one over a wavelength */
} Dispersion;

/* Sorts the tables, and sets the range and the rounding. */
void DispersionFinish(Dispersion *dispersion);

/* Takes the text as a model, if it has the stem of one. Messages name the option. Needs the C locale. */
PetscErrorCode DispersionParseModel(const char *option, const char *text, Dispersion *dispersion);

static inline bool DispersionIsModel(const Dispersion *dispersion)
{
  return dispersion->model.background > 0;
}

/* Adds to the reading. */
__attribute__((format(printf, 2, 3))) void DispersionDescribe(Dispersion *dispersion, const char *format, ...);
PetscErrorCode DispersionDestroy(Dispersion *dispersion);

/* Tables are interpolated linearly. Beside a formula, k is 0 outside its table. */
PetscScalar DispersionIndex(const Dispersion *dispersion, double wavelength);

/* Whether the wavelength lies from one limit to the other, so that a limit copied from a message does. */
static inline bool IsWithin(double wavelength, double from, double to)
{
  return wavelength >= from * (1 - RANGE_SLACK) && wavelength <= to * (1 + RANGE_SLACK);
}

static inline bool DispersionCoversK(const Dispersion *dispersion, double wavelength)
{
  const RealList k = dispersion->k;

  return !k.count || IsWithin(wavelength, k.values[0], k.values[k.count - 2]);
}

/* A number that changes if any of the data do, and is the same on every machine. */
unsigned long long DispersionDigest(const Dispersion *dispersion);
