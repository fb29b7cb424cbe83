/* Refuses words and options that would have no effect. */
#pragma once
#include "base/cautions.h"

PetscErrorCode RefuseStrayWords(int count, char *const words[]);
/* Refuses an option that nothing has read, and that nothing will read later. */
PetscErrorCode RefuseUnusedOptions(void);

/* After a solve: the inner solvers' options that were to be read later, and were not. */
PetscErrorCode CautionOnUnusedOptions(Cautions *cautions);
