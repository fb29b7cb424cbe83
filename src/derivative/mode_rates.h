/* The derivatives of the modes' wavenumbers, from the form of each mode with its reverse over one period. */
#pragma once
#include "modes/mode_list.h"
#include "stress.h"

/* Fills in the rates of the Bloch phases alpha T, modes by changes. Collective. */
PetscErrorCode ModePhaseRates(const RowSystem *system, const Changes *changes, PetscInt side, const ModeList *list,
                              Block rates);

/* Gives each of a side's modes its `rates`. Collective. */
PetscErrorCode ModesDifferentiate(Variations *variations, const RowSystem *system, PetscInt side, ModeList *list);
