/* Stokes vectors and Mueller matrices: see "Polarimetry" in conventions.md. */
#pragma once
#include "base/support.h"

enum { PART_S, PART_P };
enum { STOKES_I, STOKES_Q, STOKES_U, STOKES_V, STOKES };

/* The first index is the outgoing wave's part, and the second the incident's. */
typedef PetscScalar Jones[2][2];

/* M_ab = scale Re tr(sigma_a J sigma_b K^H)/2, row by row. For K = J it is the Mueller matrix, and for the derivative K
   of J it is half the derivative of that. */
void Mueller(Jones J, Jones K, double scale, double mueller[STOKES * STOKES]);

/* Of a wave with these s and p parts, scaled to I = 1. */
void StokesVector(const PetscScalar parts[2], double stokes[STOKES]);
