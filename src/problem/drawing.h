/* From what the user states to the structure. */
#pragma once
#include "geometry/structure.h"
#include "problem.h"

/* `precision` is the distance by which arcs may miss a spline. Destroy the structure after a failure too. */
PetscErrorCode ProblemLayOut(const Problem *problem, double precision, Structure *structure);

/* Its first step: the parts, before they are painted. Destroy them after a failure too. */
PetscErrorCode ProblemDraw(const Problem *problem, double precision, Parts *parts);

/* The physics of a structure that was laid out from the problem, at any wavelength in vacuum. Destroy it after a
   failure too. */
PetscErrorCode ProblemCreatePhysics(const Problem *problem, const Structure *structure, double wavelength,
                                    Physics **physics);

/* Appends the index of every medium that the problem names, as pairs n, k. */
PetscErrorCode ProblemIndices(const Problem *problem, RealList *indices);

/* A part's material, or NULL for the cover. */
const Material *PartMaterial(const Problem *problem, const Part *part);

/* The outline of a part that is a body. */
PeriProfile BodyProfile(const Problem *problem, const Part *part);
