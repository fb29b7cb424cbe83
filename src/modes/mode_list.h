/* The modes of one side, as the results name them.

   A mode u and its reverse v are scaled so that their reaction is 2i, which without loss gives each a power of 1, and
   makes the scattering matrix symmetric. Over the samples on the reference plane, u^2 and v^2 have the same sum, with a
   positive real part. Re(u + v) is positive at the highest sample where |u v| is not small. Of a field of two
   components, the larger one is sampled. None of this depends on the walls. */
#pragma once
#include "guided.h"
#include "mode.h"

/* Unless WantsModes(), it holds only the lossless guided modes, with unit power but in any phase. */
typedef struct {
  PetscInt count, boundCount; /* the bound ones come first, from the highest effective index down */
  Mode *modes;
  double plane; /* the x1 that their amplitudes refer to */
  ModeLimits limits;
  RealList wavenumbers, tailDecays; /* of those that lose nothing, by their guidedNumber */
} ModeList;

/* The modes of one side's periodic cell, as the march found them. */
typedef struct {
  const Problem *problem;
  const Plan *plan;
  const Physics *physics;
  PetscInt side;
  const Cell *cell;
  const GuidedModes *guided;
} ModeSource;

/* The structure places the samples, and must be the same for every level. Destroy the list after a failure too. */
PetscErrorCode ModeListCreate(const ModeSource *source, const Structure *structure, ModeList *list);
PetscErrorCode ModeListDestroy(ModeList *list);

/* Drops the leaky modes that another level's list does not have, since those move with the PML. */
PetscErrorCode ModeListKeepShared(const ModeList *other, ModeList *list);

/* The mode of the list that is the same as this one of another level, which has that number and as many bound modes.
   It may be NULL for a leaky mode. Under a faint loss, errors may change the order of stopped modes. */
const Mode *ModeListCounterpart(const ModeList *list, const Mode *mode, PetscInt number);

/* The number of the bound mode whose effective index is nearest to this one in modulus; 0 if none is bound. */
PetscInt ModeListNearest(const ModeList *list, double index);
