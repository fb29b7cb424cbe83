/* From painted parts to regions. */
#pragma once
#include "edges.h"
#include "parts.h"

/* Joins touching parts of one material into regions, and renumbers the edges' faces by region. `sets` must be all the
   sets of edges that were painted from the parts. */
void PartsMakeRegions(Parts *parts, PetscInt count, Edges *const sets[]);

/* Whether no wave passes through these edges from the cover to a substrate that holds a field. */
PetscErrorCode EdgesScreen(const Physics *design, const Edges *edges, bool *screen);
