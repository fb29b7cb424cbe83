/* A row of many different cells would need more memory for their factors than for all else. Such cells are transient:
   they keep no factors, and are factored anew for their blocks, for any later forcing, and for their traces. */
#pragma once
#include "plan.h"

#define REVISIT 0.55 /* the time to assemble and factor a cell, over that with its blocks; empirical */

/* Sets each mesh's `uses` and `transient`, from the cells that have their meshes so far. The plan is `crowded` if it
   would not fit otherwise. Returns the matrix entries that it takes to factor the largest transient cell. */
double PlanChooseTransientCells(const Problem *problem, bool crowded, Plan *plan);

/* The matrix entries that all the cells of a transient mesh keep. */
double TransientEntries(const Problem *problem, const CellMesh *cellMesh);

/* What a transient cell costs after its blocks, over the cost of those. `complete` adds the last level's results. */
double TransientRevisits(const Problem *problem, bool complete);
