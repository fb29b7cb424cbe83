/* Tips: graded panels whose densities hold their corner's own powers r^nu, and so carry the field to r = 0.

   With mu = power times nu, a tip of n nodes and m exponents has the values t^mu and the fluxes t^(mu - 1), in place of
   its m highest polynomials. Its unknowns are still the densities at its nodes. Rules have real bases, so they
   integrate an extended one: the n Lagrange polynomials, and then for each exponent the real and imaginary parts of the
   flux's power and of the value's. Every integral is analytic in nu, also past Re nu = 0. */
#pragma once
#include "numerics/block.h"
#include "numerics/gauss.h"
#include "panel.h"

#define TIP_PARTS 4 /* real functions of the extended basis, for each exponent */

/* The powers of one trace. */
typedef struct {
  const Panel *panel;
  const GaussRule *nodes;
  PetscInt count;
  struct {
    PetscScalar exponent;             /* of t */
    PetscInt place;                   /* of its real part in the extended basis */
    PetscScalar atNodes[GAUSS_MAX];   /* its values */
    PetscScalar amplitude[GAUSS_MAX]; /* the weights on a density's nodes that give its factor */
  } powers[TIP_EXPONENTS];
} TipBasis;

static inline PetscInt ExtendedSize(const Panel *panel)
{
  return panel->order + TIP_PARTS * panel->exponentCount;
}

/* The greatest |Im nu| of a panel's powers, or 0. */
double TipOscillation(const Panel *panel);

/* Whether a rule for smooth densities serves the powers from s = from to from + width. At the corner it has moments. */
bool TipIsSmooth(const Panel *panel, double from, double width);

/* Fills in the extended basis at t, after the polynomials. */
void TipFunctions(const Panel *panel, double t, double basis[]);

/* Likewise its integrals over s < width times each Lagrange polynomial of the samples, in rows `stride` apart. They are
   in t for the single layer and in s for the dipole layer, and each is a share of that interval. */
void TipMoments(const Panel *panel, const GaussRule *samples, double width, PetscInt layer, PetscInt stride,
                double moments[]);

/* Any other panel has no powers, so that the calls below serve it too. */
void TipBasisSet(GaussCache *cache, const Panel *panel, PetscInt trace, TipBasis *basis);

/* A density's factors in the extended basis, from its values at the nodes. */
void TipExtend(const TipBasis *basis, const PetscScalar density[], PetscScalar extended[]);

/* Turns the integrals of the extended basis into those of the nodes' own functions, which are left in the first
   columns. */
void TipFold(const TipBasis *basis, Block integrals);

/* The nodes' own functions at t, which may be 0 for the values. */
void TipInterpolate(const TipBasis *basis, double t, PetscScalar row[]);

/* Corrects a matrix that gives a factor times the derivative of the values' polynomial at the nodes. */
void TipDifferentiate(const TipBasis *values, double factor, Block matrix);

/* Changes a flux so that the Gauss rule gives the integral of conj(u) times it, for any value u. Re nu is positive. */
void TipWeighFlux(const TipBasis *values, const TipBasis *fluxes, PetscScalar flux[]);

/* The most points of TipTailRule(). */
#define TAIL_POINTS (TIP_EXPONENTS * (TIP_EXPONENTS + 3) / 2)

/* A rule for t from 0 to `end` that is exact for the powers' fluxes, and for those times the powers' values. Returns
   its size. */
PetscInt TipTailRule(const Panel *panel, double end, double points[], PetscScalar weights[]);
