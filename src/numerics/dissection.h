/* Solves a system whose equations come in parts, each with few of the unknowns. The parts are merged in pairs, and an
   unknown is eliminated as soon as one front holds all equations that have it.

   Any of those equations may be its pivot, so this is as stable as a dense LU factorisation, whatever the resonances of
   a part alone. A part's matrix is made only when it is needed, and only the pivots' equations are kept. So unlike a
   GroupedLU it takes little memory, and serves only the loads that it is given. */
#pragma once
#include "base/list.h"
#include "block.h"

#define STEP_MERGE (-1)

/* The matrix has a row for each equation and then for each output, which is a combination of the unknowns that is
   carried along: its value is the row times the unknowns, less its load. It has a column for each entry of `columns`,
   which may repeat, and then one for each load. */
typedef struct {
  Indices columns, outputs;
  Block matrix;
} Front;

/* The equations that were the pivots of one merge. */
typedef struct {
  Indices unknowns; /* that they eliminate */
  Block factors;    /* L and U, of their columns for those */
  Front rests[2];   /* the other columns, of those that came from each front. The outputs are their rows in L */
} Pivots;

typedef struct {
  PetscInt partCount;
  Front *parts; /* the caller lists their columns and outputs */
  PetscInt unknowns, loads;
  PetscInt kept; /* the unknowns from this one on are not eliminated */

  Front last; /* on return: the outputs, in terms of the unknowns that are kept */
  PetscInt mergeCount;
  Pivots *merges;
} Dissection;

/* Creates a part's matrix. */
typedef PetscErrorCode (*FillPart)(void *context, PetscInt part, Block *matrix);

/* Destroy it after a failure too. */
PetscErrorCode DissectionCreate(PetscInt partCount, PetscInt unknowns, PetscInt kept, PetscInt loads,
                                Dissection *dissection);
PetscErrorCode DissectionDestroy(Dissection *dissection);

/* Each step is the number of a part, which is put on a stack; or STEP_MERGE, which merges the top two. */
PetscErrorCode DissectionEliminate(Dissection *dissection, Indices steps, FillPart fill, void *context);
/* From the unknowns that were kept, it fills in all others. */
PetscErrorCode DissectionSubstitute(const Dissection *dissection, Block solutions);
