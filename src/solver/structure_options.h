/* The options of the substrate, the layers and the bodies. */
#pragma once
#include "base/options.h"
#include "problem/problem.h"

PetscErrorCode HalfSpaceOptions(Problem *problem, OptionItems items);

/* The layers and the bodies. Their profiles read their own. */
PetscErrorCode StructureOptions(StatedSide *side, OptionItems items);
