/* The fields of resonances. */
#pragma once
#include "poles.h"

/* Appends a cluster's poles to those of the search, with their fields if any points were asked for. */
PetscErrorCode KeepPoles(WindowSearch *search, const Response *response, const ClusterPoles *poles);

/* Gives the results a column for each of the search's poles, in their order. */
PetscErrorCode PoleFieldsToResults(const WindowSearch *search, const Physics *physics, Results *results);
