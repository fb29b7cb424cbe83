/* The derivatives of what leaves in the modes. A mode's adjoint field is its reverse, coming in. */
#pragma once
#include "study.h"

/* Fills in the rates of the amplitudes and of the modes' powers, and adds to that of the power guided. Collective. */
PetscErrorCode PortsDifferentiate(const Study *study);
