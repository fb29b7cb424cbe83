/* An LU factorisation that leaves out the zero blocks between groups of unknowns. It pivots only within a group. */
#pragma once
#include "solver.h"

typedef struct {
  PetscInt count;
  PetscInt *first, *members; /* group g has the unknowns members[first[g]] up to members[first[g + 1]] */
  PetscInt *groups, *places; /* of each unknown: its group, and its number within that */
  Block *blocks;             /* groups by groups; without values where they are zero */
  KSP *solvers;              /* of each diagonal block, which it owns; NULL for a small one that no option steers */
  PetscInt *pivots;          /* of those small blocks, placed as `members` are */
} GroupedLU;

/* `labels` has a number for each unknown and its equation. The groups of equal ones are eliminated in ascending order.
   With NULL there is one group, and so a plain LU factorisation. For the owner and the name, see SolverCreate().
   Destroy the factors after a failure too. */
PetscErrorCode GroupedLUCreate(PetscObject owner, const char *name, PetscInt size, const PetscInt labels[],
                               GroupedLU *factors);
/* Adds to the matrix, which starts as zeros, at these rows and columns. NULL stands for 0, 1, 2, ... */
PetscErrorCode GroupedLUAdd(GroupedLU *factors, const PetscInt rows[], const PetscInt columns[], Block part);
PetscErrorCode GroupedLUFactor(GroupedLU *factors);
PetscErrorCode GroupedLUDestroy(GroupedLU *factors);

/* Overwrites the loads with the solutions. */
PetscErrorCode GroupedLUSolve(const GroupedLU *factors, Block loads);
