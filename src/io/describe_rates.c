/* Copies each table's labels, and fills its other columns from the blocks of rates. */
#include "describe_rates.h"
#include "describe_polarimetry.h"

/* A group of results, and its entry for one parameter. */
typedef struct {
  const Findings *findings;
  PetscInt parameter;
  const Record *values;
  Record *rates;
} Entry;

static PetscErrorCode EntryOf(const Findings *findings, PetscInt parameter, Record *group, Entry *entry)
{
  const Variation *variation = &findings->variations->at[parameter];
  Record *list = (Record *)RecordFind(group, "derivatives");

  PetscFunctionBegin;
  if (!list) PetscCall(RecordAdd(group, "derivatives", RECORD_LIST, &list));
  if (parameter == list->count) {
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, NULL));
    PetscCall(RecordText(RecordLast(list), "parameter", variation->parameter->name));
    PetscCall(RecordNumber(RecordLast(list), "index", RECORD_INTEGER, variation->parameter->index));
    if (variation->fault) PetscCall(RecordText(RecordLast(list), "warning", variation->fault));
  }
  *entry = (Entry){findings, parameter, group, list->children[parameter]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The entry for a group within the entry's own, which may have no values. */
static PetscErrorCode Within(Entry outer, const char *name, Entry *inner)
{
  PetscFunctionBegin;
  *inner = outer;
  inner->values = RecordFind(outer.values, name);
  inner->rates = (Record *)RecordFind(outer.rates, name);
  if (inner->values && !inner->rates) PetscCall(RecordAdd(outer.rates, name, inner->values->kind, &inner->rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsOneOf(const char *name, const char *const names[])
{
  while (*names && strcmp(name, *names) != 0) names++;
  return *names;
}

/* Adds a column like the table's own, with its values if it is a label and otherwise with zeros. */
static PetscErrorCode AddLike(Entry table, const Record *column, bool isLabel)
{
  const PetscInt shape[3] = {(PetscInt)column->shape[0], column->rank > 1 ? (PetscInt)column->shape[1] : -1,
                             column->rank > 2 ? (PetscInt)column->shape[2] : -1};

  return RecordArray(table.rates, column->name, column->kind, shape, isLabel ? column->numbers : NULL, NULL);
}

/* The complex columns of the result take `values` in turn, and its power or efficiency takes `powers`. The gradient has
   no derivative. */
static PetscErrorCode AddTable(Entry group, const char *name, const PetscScalar values[], const PetscScalar powers[])
{
  static const char *const labels[] = {"order", "mode", "x1", "x2", "to", "from", NULL};
  static const char *const fields[] = {"value", "e3", "b3", "s", "p", NULL};
  Entry table;

  PetscFunctionBegin;
  PetscCall(Within(group, name, &table));
  for (PetscInt i = 0; table.values && i < table.values->count; i++) {
    const Record *column = table.values->children[i];
    const bool isLabel =
        IsOneOf(column->name, labels) || (!strcmp(name, "far_field") && !strcmp(column->name, "angle"));
    const bool isPower = !strcmp(column->name, "efficiency") || !strcmp(column->name, "power");

    if (IsOneOf(column->name, fields)) {
      PetscCall(RecordColumn(table.rates, column->name, RECORD_COMPLEX, (PetscInt)column->shape[0], values, NULL));
      values += column->shape[0];
    } else if (isLabel || isPower) PetscCall(AddLike(table, column, isLabel));
    for (size_t row = 0; row < column->shape[0] && isPower && powers; row++)
      RecordLast(table.rates)->numbers[row] = creal(powers[row]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const PetscScalar *ColumnOf(Entry entry, Block block, PetscInt incidence)
{
  return &At(block, 0, incidence * entry.findings->variations->count + entry.parameter);
}

/* Adds a number if the result has one of that name. */
static PetscErrorCode AddNumber(Entry group, const char *name, double rate)
{
  return RecordFind(group.values, name) ? RecordNumber(group.rates, name, RECORD_REAL, rate + 0) : PETSC_SUCCESS;
}

static PetscErrorCode AddDiffraction(Entry group, PetscInt side, PetscInt incidence)
{
  const SideRates *rates = &group.findings->results->rates.sides[side];
  double sum = 0;

  PetscFunctionBegin;
  if (!rates->absorbed.rows) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt half = 0; half < 2; half++) {
    const PetscScalar *efficiencies = ColumnOf(group, rates->efficiencies[half], incidence);

    PetscCall(AddTable(group, half == ABOVE ? "orders" : "transmitted_orders",
                       ColumnOf(group, rates->orders[half], incidence), efficiencies));
    for (PetscInt i = 0; i < rates->efficiencies[half].rows; i++) sum += creal(efficiencies[i]);
  }
  PetscCall(AddNumber(group, "efficiency_sum", sum));
  PetscCall(AddNumber(group, "absorbed", creal(*ColumnOf(group, rates->absorbed, incidence))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For a result that is a power over something else. */
static PetscErrorCode AddQuotient(Entry group, const char *name, const char *power, double rate, double growth)
{
  const Record *quotient = RecordFind(group.values, name);
  const double value = RecordFind(group.values, power)->numbers[0];

  return quotient ? AddNumber(group, name, value == 0 ? 0 : quotient->numbers[0] * (rate / value - growth))
                  : PETSC_SUCCESS;
}

static PetscErrorCode AddPower(Entry parent, PetscInt incidence)
{
  static const char *const names[POWER_REFERENCE] = {"emitted",       "radiated", "radiated_up",
                                                     "radiated_down", "absorbed", "guided"};
  const PetscScalar *rates = ColumnOf(parent, parent.findings->results->rates.powers, incidence);
  Entry group;

  PetscFunctionBegin;
  PetscCall(Within(parent, "power", &group));
  if (!group.values) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < LENGTH(names); i++) PetscCall(AddNumber(group, names[i], creal(rates[i])));
  PetscCall(
      AddQuotient(group, "purcell_factor", "emitted", creal(rates[POWER_EMITTED]), creal(rates[POWER_REFERENCE])));
  PetscCall(
      AddQuotient(group, "cross_section", "radiated", creal(rates[POWER_RADIATED]), creal(rates[POWER_REFERENCE])));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddIncidence(Entry group, PetscInt incidence)
{
  static const char *const tables[2][2] = {{"left_modes", "right_modes"}, {"reflected_modes", "transmitted_modes"}};
  const Problem *problem = group.findings->settings.problem;
  const Rates *rates = &group.findings->results->rates;
  Entry junction;

  PetscFunctionBegin;
  PetscCall(AddTable(group, "probes", ColumnOf(group, rates->probes, incidence), NULL));
  PetscCall(AddDiffraction(group, PERI_LEFT, incidence));
  for (PetscInt i = 0; i < 2; i++) {
    const SideRates *side = &rates->sides[problem->modes.count ? i ^ (PetscInt)IncidentSide(problem, incidence) : i];

    PetscCall(AddTable(group, tables[problem->modes.count > 0][i], ColumnOf(group, side->amplitudes, incidence),
                       ColumnOf(group, side->modePowers, incidence)));
  }
  PetscCall(AddTable(group, "far_field", ColumnOf(group, rates->farField, incidence), NULL));
  PetscCall(AddPower(group, incidence));
  if (!rates->sides[PERI_RIGHT].absorbed.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Within(group, "junction", &junction));
  PetscCall(AddDiffraction(junction, PERI_RIGHT, incidence));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double *NumbersOf(const Record *table, const char *name)
{
  return RecordFind(table, name)->numbers;
}

/* `first` is the column of the s incidence, which that of the p incidence follows. */
static PetscErrorCode AddPolarimetry(Entry group, PetscInt side, PetscInt half, PetscInt first)
{
  static const char *const names[] = {"ss", "sp", "ps", "pp"};
  const SideRates *rates = &group.findings->results->rates.sides[side];
  Entry table;
  Jones J, rate;

  PetscFunctionBegin;
  PetscCall(Within(group, half == ABOVE ? "polarimetry" : "transmitted_polarimetry", &table));
  if (!table.values) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < table.values->count; i++) PetscCall(AddLike(table, table.values->children[i], !i));
  for (size_t row = 0, count = table.values->children[0]->shape[0]; row < count; row++) {
    const size_t entry = row * STOKES * STOKES;
    double *unpolarized = &NumbersOf(table.rates, "unpolarized")[row], *psi = &NumbersOf(table.rates, "psi")[row],
           *delta = &NumbersOf(table.rates, "delta")[row], *mueller = &NumbersOf(table.rates, "mueller")[entry];

    *unpolarized = creal(ColumnOf(group, rates->efficiencies[half], first)[row] +
                         ColumnOf(group, rates->efficiencies[half], first + 1)[row]) /
                   2;
    if (rates->mueller[half].rows) {
      for (PetscInt i = 0; i < STOKES * STOKES; i++)
        mueller[i] = creal(ColumnOf(group, rates->mueller[half], first)[entry + i]);
      EllipsometricAngles(&NumbersOf(table.values, "mueller")[entry], mueller, psi, delta);
      continue;
    }
    for (PetscInt i = 0; i < LENGTH(names); i++) {
      J[i / 2][i % 2] = ((PetscScalar *)NumbersOf(table.values, names[i]))[row];
      rate[i / 2][i % 2] = ((PetscScalar *)NumbersOf(table.rates, names[i]))[row] =
          ColumnOf(group, rates->orders[half], first + i % 2)[i / 2 * count + row];
    }
    PolarimetryRates(J, rate, (const double[]){NumbersOf(table.values, "unpolarized")[row], *unpolarized}, psi, delta,
                     mueller);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddDirection(Entry group, PetscInt first)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(group.findings->structure); side++) {
    if (side) PetscCall(Within(group, "junction", &group));
    for (PetscInt half = 0; half < 2; half++) PetscCall(AddPolarimetry(group, side, half, first));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddModes(Entry root, PetscInt side)
{
  const ModeList *modes = &root.findings->results->sides[side].modeList;
  Entry list, group;

  PetscFunctionBegin;
  PetscCall(Within(root, side ? "junction_modes" : "modes", &list));
  for (PetscInt i = 0; list.values && i < modes->count; i++) {
    const Mode *mode = &modes->modes[i];
    const PetscScalar *rates = &At(mode->rates, 0, root.parameter);

    PetscCall(Within(list, list.values->children[i]->name, &group));
    PetscCall(RecordNumber(group.rates, "mode", RECORD_INTEGER, i));
    PetscCall(
        AddNumber(group, "bloch_wavenumber", copysign(1, creal(mode->wavenumber)) * creal(rates[MODE_WAVENUMBER])));
    PetscCall(AddNumber(group, "effective_index", creal(rates[MODE_EFFECTIVE_INDEX])));
    PetscCall(AddNumber(group, "attenuation", 2 * cimag(rates[MODE_WAVENUMBER])));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddMatrix(Entry root)
{
  const Problem *problem = root.findings->settings.problem;
  const PetscInt ports = PointCount(problem->modes);
  Owned(FreeArray) PetscScalar *values = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(ports * ports, &values));
  for (PetscInt i = 0; i < ports * ports; i++)
    values[i] = ColumnOf(root, root.findings->results->rates.sides[IncidentSide(problem, i / ports)].amplitudes,
                         i % ports)[IncidentMode(problem, root.findings->results, i / ports)];
  PetscCall(AddTable(root, "scattering_matrix", values, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A bound state has no Q. */
static PetscErrorCode AddResonances(Entry root)
{
  const Resonances *found = &root.findings->solvedCones->resonances;
  double *values, *wavelengths, *qualities;
  Entry table;

  PetscFunctionBegin;
  PetscCall(Within(root, "resonances", &table));
  PetscCall(RecordColumn(table.rates, "value", RECORD_COMPLEX, found->count, NULL, &values));
  PetscCall(RecordColumn(table.rates, "wavelength", RECORD_REAL, found->count, NULL, &wavelengths));
  PetscCall(RecordColumn(table.rates, "q", RECORD_REAL, found->count, NULL, &qualities));
  for (PetscInt i = 0; i < found->count; i++) {
    const PetscScalar k0 = found->at[i].k0, rate = ((PetscScalar *)values)[i] = At(found->rates, root.parameter, i);

    wavelengths[i] = -2 * M_PI * creal(rate) / Square(creal(k0));
    qualities[i] = cimag(k0) < 0 ? ResonanceQ(k0) * (creal(rate) / creal(k0) - cimag(rate) / cimag(k0)) : NAN;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A lone incidence or direction has its results in the root. */
static Record *GroupOf(Record *root, const char *list, PetscInt number)
{
  return RecordFind(root, list) ? RecordFind(root, list)->children[number] : root;
}

static PetscErrorCode AddParameter(const Findings *findings, PetscInt parameter, Record *root)
{
  const Problem *problem = findings->settings.problem;
  Entry entry;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < IncidenceCount(problem); i++) {
    PetscInt column = i;
    const Findings own = FindingsOfIncidence(findings, &column);

    PetscCall(EntryOf(&own, parameter, GroupOf(root, "incidences", i), &entry));
    PetscCall(AddIncidence(entry, column));
    if (PolarizationCount(problem) == 1 || !PlaneWaveCount(problem) || i % 2) continue;
    PetscCall(EntryOf(&own, parameter, GroupOf(root, "directions", i / 2), &entry));
    PetscCall(AddDirection(entry, column));
  }
  if (!WantsModes(problem) && !SeeksResonances(problem)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EntryOf(findings, parameter, root, &entry));
  if (SeeksResonances(problem)) PetscFunctionReturn(AddResonances(entry));
  for (PetscInt side = 0; side < 2; side++) PetscCall(AddModes(entry, side));
  PetscCall(AddMatrix(entry));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeRates(const Findings *findings, Record *root)
{
  PetscFunctionBegin;
  for (PetscInt p = 0; p < findings->variations->count; p++) PetscCall(AddParameter(findings, p, root));
  PetscFunctionReturn(PETSC_SUCCESS);
}
