/* The reference problem: a plane wave on the structure without its defects, solved in one quasi-periodic cell between
   the PMLs. This is the part that does not depend on the angle: the cell's equations, with its walls and ceilings as
   ports. rayleigh.h closes those.

   The equations are not solved for a Neumann-to-Dirichlet map, as a patch's are. A closed cell without loss has
   resonances at real wavelengths, which round inputs hit, and at which that map does not exist. */
#pragma once
#include "cell/elements.h"
#include "cell/reduction.h"
#include "cell/traces.h"
#include "plan/plan.h"

typedef struct {
  Boundary boundary;
  Reduction reduction;
  PetscInt open;  /* the number of the ports' rows, which come first */
  PetscInt lines; /* the number of level ports: the ceilings, and then the faces of the slabs */

  /* For many angles it pays to eliminate the edges' unknowns beforehand. They are then `fluxes` times the ports'
     fluxes, less `unknowns` times their u. Otherwise this has no rows. */
  Operators eliminated;

  /* The equations that remain. Where they fall into groups, each region's are a block, and the cost of solving them is
     linear in the number of layers. Otherwise they are one block. A sliced cell has a block for each region too, but
     only with its rows and columns: see ReferenceAssembleRegion(). */
  PetscInt blockCount;
  PetscInt remaining; /* the number of the edges' unknowns in them */
  Operators *blocks;
  const PetscInt *labels; /* the group of each of the reduction's unknowns, or NULL */
  Elements elements;      /* of a sliced cell */
} Reference;

/* The first row of a level port; or, one past the last, of the edges. */
static inline PetscInt ReferenceLineFirst(const Reference *reference, PetscInt line)
{
  const Boundary *boundary = &reference->boundary;

  if (line < 2) return boundary->first[BORDER_LID + line];
  return boundary->first[BORDER_BASE] + (line - 1) * (BorderSize(boundary, BORDER_BASE) / (reference->lines - 1));
}

/* Collective, unless it is given the periodic cell's compression. */
PetscErrorCode ReferenceCreate(PetscObject owner, const Plan *plan, const Physics *physics, PetscInt side,
                               Compression *shared, Reference **created);
PetscErrorCode ReferenceDestroy(Reference **old);

/* Makes the equations of one region of a sliced cell, which would take too much memory to keep. */
PetscErrorCode ReferenceAssembleRegion(const Reference *reference, PetscInt region, Operators *block);

/* Whether it is what ReferenceCreate() would make. */
bool ReferenceMatches(const Reference *reference, const Plan *plan, const Physics *physics, PetscInt side);

/* Collective. From the ports' traces and the edges' remaining unknowns, it fills in all other traces. */
PetscErrorCode ReferenceComplete(const Reference *reference, Block remaining, Traces traces);
