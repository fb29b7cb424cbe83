/* The search of a window for resonances. */
#pragma once
#include "scat.h"

/* The cone in hand must be laid out. It leaves the verdict in the solver. */
PetscErrorCode WindowSolve(PeriScat scat, ConeResults *solved);
