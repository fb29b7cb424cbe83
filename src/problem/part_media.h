/* What each part is made of, at any wavelength. */
#pragma once
#include "places.h"

/* The material is NULL for a cover that has only an index. */
PetscErrorCode ProblemSubstance(const Problem *problem, const Material *material, double wavelength,
                                Substance *substance);

/* Its rates, for those of its own numbers and of ln k0. The material must be a form. */
Substance FormMaterialRates(const Problem *problem, const Material *material, PetscScalar k0,
                            const PetscScalar rates[2], PetscScalar growth);

/* A form's substance at any complex k0. */
Substance FormMaterialSubstance(const Problem *problem, const Material *material, PetscScalar k0);

/* The physics of a structure that was laid out from the problem, at any wavelength in vacuum. Destroy it after a
   failure too. */
PetscErrorCode ProblemCreatePhysics(const Problem *problem, const Structure *structure, double wavelength,
                                    Physics **physics);

/* Appends the index of every medium that the problem names, as pairs n, k. */
PetscErrorCode ProblemIndices(const Problem *problem, RealList *indices);
