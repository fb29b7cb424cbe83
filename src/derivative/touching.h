/* Finds the parameters that open or close a tangent contact. The results have no derivative in those. */
#pragma once
#include "variation.h"

/* Fails each such variation, for the contacts among a cell's edges. `start` is the x1 of the cell's left wall, and an
   edge lies within `slack` of its strand. */
void VariationsCheckContacts(Variations *variations, const Physics *physics, const Edges *edges, PetscInt view,
                             double start, double slack);
