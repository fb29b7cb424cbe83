/* Describes one incidence's results. */
#include "describe_incidence.h"
#include "describe_modes.h"
#include "problem/orders.h"

/* The names of a scalar field, and then those of the two components of Maxwell's. */
typedef const char *const Names[3];
static Names fieldNames = {"value", "e3", "b3"}, orderNames = {"value", "s", "p"},
             surfaceNames = {"value", "e3_flux", "b3"},
             gradientNames[2] = {{"du_dx1", "e1", "b1"}, {"du_dx2", "e2", "b2"}};

/* Adds an array for each component, from values that have one after the other. */
static PetscErrorCode AddComponents(const Findings *findings, Names names, const PetscInt shape[3],
                                    const PetscScalar values[], Record *parent)
{
  const FieldChoice fields = findings->physics->fields;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < FieldsShown(fields); i++) {
    PetscCall(RecordArray(parent, names[fields.maxwell + i], RECORD_COMPLEX, shape, values, NULL));
    values += RecordSize(RecordLast(parent));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddColumns(const Findings *findings, Names names, PetscInt count, const PetscScalar values[],
                                 Record *table)
{
  return AddComponents(findings, names, (const PetscInt[]){count, -1, -1}, values, table);
}

static PetscErrorCode DescribeValues(const Findings *findings, const FieldValues *field, PetscInt incidence,
                                     const PetscInt shape[3], Record *parent)
{
  const PetscInt count = field->values.rows / FieldsShown(findings->physics->fields);
  double *numbers;

  PetscFunctionBegin;
  PetscCall(AddComponents(findings, fieldNames, shape, &At(field->values, 0, incidence), parent));
  PetscCall(RecordArray(parent, "in_conductor", RECORD_FLAG, shape, NULL, &numbers));
  for (PetscInt i = 0; i < count; i++) numbers[i] = field->regions[i] == CONDUCTOR;
  for (PetscInt axis = 0; axis < 2 && field->gradients[axis].rows; axis++)
    PetscCall(AddComponents(findings, gradientNames[axis], shape, &At(field->gradients[axis], 0, incidence), parent));
  if (findings->structure->bare) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordArray(parent, "part", RECORD_INTEGER, shape, NULL, &numbers));
  for (PetscInt i = 0; i < count; i++) numbers[i] = RegionShown(&findings->structure->parts, field->regions[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeProbes(const Findings *findings, PetscInt column, Record *parent)
{
  const RealList probes = findings->settings.problem->probes;
  Record *table;

  PetscFunctionBegin;
  if (!probes.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordAdd(parent, "probes", RECORD_TABLE, &table));
  PetscCall(DescribePoints(probes, table));
  PetscCall(DescribeValues(findings, &findings->results->probes, column, (const PetscInt[]){PointCount(probes), -1, -1},
                           table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeOrders(const Findings *findings, PetscInt side, PetscInt half, PetscInt incidence,
                                     Record *parent)
{
  const Problem *problem = findings->settings.problem;
  const Structure *structure = StructureSide(findings->structure, side);
  const Diffraction wave = DiffractionOf(findings->physics, ListedPeriod(structure), problem->thetas.values[incidence]);
  const Orders *orders = &findings->results->sides[side].orders[half];
  const PetscInt first = orders->first[incidence], count = orders->count[incidence];
  double *numbers, *angles;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, half == ABOVE ? "orders" : "transmitted_orders", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "order", RECORD_INTEGER, count, NULL, &numbers));
  PetscCall(RecordColumn(table, "angle", RECORD_REAL, count, NULL, &angles));
  if (!HasIncoherentLayer(problem))
    PetscCall(AddColumns(findings, orderNames, count, &At(orders->coefficients, 0, incidence), table));
  PetscCall(RecordColumn(table, "efficiency", RECORD_REAL, count,
                         orders->efficiencies + incidence * orders->coefficients.rows, NULL));
  for (PetscInt i = 0; i < count; i++) {
    numbers[i] = first + i;
    angles[i] = OrderAngle(&wave, half, first + i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds "absorbed", and the list of each lossy region's part in it. */
static PetscErrorCode DescribeAbsorbed(const Findings *findings, const PetscScalar absorbed[], const char *name,
                                       Record *parent)
{
  const Parts *parts = &findings->structure->parts;
  Record *list, *group;
  double *total;

  PetscFunctionBegin;
  PetscCall(RecordArray(parent, "absorbed", RECORD_REAL, (const PetscInt[]){-1, -1, -1}, NULL, &total));
  PetscCall(RecordAdd(parent, "absorbed_by", RECORD_LIST, &list));
  for (PetscInt i = 0; i < PartsShown(parts); i++) {
    double own = 0;

    if (!IsLossy(findings->physics->media[i]) || (parts->all[i].region != i && parts->all[i].region != CONDUCTOR))
      continue;
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(RecordText(group, "region", parts->all[i].name));
    for (PetscInt j = 0; j < parts->count; j++) own += RegionShown(parts, j) == i ? creal(absorbed[j]) : 0;
    PetscCall(RecordNumber(group, name, RECORD_REAL, own));
    *total += own;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeDiffraction(const Findings *findings, PetscInt side, PetscInt incidence, Record *parent)
{
  const SideResults *results = &findings->results->sides[side];

  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2 && results->orders[half].coefficients.rows; half++)
    PetscCall(DescribeOrders(findings, side, half, incidence, parent));
  PetscCall(RecordNumber(parent, "efficiency_sum", RECORD_REAL, EfficiencySum(results, incidence)));
  if (!findings->structure->bare)
    PetscCall(DescribeAbsorbed(findings, &At(results->absorbedShares, 0, incidence), "share", parent));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The Purcell factor is the power emitted over that in an unbounded medium, p (1 - 2 arg k/pi)/4 for a source and half
   of that for a dipole. Here p is the weight of the source's component, and a medium in which k is imaginary gives no
   factor. The cross-section is the power radiated over the wave's intensity, p k with the k of its own direction. */
static PetscErrorCode DescribePower(const Findings *findings, PetscInt incidence, Record *parent)
{
  const Problem *problem = findings->settings.problem;
  const Structure *structure = findings->structure;
  const PetscScalar *powers = &At(findings->results->powers, 0, incidence),
                    *amplitudes = problem->incidents[incidence].amplitudes;
  Whereabouts where;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "power", RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "emitted", RECORD_REAL, creal(powers[POWER_EMITTED]) + 0));
  PetscCall(RecordNumber(group, "radiated", RECORD_REAL, creal(powers[POWER_RADIATED])));
  PetscCall(RecordNumber(group, "guided", RECORD_REAL, creal(powers[POWER_GUIDED])));
  if (!structure->bare) {
    PetscCall(RecordNumber(group, "radiated_up", RECORD_REAL, creal(powers[POWER_UP])));
    PetscCall(RecordNumber(group, "radiated_down", RECORD_REAL, creal(powers[POWER_DOWN])));
    PetscCall(DescribeAbsorbed(findings, &At(findings->results->absorbed, 0, incidence), "power", group));
  }
  if (problem->sources.count) {
    PetscCall(StructureLocate(structure, PointAt(problem->sources, incidence), 0, &where));
    const Medium medium = RegionMedium(findings->physics, where.region);
    if (creal(medium.k) > 0 || !PhysicsIsOblique(findings->physics))
      PetscCall(RecordNumber(group, "purcell_factor", RECORD_REAL,
                             (isnan(problem->dipole) ? 4 : 8) *
                                 creal(powers[POWER_EMITTED] / MediumIntensity(medium, amplitudes)) /
                                 (1 - carg(medium.k) / M_PI_2)));
  } else if (PlaneWaveCount(problem)) {
    const Medium medium = HalfMedium(findings->physics, IncidentHalf(problem->thetas.values[incidence]));

    PetscCall(RecordNumber(group, "cross_section", RECORD_REAL,
                           creal(powers[POWER_RADIATED]) / creal(MediumIntensity(medium, amplitudes) * medium.k *
                                                                 (medium.index / medium.transverseIndex))));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeSegments(Block powers, Record *parent)
{
  double *numbers;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "fluxes", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "power", RECORD_REAL, powers.rows, NULL, &numbers));
  for (PetscInt i = 0; i < powers.rows; i++) numbers[i] = creal(powers.values[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeGuided(const Findings *findings, PetscInt own, Block powers, Record *parent)
{
  const SideResults *results = &findings->results->sides[own];
  const PetscInt count = results->modeList.wavenumbers.count;
  double *carried;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "guided_modes", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "bloch_wavenumber", RECORD_REAL, count, results->modeList.wavenumbers.values, NULL));
  PetscCall(RecordColumn(table, "tail_decay", RECORD_REAL, count, results->modeList.tailDecays.values, NULL));
  for (PetscInt side = 0; side < 2 && powers.rows; side++) {
    if (SideTiling(findings->structure, side) != own) continue;
    PetscCall(
        RecordColumn(table, side == PERI_LEFT ? "power_left" : "power_right", RECORD_REAL, count, NULL, &carried));
    for (PetscInt i = 0; i < count; i++) carried[i] = creal(powers.values[POWER_MODES + 2 * i + side]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeDecay(Block decay, Record *parent)
{
  static const char *const names[] = {"cell", "left", "right"};
  const PetscInt count = decay.rows / 2;
  double *column;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "neumann_decay", RECORD_TABLE, &table));
  for (PetscInt j = 0; j < 3; j++) {
    PetscCall(RecordColumn(table, names[j], j ? RECORD_REAL : RECORD_INTEGER, count, NULL, &column));
    for (PetscInt i = 0; i < count; i++) column[i] = j ? creal(decay.values[(j - 1) * count + i]) : i;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *GridPartName(FieldChoice fields, PetscInt part)
{
  static const char *const names[] = {"re", "im", "e3_re", "e3_im", "b3_re", "b3_im"};

  return names[2 * fields.maxwell + part];
}

/* The real and imaginary parts are also stored separately, since XDMF cannot point into a complex dataset. */
PetscErrorCode DescribeField(const Findings *findings, PetscInt incidence, Record *parent)
{
  const Grid grid = findings->settings.problem->grid;
  const FieldValues *field = &findings->results->grid;
  const PetscScalar *values = &At(field->values, 0, incidence);
  const PetscInt shape[3] = {grid.rows, grid.columns, -1};
  double *numbers;
  Record *group;

  PetscFunctionBegin;
  if (!field->values.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordAdd(parent, "field", RECORD_GROUP, &group));
  group->bulky = true;
  PetscCall(DescribeValues(findings, field, incidence, shape, group));
  for (PetscInt part = 0; part < 2 * FieldsShown(findings->physics->fields); part++) {
    const PetscScalar *own = values + part / 2 * GridSize(grid);

    PetscCall(RecordArray(group, GridPartName(findings->physics->fields, part), RECORD_REAL, shape, NULL, &numbers));
    for (PetscInt i = 0; i < GridSize(grid); i++) numbers[i] = part % 2 ? cimag(own[i]) : creal(own[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeFlux(const Findings *findings, PetscInt incidence, Record *parent)
{
  const Results *results = findings->results;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "surface_flux", RECORD_TABLE, &table));
  table->bulky = true;
  PetscCall(DescribePoints(results->fluxPoints, table));
  PetscCall(RecordColumn(table, "weight", RECORD_REAL, results->fluxWeights.count, results->fluxWeights.values, NULL));
  PetscCall(AddColumns(findings, surfaceNames, results->fluxWeights.count, &At(results->flux, 0, incidence), table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeIncident(const Findings *findings, PetscInt incidence, Record *parent)
{
  const Problem *problem = findings->settings.problem;
  const Incident *incident = &problem->incidents[incidence];

  PetscFunctionBegin;
  if (problem->sources.count)
    PetscCall(RecordColumn(parent, "source", RECORD_REAL, 2, &problem->sources.values[2 * incidence], NULL));
  if (problem->thetas.count) PetscCall(RecordNumber(parent, "theta", RECORD_REAL, incident->theta));
  if (problem->thetas.count && (problem->fields.maxwell || incident->azimuth != 0))
    PetscCall(RecordNumber(parent, "azimuth", RECORD_REAL, incident->azimuth));
  if (problem->fields.maxwell || incident->axialIndex != 0)
    PetscCall(RecordNumber(parent, "axial_index", RECORD_REAL, (double)incident->axialIndex));
  if (incident->polarization) PetscCall(RecordText(parent, "polarization", incident->polarization));
  if (HasBeams(problem))
    PetscCall(RecordNumber(parent, "beam_power", RECORD_REAL, BeamPower(problem, findings->physics, incidence)));
  if (!problem->modes.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordNumber(parent, "mode", RECORD_INTEGER, IncidentMode(problem, findings->results, incidence)));
  PetscCall(RecordText(parent, "mode_side", IncidentSide(problem, incidence) == PERI_LEFT ? "left" : "right"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A direction of Maxwell's far field is at `cone_angle` from the +x3 axis. That is NaN where the half space has
   none. */
static PetscErrorCode DescribeFarField(const Findings *findings, PetscInt incidence, Record *parent)
{
  const RealList angles = findings->settings.problem->angles;
  const Physics *physics = findings->physics;
  double *cone;
  Record *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "far_field", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "angle", RECORD_REAL, angles.count, angles.values, NULL));
  PetscCall(AddColumns(findings, fieldNames, angles.count, &At(findings->results->farField, 0, incidence), table));
  if (!physics->fields.maxwell && !PhysicsIsOblique(physics)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordColumn(table, "cone_angle", RECORD_REAL, angles.count, NULL, &cone));
  for (PetscInt i = 0; i < angles.count; i++) {
    const double square = creal(
        TransverseSquare(HalfMedium(physics, angles.values[i] < 0 ? BELOW : ABOVE).index, physics->fields.axialIndex));

    cone[i] = square >= 0 ? atan2(sqrt(square), (double)physics->fields.axialIndex) : NAN;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeIncidence(const Findings *whole, PetscInt incidence, Detail detail, Record *parent)
{
  const Findings own = FindingsOfIncidence(whole, &incidence), *findings = &own;
  const Problem *problem = findings->settings.problem;
  const Results *results = findings->results;
  const Block powers = BlockColumns(results->powers, incidence, 1);
  Record *table;

  PetscFunctionBegin;
  PetscCall(DescribeIncident(findings, incidence, parent));
  PetscCall(DescribeProbes(findings, incidence, parent));
  if (PlaneWaveCount(problem)) PetscCall(DescribeDiffraction(findings, PERI_LEFT, incidence, parent));
  if (WantsModes(problem)) PetscCall(DescribeDepartures(findings, incidence, parent));
  if (results->segments.rows) PetscCall(DescribeSegments(BlockColumns(results->segments, incidence, 1), parent));
  if (results->farField.rows) PetscCall(DescribeFarField(findings, incidence, parent));
  if (powers.rows) PetscCall(DescribePower(findings, incidence, parent));
  if (!problem->ordersOnly && (FieldReachesConductors(findings->physics) || !findings->structure->bare ||
                               results->sides->modeList.wavenumbers.count))
    PetscCall(DescribeGuided(findings, PERI_LEFT, powers, parent));
  if (problem->junction) {
    PetscCall(RecordAdd(parent, "junction", RECORD_GROUP, &table));
    if (PlaneWaveCount(problem)) PetscCall(DescribeDiffraction(findings, PERI_RIGHT, incidence, table));
    PetscCall(DescribeGuided(findings, PERI_RIGHT, powers, table));
  }
  if (results->decay.rows) PetscCall(DescribeDecay(BlockColumns(results->decay, incidence, 1), parent));
  if (detail == DETAIL_SUMMARY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DescribeField(findings, incidence, parent));
  if (results->flux.rows) PetscCall(DescribeFlux(findings, incidence, parent));
  PetscFunctionReturn(PETSC_SUCCESS);
}
