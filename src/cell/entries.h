/* Any part of a boundary's matrix, under the scheme `panel`. */
#pragma once
#include "elements.h"

/* An element that has no far rule must be among the columns with all its nodes or none. The blocks have more rows, for
   Green's formula at so many proxies, which lie off the boundary and always take the far rules. */
PetscErrorCode EntriesAdd(Elements *elements, const Operators *operators, PetscInt proxyCount, const Target proxies[]);
