/* From what the user states to the structure. */
#pragma once
#include "part_media.h"

/* `precision` is the distance by which arcs may miss a spline. Destroy the structure after a failure too. */
PetscErrorCode ProblemLayOut(const Problem *problem, double precision, Structure *structure);

/* Its first step: the parts, before they are painted. Destroy them after a failure too. */
PetscErrorCode ProblemDraw(const Problem *problem, double precision, Parts *parts);
