/* The materials that are built in. */
#pragma once
#include "base/nearest.h"
#include "read/dispersion.h"

/* Fills in the dispersion, and gives its citation; or NULL if no material has this name, or if it yields to a file of
   that name and there is one. */
PetscErrorCode CatalogueFind(const char *name, bool fileExists, Dispersion *dispersion, const char **citation);

/* Offers every name. */
void CatalogueOffer(Nearest *nearest);
