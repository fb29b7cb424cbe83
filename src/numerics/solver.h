/* Dense linear solves through a KSP, which is an LU factorisation unless the options say otherwise. */
#pragma once
#include "block.h"
#include <petscksp.h>

/* The KSP's options prefix is the owner's followed by `name`. The owner may be NULL. */
PetscErrorCode SolverCreate(PetscObject owner, const char *name, KSP *solver);

/* Reads the options, and lets the factors overwrite the matrix. PETSc cannot safely give such a solver a second one. */
PetscErrorCode SolverUseOnce(KSP solver);

/* Gives the solver a matrix of zeros, for the caller to fill and then factor. */
PetscErrorCode SolverNewMatrix(KSP solver, PetscInt size, Block *matrix);
PetscErrorCode SolverFactor(KSP solver);

/* Factors a copy of the block. */
PetscErrorCode SolverSetMatrix(KSP solver, Block matrix);

/* Overwrites the right-hand sides with the solutions. */
PetscErrorCode SolverApply(KSP solver, Block sides);
