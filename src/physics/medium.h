/* What fills a region.

   In it each component of the field u obeys the Helmholtz equation with the wavenumber k. A scalar field has the flux
   p du/dn. Under conical incidence u is (E3, B3), and with g = k3/k0, n^2 = eps mu, c = n^2 - g^2 and t = (-n2, n1) the
   flux is

     (eps dE3/dn + g dB3/dt)/c = -i k0 Bt,      (mu dB3/dn - g dE3/dt)/c = i k0 Et.

   Either way the power that crosses a line is the integral of Im(conj(u) . flux). */
#pragma once
#include "substance.h"

#define COVER 0 /* the numbers of two regions */
#define CONDUCTOR (-1)

#define MOST_COMPONENTS 2

/* Im k over Re k, from which a wave dies within about a wavelength, and so shows only near what excites it. */
#define OPAQUE 0.5

/* A wall or a sheet holds no field. Its region is CONDUCTOR, whatever its law, and it is neither transparent nor
 * opaque. */
typedef struct {
  PetscInt region;
  PetscInt law;                   /* of a wall or a sheet */
  PetscScalar index;              /* see ServedRoot() */
  PetscScalar transverseIndex, k; /* c^(1/2) in the first quadrant, and k0 times that: kappa */
  PetscScalar p[MOST_COMPONENTS]; /* the weights for k3 = 0: as 1/mu for E3, and 1/eps for B3. Corners and plasmons
                                     follow them */
  PetscScalar weights[MOST_COMPONENTS]; /* on each component's du/dn in its flux */
  PetscScalar coupling;                 /* g/c */
  Substance substance;

  PetscScalar coefficients[MOST_COMPONENTS]; /* of a finite law: see law.h */
} Medium;

/* The factor on the other component's derivative along t, in this one's flux. */
static inline PetscScalar MediumCoupling(Medium medium, PetscInt component)
{
  return component ? -medium.coupling : medium.coupling;
}

/* From the derivatives of all components along n and along t. A scalar field's second entries must be 0. */
static inline PetscScalar MediumFlux(Medium medium, PetscInt component, const PetscScalar normal[MOST_COMPONENTS],
                                     const PetscScalar tangential[MOST_COMPONENTS])
{
  return medium.weights[component] * normal[component] + MediumCoupling(medium, component) * tangential[1 - component];
}

/* The same for the wave u exp(i (a n + b t)), whose wavenumbers along n and t are a and b. */
static inline PetscScalar MediumWaveFlux(Medium medium, PetscInt component, const PetscScalar u[MOST_COMPONENTS],
                                         PetscScalar a, PetscScalar b)
{
  return I * (medium.weights[component] * a * u[component] + MediumCoupling(medium, component) * b * u[1 - component]);
}

/* The sum of weight times |u|^2. Times a real wavenumber along a line's normal, it is the power that a wave carries
   across a unit of that line. */
static inline PetscScalar MediumIntensity(Medium medium, const PetscScalar u[MOST_COMPONENTS])
{
  return medium.weights[0] * Square(Modulus(u[0])) + medium.weights[1] * Square(Modulus(u[1]));
}

static inline bool IsConductor(Medium medium)
{
  return medium.region == CONDUCTOR;
}

static inline bool IsLossy(Medium medium)
{
  return SubstanceAbsorbs(medium.substance);
}

static inline bool IsTransparent(Medium medium)
{
  return creal(medium.k) > 0 && cimag(medium.k) == 0;
}

static inline bool IsOpaque(Medium medium)
{
  return cimag(medium.k) > OPAQUE * creal(medium.k);
}

/* Whether waves can travel in it without loss, for some k3. */
static inline bool HasRealIndex(Medium medium)
{
  return creal(medium.index) > 0 && cimag(medium.index) == 0;
}

/* n/mu: the size of B in a plane wave with |E| = 1. */
static inline PetscScalar Admittance(Medium medium)
{
  return medium.substance.index / medium.substance.permeability;
}

/* The wavenumber along a flat interface, and across the grooves, of its plasmon; or 0 if it has none. The decay rates
   on its two sides have p1 kappa1 + p2 kappa2 = 0, so its square is k1^2 + p2^2 (k1^2 - k2^2)/(p1^2 - p2^2). */
static inline PetscScalar PlasmonWavenumber(Medium one, Medium other)
{
  for (PetscInt i = MOST_COMPONENTS - 1; i >= 0; i--) {
    const PetscScalar first = one.p[i] * one.p[i], second = other.p[i] * other.p[i];

    if (creal(one.p[i]) * creal(other.p[i]) < 0)
      return csqrt(one.k * one.k + second * (one.k * one.k - other.k * other.k) / (first - second));
  }
  return 0;
}
