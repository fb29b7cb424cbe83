/* Solves a system whose equations come in parts, each with few of the unknowns. The parts are merged in pairs, and an
   unknown is eliminated as soon as one front holds all equations that have it.

   Any of those equations may be its pivot, so this is as stable as a dense LU factorisation, whatever the resonances of
   a part alone. A part's matrix is made only when it is needed, and only the pivots' equations are kept. So unlike a
   GroupedLU it takes little memory, and serves only the loads that it is given.

   Each rank takes a run of the parts, and the merges among those. The few merges that are left are common: they come
   last, and the ranks take them in turn. */
#pragma once
#include "base/list.h"
#include "block.h"

#define STEP_MERGE (-1)

/* Some equations. The matrix has a column for each entry of `columns`, which may repeat, and then one for each load. */
typedef struct {
  Indices columns;
  Block matrix;
} Front;

/* The equations that were the pivots of one merge. */
typedef struct {
  Indices unknowns; /* that they eliminate */
  Block factors;    /* L and U, of their columns for those */
  Front rests[2];   /* the other columns, of those that came from each front */
  Indices rows[2];  /* and their rows in L */
} Pivots;

typedef struct {
  MPI_Comm comm;
  PetscInt partCount;
  Front *parts; /* the caller lists their columns */
  PetscInt unknowns, loads;
  PetscInt mergeCount;
  Pivots *merges; /* of each step; empty for another rank's */
} Dissection;

/* Creates a part's matrix. */
typedef PetscErrorCode (*FillPart)(void *context, PetscInt part, Block *matrix);

/* Destroy it after a failure too. */
PetscErrorCode DissectionCreate(MPI_Comm comm, PetscInt partCount, Dissection *dissection);
PetscErrorCode DissectionDestroy(Dissection *dissection);

/* Collective. Each step is the number of a part, which is put on a stack; or STEP_MERGE, which merges the top two.
   `solutions` is unknowns by loads, without gaps between its columns, and is written only after the last part has been
   made. */
PetscErrorCode DissectionSolve(Dissection *dissection, Indices steps, FillPart fill, void *context, Block solutions);
