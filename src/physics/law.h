/* Edge laws: the boundary and interface conditions.

   An edge has a field on one face, its front, or on both. At each node, every such face gives one equation for each
   component of the field, and the node has as many unknowns. A law says how those unknowns give the two traces on each
   face: the outward flux, per unit of the panel's parameter, and the value. */
#pragma once
#include "base/support.h"

enum { TRACE_FLUX, TRACE_VALUE }; /* numbered like the single and the dipole layer, which act on them */
enum { FACE_FRONT, FACE_BACK };

/* The numbers by which edges and panels name their laws. A Physics says what each one means. */
enum {
  LAW_PORT,      /* a cut through a medium, at which the cell is joined to something else */
  LAW_DIRICHLET, /* these two are a lid's */
  LAW_NEUMANN,
  LAW_CONDUCTOR,
  LAW_INTERFACE,
  LAW_RIGID,
  LAW_COUNT /* any other wall, and each sheet, has this number plus that of its part */
};

/* For one component. */
typedef struct {
  PetscInt faces;
  PetscInt kinds[2];            /* whether each unknown is a flux or a value */
  PetscScalar weights[2][2][2]; /* by face, trace and unknown */
  bool isPort;                  /* the flux is given from outside, and is no unknown */
} EdgeLaw;

extern const EdgeLaw LawPort, LawDirichlet, LawNeumann, LawContinuous;

/* The laws of finite impedance, each with one coefficient a. On a wall the outward flux is a u. Across a sheet u is
   continuous, and the two outward fluxes add up to a u; or else the flux is continuous, and is a times the jump of u.
   There the second unknown is that jump over `scale`. */
EdgeLaw LawOfImpedance(PetscScalar coefficient);
EdgeLaw LawOfFluxJump(PetscScalar coefficient);
EdgeLaw LawOfValueJump(PetscScalar coefficient, double scale);

/* A sheet that has a wall's law on each of its faces. */
EdgeLaw LawOnBothFaces(EdgeLaw wall);

/* The factor from an unknown to a trace, at a node whose speed |dx/dt| turns p du/dn into the flux per unit t. */
static inline PetscScalar LawWeight(const EdgeLaw *law, PetscInt face, PetscInt trace, PetscInt unknown,
                                    PetscScalar speed)
{
  const PetscScalar weight = law->weights[face][trace][unknown];

  if (weight == 0 || law->kinds[unknown] == trace) return weight;
  return trace == TRACE_FLUX ? weight * speed : weight / speed;
}

/* False where the condition makes that trace zero. */
static inline bool LawHasTrace(const EdgeLaw *law, PetscInt face, PetscInt trace)
{
  return law->isPort || law->weights[face][trace][0] != 0 || law->weights[face][trace][1] != 0;
}

bool LawEqual(const EdgeLaw *one, const EdgeLaw *other);
