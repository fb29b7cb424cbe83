/* Recursive skeletonisation (Martinsson and Rokhlin 2005, in the form of Ho and Ying 2016). Seen from outside a cluster
   of unknowns, a few of its columns s stand for the rest r, and the same few of its rows:
     A(outside, r) = A(outside, s) T,   A(r, outside) = T' A(s, outside).
   Taking those combinations away leaves r coupled to s alone, and so r is eliminated. That changes only A(s, s). */
#pragma once
#include "base/list.h"
#include "solver.h"

/* The elimination within one cluster. Only its holder has the matrices. */
typedef struct {
  PetscMPIInt holder;
  Indices members; /* s, and then r */
  PetscInt kept;   /* the number of s */
  Block combinations, lower, upper;
  KSP solver;
} SkeletonStep;

/* The steps of a round have no unknown in common, so that the ranks can share them. */
typedef struct {
  MPI_Comm comm;
  PetscInt count;
  SkeletonStep *steps;
  Indices roundEnds;
} Skeleton;

PetscErrorCode SkeletonDestroy(Skeleton *skeleton);

/* For a step that has its members, which it reorders. `outside` has a column for each, and rows that span both their
   columns and their rows outside; it is overwritten. `own` is their diagonal block before any step, and `change` what
   earlier steps added. That is replaced by the change to the block of s. */
PetscErrorCode SkeletonStepCompute(SkeletonStep *step, Block outside, double tolerance, Block own, Block *change);
/* Gives the other ranks the holder's choice, and its change. */
PetscErrorCode SkeletonStepShare(MPI_Comm comm, SkeletonStep *step, Block *change);

/* A solve is the first, then a solve for the rows that no step eliminated, and then the second. Both are collective. */
PetscErrorCode SkeletonForward(const Skeleton *skeleton, Block sides);
PetscErrorCode SkeletonBackward(const Skeleton *skeleton, Block sides);
