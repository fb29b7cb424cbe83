/* A front: the whole boundary of the cover at one stage of a coating's growth, as offsets joined end to end. */
#pragma once
#include "base/list.h"
#include "offset.h"

typedef struct {
  Offset offset;
  PetscScalar ends[2];
  PetscInt next; /* the piece that starts at its end, or -1 */
  bool sliver;   /* it is too short to draw, and its neighbours meet each other */
  bool open;     /* the cover beside it is joined to that above the structure, and is no closed void */
} Piece;

typedef struct {
  double d;         /* its distance from the edges */
  double window[2]; /* the range of x1 in which it is complete */
  PetscInt count;
  Piece *pieces;
} Front;

static inline void FrontDestroy(Front *front)
{
  FreeArray(&front->pieces);
}

PetscErrorCode FrontAppend(Front *front, Offset offset);

/* Joins each end within the window to the nearest start. `flaw` gets a point at which that fails, or NaN. */
void FrontJoin(Front *front, const Tolerances *tolerances, PetscScalar *flaw);

/* Sets `open`, once the pieces are joined. */
PetscErrorCode FrontFindOpen(Front *front, double slack);

/* The numbers of the pieces that are no slivers, along one chain after another. */
PetscErrorCode FrontOrder(const Front *front, Indices *order);

/* The x1 of the window's ends and of all pieces' ends between, ascending and more than `slack` apart. Between two of
   them the same pieces lie over one another, in one order. */
PetscErrorCode FrontColumns(const Front *front, double slack, RealList *bounds);

/* The pieces that pass x1, from the top down, as pairs of -x2 and their number. */
PetscErrorCode FrontSection(const Front *front, double x1, RealList *section);
