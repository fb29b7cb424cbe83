/* Checks the outputs before any solve. */
#pragma once
#include "request.h"
#include "solver/findings.h"

#define OPTION_SIZE 64

/* The i-th of the options that name a table of points. False past the last. */
bool TableOption(const Problem *problem, PetscInt i, char option[OPTION_SIZE]);

/* Once the options are read: refuses unused ones, and outputs that cannot be written. */
PetscErrorCode CheckRequest(const Request *request, PeriScat scat);
