/* What a material is at one wavelength: a medium, or else a wall or a sheet, which hold no field.

   A fluid's pressure obeys the equations of TE, with its density for the permeability. */
#pragma once
#include "base/support.h"

/* What a wall or a sheet does to the field beside it. */
typedef enum {
  CONDITION_CONDUCTING, /* the tangential E, or the pressure, is 0 */
  CONDITION_RIGID,      /* the pressure's normal derivative is 0 */
  CONDITION_FINITE      /* it has a finite impedance */
} Condition;

typedef struct {
  PetscScalar index;        /* with Im n >= 0; 0 for a wall or a sheet */
  PetscScalar permeability; /* 1 for those */
  bool isSheet;
  Condition condition;
  PetscScalar value; /* if that is finite: a wall's impedance over the cover's, or a sheet's conductivity times Z0 */
} Substance;

static inline bool SubstanceEqual(Substance one, Substance other)
{
  return one.index == other.index && one.permeability == other.permeability && one.isSheet == other.isSheet &&
         one.condition == other.condition && one.value == other.value;
}

static inline PetscScalar SubstancePermittivity(Substance substance)
{
  const PetscScalar square = substance.index * substance.index;

  return substance.permeability == 1 ? square : square / substance.permeability;
}

static inline bool SubstanceAbsorbs(Substance substance)
{
  return cimag(SubstancePermittivity(substance)) > 0 || cimag(substance.permeability) > 0 || creal(substance.value) > 0;
}

/* Whether n^2 lies below the real axis, or both the permittivity and the permeability are negative. A wave's phase
   then runs against its power. */
static inline bool IsBackward(Substance substance)
{
  return creal(substance.index) < 0;
}

/* The arguments of a medium's k between which the Hankel functions keep eleven digits. Measured. */
#define LEAST_ARGUMENT (-22 * M_PI / 180)
#define MOST_ARGUMENT (110 * M_PI / 180)

/* Green's formula for a bounded region holds with either root of n^2. This is the one that the Hankel functions serve,
   if either is. */
static inline PetscScalar ServedRoot(PetscScalar root)
{
  return carg(root) > MOST_ARGUMENT ? -root : carg(root) < MOST_ARGUMENT - M_PI ? -root : root;
}
