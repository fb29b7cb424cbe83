/* The LU factors of one square matrix. A small one is held whole by every rank, behind a KSP. A large one is divided
   among the ranks, and factored by ScaLAPACK. */
#pragma once
#include "solver.h"

typedef struct {
  MPI_Comm comm;
  PetscInt firstRow; /* of those that this rank fills in */
  Block rows;
  KSP solver; /* NULL if the matrix is divided */
  Mat divided;
} Factors;

/* Leaves `rows` as zeros, for the caller to fill. The KSP takes its options from the owner's prefix and `name`. */
PetscErrorCode FactorsCreate(PetscObject owner, const char *name, PetscInt size, bool divide, Factors *factors);
PetscErrorCode FactorsCompute(Factors *factors);
PetscErrorCode FactorsDestroy(Factors *factors);

/* Reads this rank's rows of the right-hand sides, and overwrites all rows with the solutions. */
PetscErrorCode FactorsSolve(const Factors *factors, Block sides);
