/* The sweep of -sweep, whose parameters are options. */
#pragma once
#include "settings.h"

PetscErrorCode RunSweep(const RunSettings *run, int *status);

/* Gives each axis's option its value, which overrides the same option from anywhere else. */
PetscErrorCode SetSweptOptions(const SweepAxes *axes, const double values[]);
