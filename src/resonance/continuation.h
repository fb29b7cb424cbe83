/* Continues the materials to a complex k0. A table of n and k is not analytic, so each permittivity times k0^2, which
   is smooth for a metal too, is replaced by a short Chebyshev series on an interval of real k0. A model is analytic,
   and is taken as it is. */
#pragma once
#include "numerics/block.h"
#include "problem/layout.h"
#include "region.h"

typedef struct {
  const Problem *problem;
  const Parts *parts;
  const Physics *real;
  Block series;            /* terms by parts. Those of a constant material, or of a model, are 0 */
  const Material **models; /* by parts; NULL for any other material */

  double middle, halfWidth;
  double misfit;         /* the relative error of a permittivity, at the k0 that it was made for */
  const Material *worst; /* that has this misfit; NULL if nothing disperses but models in layers and bodies */
  double lossRemoved;    /* the share of every loss on the real axis that is left out; 0 at first */
} Continuation;

/* It serves within `reach` of k0, which is wide enough to pass the real axis. Destroy it after a failure too. */
PetscErrorCode ContinuationCreate(const Problem *problem, const Structure *structure, PetscScalar k0, double reach,
                                  Continuation *continuation);
PetscErrorCode ContinuationCreateOver(const Problem *problem, const Structure *structure, const Region *region,
                                      Continuation *continuation);
PetscErrorCode ContinuationDestroy(Continuation *continuation);

PetscErrorCode ContinuationPhysics(const Continuation *continuation, PetscScalar k0, Physics **physics);
