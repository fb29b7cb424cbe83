/* Closes the reference problem's ports for one Bloch wavenumber alpha: the walls by quasi-periodicity, and the ceilings
   by Rayleigh expansions.

   The unknowns are u and the flux on the left wall, the harmonics of u on each ceiling, and any that the edges still
   have. With gamma = exp(i alpha T), u on the right wall is gamma times the left's, and the outward flux -gamma times.
   On a ceiling each harmonic has du/dn = symbol u + g, where the symbol of an outgoing wave is i beta. The datum g is 0
   but for the incident harmonic. A ceiling's equations are taken harmonic by harmonic too. So are those on the face of
   a slab, where the unknowns are the waves that enter it: see slab_response.h. They come last. */
#pragma once
#include "harmonics.h"
#include "reference.h"

typedef struct {
  PetscObject owner; /* for the options of its linear solver */
  const Plan *plan;
  const Physics *physics;
  const Reference *reference;
  double origin; /* the x1 at which the cell starts */
  AlphaGrid alphas;
  PetscInt specular; /* the index of order 0 among the harmonics */
  PetscScalar gamma;
  Block symbols;                                      /* harmonics by half spaces */
  const PetscInt *incidentHalves, *incidentHarmonics; /* for each solution */
  Block data;             /* their g, components by solutions; without values if no wave is incident */
  Block forcing;          /* of the equations that the reduction keeps; without values if there are no sources */
  const Block *responses; /* of each of the plan's slabs */
} Rayleigh;

/* The number of a ceiling's unknowns. Each harmonic's components are adjacent. */
static inline PetscInt RayleighCeilingSize(const Rayleigh *rayleigh)
{
  return rayleigh->symbols.rows * rayleigh->physics->components;
}

/* The number of all unknowns. */
PetscInt RayleighSize(const Rayleigh *rayleigh);
/* The place of a half space's first harmonic among them. For half = PlanHalves(), that of the edges' first unknown. */
PetscInt RayleighFirst(const Rayleigh *rayleigh, PetscInt half);
/* The same for the waves that enter a slab by its top (ABOVE) or bottom face. */
PetscInt RayleighFaceFirst(const Rayleigh *rayleigh, PetscInt slab, PetscInt face);

/* `solutions` is unknowns by solutions, and must be zero on entry. */
PetscErrorCode RayleighSolve(const Rayleigh *rayleigh, Block solutions);
/* Copies the traces on both walls from such solutions. */
void RayleighWalls(const Rayleigh *rayleigh, Block solutions, Traces traces);
