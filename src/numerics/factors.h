/* The LU factors of one square matrix: whole behind a KSP or by groups, on every rank or on one, or else divided among
   the ranks and factored by ScaLAPACK. */
#pragma once
#include "grouped.h"

/* The values of `holder` other than a rank's number: each rank has all the factors, or a part of them. */
enum { HELD_BY_EACH = -1, HELD_IN_PARTS = -2 };

typedef struct {
  MPI_Comm comm;
  PetscMPIInt holder;
  PetscInt firstRow; /* of the matrix's rows that this rank fills in, which may be none */
  Block rows;
  KSP solver;
  Mat divided;
  GroupedLU grouped;
} Factors;

/* Leaves zeros, for the caller to fill: in `grouped` if FactorsHaveGroups(), and otherwise in `rows`. For the labels
   see GroupedLUCreate(). The KSP takes its options from the owner's prefix and `name`. Those need one KSP, so if there
   are any the matrix is neither divided nor grouped. */
PetscErrorCode FactorsCreate(PetscObject owner, const char *name, PetscInt size, PetscMPIInt holder,
                             const PetscInt labels[], Factors *factors);

static inline bool FactorsHaveGroups(const Factors *factors)
{
  return factors->grouped.count > 1;
}

PetscErrorCode FactorsCompute(Factors *factors);
PetscErrorCode FactorsDestroy(Factors *factors);

/* Reads this rank's rows of the loads, and overwrites all rows with the solutions. If one rank holds the factors, the
   others get the solutions only from FactorsShare(), and need not wait until then. */
PetscErrorCode FactorsSolve(const Factors *factors, Block loads);
PetscErrorCode FactorsShare(const Factors *factors, Block solutions);
