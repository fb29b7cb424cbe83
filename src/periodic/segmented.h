/* Closes a reference problem that has upright cuts. A harmonic would couple all of its slices, so the unknowns on a
   ceiling are u at the nodes, and the few waves that its segments exchange: see radiation.h. */
#pragma once
#include "rayleigh.h"

/* Gives what RayleighSolve() does, for plane waves. */
PetscErrorCode SegmentedSolve(const Rayleigh *rayleigh, Block solutions);
