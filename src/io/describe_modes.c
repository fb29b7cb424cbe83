/* Describes the modes, and their amplitudes. */
#include "describe_modes.h"

static const char *const kindNames[] = {"guided", "lossy", "leaky", "stopped"};

/* Of a mode and its reverse, this describes the one whose Bloch wavenumber is positive, as a band diagram does. */
static PetscErrorCode DescribeMode(const Mode *mode, PetscInt number, Record *list)
{
  const double direction = mode->kind == PERI_MODE_STOPPED ? 0 : copysign(1, creal(mode->wavenumber));
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "mode", RECORD_INTEGER, number));
  PetscCall(RecordText(group, "kind", kindNames[mode->kind]));
  PetscCall(RecordNumber(group, "bloch_wavenumber", RECORD_REAL, fabs(creal(mode->wavenumber))));
  PetscCall(RecordNumber(group, "direction", RECORD_INTEGER, direction));
  PetscCall(RecordNumber(group, "effective_index", RECORD_REAL, mode->effectiveIndex));
  PetscCall(RecordNumber(group, "attenuation", RECORD_REAL, 2 * cimag(mode->wavenumber)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeLimits(ModeLimits limits, const char *name, Record *root)
{
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, name, RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "attenuation", RECORD_REAL, limits.attenuation));
  PetscCall(RecordNumber(group, "effective_index", RECORD_REAL, limits.effectiveIndex));
  PetscCall(RecordNumber(group, "index_per_attenuation", RECORD_REAL, limits.indexPerAttenuation));
  PetscCall(RecordNumber(group, "leaky_attenuation", RECORD_REAL, limits.leakyAttenuation));
  PetscCall(RecordNumber(group, "leaky_angle", RECORD_REAL, limits.leakyAngle));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ports are the incident modes. The table lists the scattering matrix row by row. */
static PetscErrorCode DescribeMatrix(const Findings *findings, Record *root)
{
  const Problem *problem = findings->settings.problem;
  const PetscInt ports = PointCount(problem->modes);
  double *to, *from, *values;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "scattering_matrix", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "to", RECORD_INTEGER, ports * ports, NULL, &to));
  PetscCall(RecordColumn(table, "from", RECORD_INTEGER, ports * ports, NULL, &from));
  PetscCall(RecordColumn(table, "value", RECORD_COMPLEX, ports * ports, NULL, &values));
  for (PetscInt i = 0; i < ports * ports; i++) {
    const PetscInt row = i / ports, column = i % ports;

    to[i] = row;
    from[i] = column;
    ((PetscScalar *)values)[i] = At(findings->results->sides[IncidentSide(problem, row)].amplitudes,
                                    IncidentMode(problem, findings->results, row), column);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeModes(const Findings *findings, Record *root)
{
  const Results *results = findings->results;
  Record *list;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(findings->structure); side++) {
    PetscCall(RecordAdd(root, side ? "junction_modes" : "modes", RECORD_LIST, &list));
    for (PetscInt i = 0; i < results->sides[side].modeList.count; i++)
      PetscCall(DescribeMode(&results->sides[side].modeList.modes[i], i, list));
    PetscCall(
        DescribeLimits(results->sides[side].modeList.limits, side ? "junction_mode_limits" : "mode_limits", root));
  }
  PetscCall(RecordColumn(root, "mode_planes", RECORD_REAL, 2,
                         (const double[]){results->sides[0].modeList.plane, results->sides[1].modeList.plane}, NULL));
  if (findings->settings.problem->modes.count) PetscCall(DescribeMatrix(findings, root));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeDepartures(const Findings *findings, PetscInt incidence, Record *parent)
{
  const Problem *problem = findings->settings.problem;
  double *numbers, *powers;
  Record *table;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    const PetscInt side = problem->modes.count ? i ^ (PetscInt)IncidentSide(problem, incidence) : i;
    const SideResults *departures = &findings->results->sides[side];
    const PetscInt count = departures->amplitudes.rows;

    PetscCall(RecordAdd(parent,
                        problem->modes.count ? (i ? "transmitted_modes" : "reflected_modes")
                        : i                  ? "right_modes"
                                             : "left_modes",
                        RECORD_TABLE, &table));
    PetscCall(RecordColumn(table, "mode", RECORD_INTEGER, count, NULL, &numbers));
    PetscCall(RecordColumn(table, "value", RECORD_COMPLEX, count, &At(departures->amplitudes, 0, incidence), NULL));
    PetscCall(RecordColumn(table, problem->modes.count || HasBeams(problem) ? "efficiency" : "power", RECORD_REAL,
                           count, NULL, &powers));
    for (PetscInt mode = 0; mode < count; mode++) {
      numbers[mode] = mode;
      powers[mode] = creal(At(departures->modePowers, mode, incidence));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
