/* The power that each lossy part of a cell takes through its edges. */
#pragma once
#include "boundary.h"

/* Fills in, for each row, the factor on Im(conj(u) flux) in what this part absorbs. Returns false if all are 0. */
bool InflowWeights(const Boundary *boundary, PetscInt part, double weights[]);

/* Changes the flux on the tips so that those factors hold there too. Its rows are the boundary's from the floor on. */
void InflowWeighTips(const Boundary *boundary, Block flux);

/* Adds a factor times what each part takes from the flux of one solution and the values of another. `absorbed` is
   parts by solutions. The copies of a region in a sliced cell count for that region. */
void AddInflow(const Boundary *boundary, PetscScalar factor, Block value, Block flux, Block absorbed);
