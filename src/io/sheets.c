/* A pole of a periodic structure lies on the sheet of the orders that leave at its Re k0. It ends at a light line, and
   one that starts on the other side is another, however near it is. */
#include "sheets.h"
#include "numerics/bands.h"

/* The lowest order m with |alpha + 2 pi m/T| < k, and their number; both 0 if there is none. A flat stack has only
   m = 0. */
static void LeavingOrders(const Structure *structure, double alpha, double k, double orders[2])
{
  const double spacing = 2 * M_PI / structure->period, lowest = structure->flat ? 0 : ceil((-k - alpha) / spacing);

  orders[1] = structure->flat ? fabs(alpha) < k : floor((k - alpha) / spacing) + 1 - lowest;
  orders[0] = orders[1] > 0 ? lowest : 0;
}

/* With loss, a half space's cut starts below the real axis, and a pole may pass above it. */
PetscErrorCode DescribeSheets(const Findings *findings, Record *parent)
{
  const Resonances *found = &findings->solvedCones->resonances;
  const Structure *structure = findings->structure;
  double *sheets;

  PetscFunctionBegin;
  PetscCall(RecordColumn(parent, "sheets", RECORD_REAL, SHEET_NUMBERS * found->count, NULL, &sheets));
  for (PetscInt half = ABOVE; half <= (StructureIsOpenBelow(structure) ? BELOW : ABOVE); half++) {
    const PetscScalar index = HalfMedium(findings->physics, half).transverseIndex;

    for (PetscInt i = 0; i < found->count && !structure->hasDefect && cimag(index) == 0; i++)
      LeavingOrders(structure, BlochWavenumberOf(findings->settings.problem), creal(index) * creal(found->at[i].k0),
                    &sheets[SHEET_NUMBERS * i + 2 * half]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
