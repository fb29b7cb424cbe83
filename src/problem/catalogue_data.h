/* The figures of the materials that are built in. */
#pragma once
#include "read/dispersion.h"

typedef struct {
  const char *names[3], *citation;
  const double (*rows)[3]; /* the wavelength in nanometres, n and k */
  PetscInt count;          /* of the rows; 0 for a formula */
  bool hidesFile;          /* of the same name. A new entry must not, since earlier releases read that file */
  Dispersion formula;
} CatalogueEntry;

extern const CatalogueEntry CatalogueEntries[];
extern const PetscInt CatalogueCount;
