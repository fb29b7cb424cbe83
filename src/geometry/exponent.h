/* How singular the field is at a vertex. */
#pragma once
#include "edges.h"

#define NO_TURN 1e-13 /* radians: edges that turn by less continue each other */
#define REGULAR 1     /* stands for the exponent of a vertex at which the field is smooth */

/* Of the terms r^nu that the sectors allow, the nu of least real part that is not whole. That part is 0 where no
   solution has finite energy. */
PetscScalar VertexExponent(const Physics *physics, PetscInt count, const Sector sectors[]);

#define MOST_EXPONENTS 12

typedef struct {
  PetscInt count;
  PetscScalar values[MOST_EXPONENTS];
} Exponents;

/* The first such nu, by their real parts, that hold at the vertex itself. */
void VertexExponents(const Physics *physics, PetscInt count, const Sector sectors[], Exponents *exponents);

/* Whether p differs among the sectors' media, so that the gradient of u jumps. */
bool WeightJumps(const Physics *physics, PetscInt count, const Sector sectors[]);

/* Whether an impedance wall, or a sheet of finite conductivity, is among the sectors' edges. */
bool HasFiniteLaw(const Physics *physics, PetscInt count, const Sector sectors[]);

/* Whether the vertex is a corner of one conducting or rigid wall, whose exponents are the multiples of pi over its
 * angle. */
static inline bool IsCornerOfIdealWall(PetscInt count, const Sector sectors[])
{
  return count == 2 && sectors[0].law == sectors[1].law && (sectors->law == LAW_CONDUCTOR || sectors->law == LAW_RIGID);
}
