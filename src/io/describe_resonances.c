/* Describes the resonances, their fields, and the parts of the window that were not searched. */
#include "describe_resonances.h"
#include "read/units.h"

/* JSON has null for a Q that is infinite. */
static PetscErrorCode DescribeTable(const Findings *findings, Record *root)
{
  static const char *const names[] = {
      "wavelength",     "q",        "error",      "peak_x1",      "peak_x2",       "mode_area",
      "purcell_factor", "share_up", "share_down", "share_guided", "share_absorbed"};
  enum { FIRST_OF_FIELDS = 3, FIRST_SHARE = 7 };
  const Problem *problem = findings->settings.problem;
  const Resonances *found = &findings->solvedCones->resonances;
  const bool peaks =
      findings->structure->hasDefect && findings->results->probes.values.rows + findings->results->grid.values.rows;
  double *numbers;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "resonances", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "value", RECORD_COMPLEX, found->count, NULL, &numbers));
  for (PetscInt i = 0; i < found->count; i++) ((PetscScalar *)numbers)[i] = found->at[i].k0;
  if (IsSound(problem) && problem->unit) {
    PetscCall(RecordColumn(table, "frequency", RECORD_REAL, found->count, NULL, &numbers));
    for (PetscInt i = 0; i < found->count; i++)
      numbers[i] = WaveSpeed(problem) * creal(found->at[i].k0) / (2 * M_PI * UnitLength(problem->unit));
  }
  for (PetscInt j = 0; j < LENGTH(names); j++) {
    if (j >= FIRST_SHARE ? !problem->power : j >= FIRST_OF_FIELDS && !peaks) continue;
    PetscCall(RecordColumn(table, names[j], RECORD_REAL, found->count, NULL, &numbers));
    for (PetscInt i = 0; i < found->count; i++) {
      const Resonance *own = &found->at[i];

      numbers[i] = j >= FIRST_SHARE
                       ? own->shares[j - FIRST_SHARE]
                       : (const double[]){2 * M_PI / creal(own->k0), ResonanceQ(own->k0), own->error,  creal(own->peak),
                                          cimag(own->peak),          own->area,           own->purcell}[j];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeUnsearched(const Unsearched *part, Record *list)
{
  static const char *const causes[] = {"wood_anomaly", "band_edge", "failed"};
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
  PetscCall(RecordText(group, "cause", causes[part->cause]));
  PetscCall(RecordNumber(group, "shortest", RECORD_REAL, part->wavelengths[0]));
  PetscCall(RecordNumber(group, "longest", RECORD_REAL, part->wavelengths[1]));
  PetscCall(RecordNumber(group, "q", RECORD_REAL, part->mostQ));
  PetscCall(RecordNumber(group, "wavelength", RECORD_REAL, 2 * M_PI / creal(part->branchPoint)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeResonances(const Findings *findings, Detail detail, Record *root)
{
  const Resonances *found = &findings->solvedCones->resonances;
  const Results *results = findings->results;
  Record *list, *group;

  PetscFunctionBegin;
  PetscCall(DescribeTable(findings, root));
  PetscCall(RecordAdd(root, "unsearched", RECORD_LIST, &list));
  for (PetscInt i = 0; i < found->unsearchedCount; i++) PetscCall(DescribeUnsearched(&found->unsearched[i], list));
  if (!results->probes.values.rows && (detail == DETAIL_SUMMARY || !results->grid.values.rows))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordAdd(root, "resonance_fields", RECORD_LIST, &list));
  for (PetscInt i = 0; i < found->count; i++) {
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(DescribeProbes(findings, i, group));
    if (detail != DETAIL_SUMMARY) PetscCall(DescribeField(findings, i, group));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
