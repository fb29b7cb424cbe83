/* One region's equations cannot tell the two faces of a sheet from each other. So each fin of the surface gets a
   pocket: a triangle of the cover's medium, which is a body with the fin for one side. */
#pragma once
#include "parts.h"

/* Appends the pockets to the bodies, with the part and the sheet of `like`. They keep clear of the surface, the bodies,
   the sources and each other. `prefix` is that of the options, for a refusal. */
PetscErrorCode ArrangementAddPockets(Arrangement *side, Body like, RealList sources, const char *prefix);
