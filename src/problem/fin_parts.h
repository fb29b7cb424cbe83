/* The parts that fins of no thickness need. */
#pragma once
#include "places.h"

/* What such fins need and the problem does not have, as a phrase for a refusal; or NULL if it may have them. */
const char *FinsNeed(const Problem *problem);

/* If the surface has fins, adds their pockets and their sheet, after all other parts. */
PetscErrorCode ProblemAddFins(const Problem *problem, Parts *parts);
