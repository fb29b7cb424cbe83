/* The sheets, as parts of the structure. */
#pragma once
#include "part_media.h"

/* Adds them to parts that have all been drawn. */
PetscErrorCode ProblemAddSheets(const Problem *problem, Parts *parts);
