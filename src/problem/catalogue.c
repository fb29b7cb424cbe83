/* Looks a material up by its name. */
#include "catalogue.h"
#include "catalogue_data.h"
#include <strings.h>

static const CatalogueEntry *EntryNamed(const char *name)
{
  for (const CatalogueEntry *entry = CatalogueEntries; entry < CatalogueEntries + CatalogueCount; entry++)
    for (PetscInt i = 0; i < LENGTH(entry->names) && entry->names[i]; i++)
      if (!strcasecmp(name, entry->names[i])) return entry;
  return NULL;
}

PetscErrorCode CatalogueFind(const char *name, bool fileExists, Dispersion *dispersion, const char **citation)
{
  const CatalogueEntry *found = EntryNamed(name);

  PetscFunctionBegin;
  *citation = NULL;
  if (!found || (fileExists && !found->hidesFile)) PetscFunctionReturn(PETSC_SUCCESS);
  *citation = found->citation;
  *dispersion = found->count ? (Dispersion){.unit = 1e-9} : found->formula;
  for (PetscInt i = 0; i < found->count; i++) {
    PetscCall(AppendPoint(&dispersion->n, CMPLX(found->rows[i][0], found->rows[i][1])));
    PetscCall(AppendPoint(&dispersion->k, CMPLX(found->rows[i][0], found->rows[i][2])));
  }
  DispersionFinish(dispersion);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void CatalogueOffer(Nearest *nearest)
{
  for (const CatalogueEntry *entry = CatalogueEntries; entry < CatalogueEntries + CatalogueCount; entry++)
    for (PetscInt i = 0; i < LENGTH(entry->names) && entry->names[i]; i++) NearestOffer(nearest, entry->names[i]);
}
