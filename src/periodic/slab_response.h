/* The field in a slab of flat layers, harmonic by harmonic.

   With psi the upward flux and eta a positive number, (u - psi/(i eta))/2 is the wave that enters by the top face, and
   (u + psi/(i eta))/2 the one that enters by the bottom. A passive slab sends out no more than comes in, so its
   response to those has no poles, as its Dirichlet-to-Neumann map would. */
#pragma once
#include "harmonics.h"
#include "plan/plan.h"

/* Makes the response to `count` harmonics. Across a thick layer the rounding of beta matters. So that the error
   estimate sees it, successive levels of resolution round beta in opposite directions. */
PetscErrorCode SlabRespond(const Slab *slab, const Physics *physics, AlphaGrid alphas, PetscInt count, PetscInt level,
                           Block *response);

/* One harmonic on the top of a layer or, one past the last, on the bottom face. The rows are the components of u and
   then of psi. The columns are those of the wave that enters by the top, and then by the bottom. */
static inline Block SlabTraces(Block response, PetscInt components, PetscInt layer, PetscInt j)
{
  return BlockPart(response, 2 * components * layer, 2 * components, 2 * components * j, 2 * components);
}

/* The same for one solution. `entering` has all harmonics on the top face, and then all on the bottom. */
void SlabField(Block response, PetscInt components, PetscInt layer, PetscInt j, const PetscScalar entering[],
               PetscScalar values[], PetscScalar fluxes[]);

/* Adds to each lossy region the power for each unit of x1 that enters it by the slab's interfaces. */
void SlabAddLosses(const Slab *slab, const Physics *physics, Block response, const PetscScalar entering[],
                   PetscScalar losses[]);
