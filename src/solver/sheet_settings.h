/* The options of the sheets. */
#pragma once
#include "base/options.h"
#include "scat.h"

/* Of the side that the handle stands for, once its layers and bodies are there. */
PetscErrorCode SheetOptions(PeriScat scat, OptionItems items);
