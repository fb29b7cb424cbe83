/* The derivatives of all that a solution gives. */
#pragma once
#include "observe/far_field.h"
#include "observe/results.h"
#include "variation.h"

/* Its results must be in place. The contour needs to be made only if a far field or the power is wanted. Collective. */
PetscErrorCode SolutionDifferentiate(Variations *variations, Solution *solution, const Contour *contour,
                                     Results *results);
