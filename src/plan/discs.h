/* The discs round corners, on which derivatives are taken: see derivative/stress_rule.h. */
#pragma once
#include "cell/outline.h"
#include "cell/singularity.h"

#define DISC_SHARE 0.1 /* a disc's radius over its corner's clearance; empirical */

/* Sets the `discs` of a cell's edges. Each stays well clear of the other edges, the sources, the walls and the
   ceilings. */
void DiscsChoose(const Physics *design, const Outline *outline, const Singularities *near, Edges *edges);
