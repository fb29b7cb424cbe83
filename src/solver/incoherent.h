/* The solve of a structure that has incoherent layers. */
#pragma once
#include "scat.h"

typedef PetscErrorCode (*ConeSolver)(PeriScat scat, Plan plans[2], ConeResults *solved);

/* For the cone in hand, which is laid out. `solve` takes each face as the cone in hand. It leaves the verdict. */
PetscErrorCode IncoherentSolve(PeriScat scat, ConeSolver solve, Plan plans[2], ConeResults *solved);
