/* Prints the first few entries of each list of derivatives, under the names that the output has. */
#include "report_rates.h"

#define PARAMETERS_SHOWN 4

/* Prints the tables and the real numbers that are within a group or a list. */
static PetscErrorCode ReportMembers(const Record *group, const char *path, PetscViewer viewer)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < group->count; i++) {
    const Record *member = group->children[i];
    char name[LINE_SIZE];

    if (group->kind == RECORD_LIST) snprintf(name, sizeof name, "%.200s %d", path, (int)i);
    else snprintf(name, sizeof name, "%.200s %s", path, member->name);
    if (member->kind == RECORD_TABLE) PetscCall(ReportTable(member, name, viewer));
    else if (member->kind == RECORD_GROUP || member->kind == RECORD_LIST)
      PetscCall(ReportMembers(member, name, viewer));
    else if (member->kind == RECORD_REAL) {
      char number[80];

      FormatEntry(member, 0, NULL, number, sizeof number);
      Print("%s %s\n", name, number);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportGroup(const Record *group, const char *whose, PetscViewer viewer)
{
  const Record *list = RecordFind(group, "derivatives");

  PetscFunctionBegin;
  for (PetscInt i = 0; list && i < PetscMin(list->count, PARAMETERS_SHOWN); i++) {
    const Record *entry = list->children[i];

    Print("\nDerivatives%s with respect to %s, index %d\n", whose, RecordFind(entry, "parameter")->text,
          (int)RecordFind(entry, "index")->numbers[0]);
    PetscCall(ReportMembers(entry, " ", viewer));
  }
  if (list && list->count > PARAMETERS_SHOWN)
    Print("\n... and %d more parameters, which -json and -output hold\n", (int)(list->count - PARAMETERS_SHOWN));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReportRates(const Record *root, PetscViewer viewer)
{
  static const char *const lists[][2] = {{"incidences", "incidence"}, {"directions", "direction"}};
  char whose[64];

  PetscFunctionBegin;
  PetscCall(ReportGroup(root, "", viewer));
  for (PetscInt kind = 0; kind < LENGTH(lists); kind++) {
    const Record *list = RecordFind(root, lists[kind][0]);

    for (PetscInt i = 0; list && i < PetscMin(list->count, INCIDENCES_SHOWN); i++) {
      snprintf(whose, sizeof whose, " of %s %d", lists[kind][1], (int)i);
      PetscCall(ReportGroup(list->children[i], whose, viewer));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
