/* Options that replace the number of another, as -layer2_thickness does one of -layer_thicknesses. */
#pragma once
#include "base/support.h"

#define OVERRIDE_SIZE 128

/* The given option that replaces entry `entry`, from 0, of the option `name`; or an empty text. Neither name has the
   dash or the prefix. */
PetscErrorCode OverridingOption(const char *prefix, const char *name, PetscInt entry, char found[OVERRIDE_SIZE]);
