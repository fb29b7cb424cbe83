/* A field and its gradient at some points, as the evaluations give them: with a run of rows for each component. */
#pragma once
#include "numerics/block.h"
#include "physics/physics.h"

/* Every component at one point, or of one harmonic. Those that the field lacks are 0. */
static inline void ComponentsAt(const Physics *physics, Block field, PetscInt point, PetscInt column,
                                PetscScalar components[MOST_COMPONENTS])
{
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++)
    components[i] = i < physics->components ? At(BlockRowShare(field, i, physics->components), point, column) : 0;
}

/* The flux at one point of a region, along the normal n1 + i n2 and times its length. */
static inline void FluxAt(const Physics *physics, PetscInt region, PetscScalar normal, const Block gradients[2],
                          PetscInt point, PetscInt column, PetscScalar flux[MOST_COMPONENTS])
{
  PetscScalar slopes[2][MOST_COMPONENTS], across[MOST_COMPONENTS], along[MOST_COMPONENTS];

  for (PetscInt axis = 0; axis < 2; axis++) ComponentsAt(physics, gradients[axis], point, column, slopes[axis]);
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++) {
    across[i] = creal(normal) * slopes[0][i] + cimag(normal) * slopes[1][i];
    along[i] = creal(normal) * slopes[1][i] - cimag(normal) * slopes[0][i];
  }
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++) flux[i] = MediumFlux(RegionMedium(physics, region), i, across, along);
}

/* The power that crosses there, Im(conj(u) . flux). It is 0 in a conductor, at a corner and at a source. */
static inline double PowerAt(const Physics *physics, PetscInt region, PetscScalar normal, Block field,
                             const Block gradients[2], PetscInt point, PetscInt column)
{
  PetscScalar u[MOST_COMPONENTS], flux[MOST_COMPONENTS];

  ComponentsAt(physics, field, point, column, u);
  FluxAt(physics, region, normal, gradients, point, column, flux);
  const PetscScalar sum = u[0] + u[1];
  if (region == CONDUCTOR || isinf(creal(sum)) || (isnan(creal(flux[0])) && !isnan(creal(sum)))) return 0;
  return cimag(conj(u[0]) * flux[0] + conj(u[1]) * flux[1]);
}
