/* A Gaussian beam as a sum of plane waves. */
#pragma once
#include "background.h"

/* Appends those of the beam about this angle. They resolve its field at every point asked for, and along the row. */
PetscErrorCode BeamAppendRays(const RowSystem *system, double theta, PetscInt column, Rays *rays);
