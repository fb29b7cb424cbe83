/* The orders that leave the structure without its defects. */
#pragma once
#include "results.h"
#include "row/background.h"

/* The relative error that the rounding of the angles and the wavelength can cause near a Wood anomaly. */
double OrdersWoodDoubt(const RowSystem *system);

/* The orders that travel or graze in a half space without loss. The first is 0 if there are none. */
void OrdersThatLeave(const Diffraction *wave, PetscInt half, PetscInt *first, PetscInt *count);

/* Stores the orders and the absorbed shares of the background's plane waves, as the incidences from `first` on. */
void OrdersKeep(const Background *background, PetscInt side, PetscInt first, SideResults *results);
