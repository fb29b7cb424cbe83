/* The derivatives of the power balance. That of the power absorbed, or without loss that of the power radiated, is what
   the others leave. */
#pragma once
#include "study.h"

/* The rate of the power guided must be in place, and under waves those of their orders. Collective. */
PetscErrorCode PowerDifferentiate(const Study *study);
