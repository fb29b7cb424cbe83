/* What each part is made of, at any wavelength. */
#pragma once
#include "places.h"

/* The material is NULL for a cover that has only an index. */
PetscErrorCode ProblemSubstance(const Problem *problem, const Material *material, double wavelength,
                                Substance *substance);

/* The physics of a structure that was laid out from the problem, at any wavelength in vacuum. Destroy it after a
   failure too. */
PetscErrorCode ProblemCreatePhysics(const Problem *problem, const Structure *structure, double wavelength,
                                    Physics **physics);

/* Appends the index of every medium that the problem names, as pairs n, k. */
PetscErrorCode ProblemIndices(const Problem *problem, RealList *indices);
