/* A part's place is its number on its own side. Places run through the cover, the layers, the substrate, the bodies and
   the coatings. A sheet has -1 less the number of its profile. */
#pragma once
#include "geometry/structure.h"
#include "problem.h"

PetscInt PlaceCount(const StatedSide *stated);

/* Both give NULL for a cover that has only an index. */
const Material *PlaceMaterial(const Problem *problem, PetscInt side, PetscInt place);
const Material *PartMaterial(const Problem *problem, const Part *part);

/* What was stated for a part that is a coating. */
const StatedCoating *PartCoating(const Problem *problem, const Part *part);

/* The outline of a part that is a body. */
PeriProfile BodyProfile(const Problem *problem, const Part *part);
