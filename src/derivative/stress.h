/* The form by which a change acts on two fields u and w: see "Derivatives" in method.md.

   In each region and component, with the weight p, the stress T = p (grad u . grad w - k^2 u w) I - p (grad u grad w +
   grad w grad u) has no divergence. The form is the sum, round every region, of the integrals of

       Z . T n + w (the rate of the flux's coefficients, acting on u),     Z = V + s x + r (-x2, x1),

   where V is the velocity of the edge, s the rate of ln k, and r that at which an incident plane wave turns. A wall or
   a sheet whose law has the coefficient a adds, on each face, minus the integral of w times the flux of u, times the
   rate of ln a plus the divergence of V along it. The part of V along an edge leaves only terms at its ends: on the
   ports, and on the discs of stress_rule.h.

   If w is the adjoint field of a result, the form is minus that result's derivative, but for some terms that need no
   integral. */
#pragma once
#include "stress_samples.h"

/* How a cell is placed and closed. */
typedef struct {
  PetscInt periods;       /* by which it lies to the right of the rule's own */
  double stretch;         /* the rate of ln T, which gives its ports the velocity stretch x1 */
  PetscScalar wavenumber; /* the rate of the Bloch phase, over T */
} Frame;

/* The form of one change, as a factor on each product of a sample of w and one of u. */
typedef struct {
  Block factors;
  PetscInt first, end; /* of the points, outside which they are 0 */
} Stress;

/* It has no points yet. */
PetscErrorCode StressCreate(const StressRule *rule, Stress *stress);

static inline PetscErrorCode StressDestroy(Stress *stress)
{
  return BlockDestroy(&stress->factors);
}

static inline bool StressIsZero(const Stress *stress)
{
  return stress->first >= stress->end;
}

PetscErrorCode StressSet(const StressRule *rule, const Change *change, Frame frame, Stress *stress);

/* Fills in the form of each column of w, by each column of u. */
PetscErrorCode StressForm(const StressRule *rule, const Stress *stress, Block w, Block u, Block form);

/* Where the fields are fewer than the changes, the products come first. This gives those of equal columns, summed over
   the columns. */
PetscErrorCode StressProducts(const StressRule *rule, Block w, Block u, Block *products);
PetscScalar StressOfProducts(const Stress *stress, Block products);

/* Whether any of the rule's changes has a form other than 0, on every rank. */
PetscErrorCode StressActs(const StressRule *rule, PetscObject owner, bool *acts);
