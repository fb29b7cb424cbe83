/* Knows such options by their endings. */
#include "overrides.h"
#include <string.h>

PetscErrorCode OverridingOption(const char *prefix, const char *name, PetscInt entry, char found[OVERRIDE_SIZE])
{
  static const struct {
    const char *ending, *replacement;
    bool numbered;
  } kinds[] = {{"_thicknesses", "_thickness", true},
               {"_materials", "_material", true},
               {"_width", "_size", false},
               {"_height", "_size", false}};
  const char *ending = strrchr(name, '_');
  char option[OVERRIDE_SIZE + 1] = "-", number[16];
  PetscBool given = PETSC_FALSE;

  PetscFunctionBegin;
  snprintf(number, sizeof number, "%d", (int)entry + 1);
  for (PetscInt i = 0; i < LENGTH(kinds) && ending; i++) {
    if (strcmp(ending, kinds[i].ending) != 0 || !(kinds[i].numbered || strstr(name, "body"))) continue;
    snprintf(option, sizeof option, "-%.*s%s%s", (int)PetscMin(ending - name, 80), name,
             kinds[i].numbered ? number : "", kinds[i].replacement);
    PetscCall(PetscOptionsHasName(NULL, prefix, option, &given));
  }
  snprintf(found, OVERRIDE_SIZE, "%s", given ? option + 1 : "");
  PetscFunctionReturn(PETSC_SUCCESS);
}
