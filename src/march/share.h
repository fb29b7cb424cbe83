/* Hands a march that one rank has solved to the others. */
#pragma once
#include "march.h"

/* Whether it can be solved by one rank alone: options may ask it to print, or to keep a solver for the caller. */
PetscErrorCode MarchMayBeShared(PeriMarch march, bool *may);
/* Collective. All ranks have the same blocks. */
PetscErrorCode MarchShare(PeriMarch march, PetscMPIInt holder);
