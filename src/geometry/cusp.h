/* Cusps: the thin sectors that lie between two edges where they touch, or all but touch.

   Inversion about the contact turns a cusp into a flat film. Each round trip across it multiplies a static field by
   R = r1 r2, where r = (p - p')/(p + p') for the film's p and its neighbour's p'. A wall has r = -1 if u vanishes on
   it, and otherwise 1. So the field has images of strength R^m that crowd toward the contact. If |R| > 1, the film also
   guides a plasmon, whose wavenumber is ln R over twice the width, and which only loss can stop. */
#pragma once
#include "edges.h"

typedef struct {
  double opening,
      curvature;    /* at a distance x, the width is opening x + curvature x^2/2. Both are 0 if there is none */
  double scale;     /* the inverse of the length over which the edges part: the curvature, unless that is small */
  PetscScalar trip; /* ln R, or 0 where that has no meaning: between two walls, and within one */
  bool sealed;      /* it lies between walls on which u is free, so that u jumps across the contact */
  PetscInt sector;
} Cusp;

/* ln R for a film of one region, between two faces of edges. */
PetscScalar FilmTrip(const Physics *physics, const Edges *edges, const PetscInt faces[2]);

/* Of a vertex's cusps, the one whose field is hardest to resolve. */
Cusp VertexCusp(const Physics *physics, const Edges *edges, PetscInt count, const Sector sectors[]);

/* The radians that a film's plasmon travels for each neper that it loses; 0 if there is no plasmon. */
static inline double PlasmonTravel(PetscScalar trip)
{
  return creal(trip) > 0 ? creal(trip) / fabs(cimag(trip)) : 0;
}

/* Whether two of the edges at a vertex leave it along one tangent. */
bool IsContact(PetscInt count, const Sector sectors[]);

/* Whether it is a contact whose edges all leave along that tangent, so that it is no corner. */
bool AreInLine(PetscInt count, const Sector sectors[]);

/* Whether a cusp lies between an impedance wall and another wall, or beside a sheet across which u jumps. Its field may
   then have no bound. */
bool HasCuspOfFiniteLaw(const Physics *physics, PetscInt count, const Sector sectors[]);

/* VertexExponent() for any vertex. A sector of no opening leaves the exponents as they are without it. */
PetscScalar ContactExponent(const Physics *physics, PetscInt count, const Sector sectors[]);
