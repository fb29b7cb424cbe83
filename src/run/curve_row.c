/* Tells the role of a sweep's column from its name. */
#include "curve_row.h"
#include "io/describe_polarimetry.h"
#include <fnmatch.h>

#define NAME_SIZE 256
#define JONES_COLUMNS 8 /* four complex entries */

typedef struct {
  const char *pattern; /* of the name within its incidence, direction or side */
  ColumnRole role;
  const char *quantity;
  double leastScale;
} ColumnRule;

/* The first that matches holds. The quantities and their least scales are those of observe/results.c. */
static const ColumnRule rules[] = {{"orders_*_re", COLUMN_AMPLITUDE, "orders", FAINTEST_ORDER},
                                   {"transmitted_orders_*_re", COLUMN_AMPLITUDE, "transmitted", FAINTEST_ORDER},
                                   {"polarimetry_*_re", COLUMN_AMPLITUDE, "Jones", FAINTEST_ORDER},
                                   {"transmitted_polarimetry_*_re", COLUMN_AMPLITUDE, "lower Jones", FAINTEST_ORDER},
                                   {"probes_*_du_dx?_re", COLUMN_AMPLITUDE, "gradient", 0},
                                   {"probes_*_[eb][12]_re", COLUMN_AMPLITUDE, "gradient", 0},
                                   {"probes_*_re", COLUMN_AMPLITUDE, "field", 0},
                                   {"far_field_*_re", COLUMN_AMPLITUDE, "far field", 0},
                                   {"scattering_matrix_*_re", COLUMN_AMPLITUDE, "matrix", 1},
                                   {"*_modes_*_re", COLUMN_AMPLITUDE, "modes", 0.5},
                                   {"*_efficiency", COLUMN_INTENSITY, "share", 1},
                                   {"*_unpolarized", COLUMN_INTENSITY, "share", 1},
                                   {"*_modes_*_power", COLUMN_INTENSITY, "modes' power", 0.25},
                                   {"efficiency_sum", COLUMN_SUM, "share", 1},
                                   {"*polarimetry_*", COLUMN_POLARIMETRY, "polarimetry", 1},
                                   {"absorbed*", COLUMN_POWER, "share", 1},
                                   {"fluxes_*", COLUMN_POWER, "fluxes", 0},
                                   {"power_purcell_factor", COLUMN_POWER, "ratio", 0},
                                   {"power_cross_section", COLUMN_POWER, "ratio", 0},
                                   {"power_*", COLUMN_POWER, "power", 0},
                                   {"guided_modes_*_power_*", COLUMN_POWER, "power", 0},
                                   {"*modes_*_bloch_wavenumber", COLUMN_SMOOTH, "wavenumber", 0},
                                   {"modes_*_attenuation", COLUMN_SMOOTH, "wavenumber", 0},
                                   {"modes_*_effective_index", COLUMN_SMOOTH, "effective index", 0},
                                   {"modes_*_direction", COLUMN_CONSTANT, "label", 1},
                                   {"*_angle", COLUMN_SMOOTH, "angle", 1},
                                   {"parts_*", COLUMN_SMOOTH, "index", 1},
                                   {"axial_index", COLUMN_SMOOTH, "index", 1},
                                   {"beam_power", COLUMN_SMOOTH, "beam", 0}};

/* The length of the part that names the incidence or direction, and the side. */
static size_t OwnerLength(const char *name)
{
  const char *rest = name;

  if (!fnmatch("incidences_*_*", rest, 0) || !fnmatch("directions_*_*", rest, 0))
    rest = strchr(strchr(rest, '_') + 1, '_') + 1;
  if (!fnmatch("junction_*", rest, 0)) rest = strchr(rest, '_') + 1;
  return (size_t)(rest - name);
}

static const ColumnRule *RuleOf(const char *name)
{
  if (!fnmatch("mode_limits_*", name, 0) || !fnmatch("derivatives_*", name, 0)) return NULL;
  for (PetscInt i = 0; i < LENGTH(rules); i++)
    if (!fnmatch(rules[i].pattern, name, 0)) return &rules[i];
  return NULL;
}

typedef struct {
  char text[NAME_SIZE];
} Name;

/* All of a point's numbers, while the row is made from them. */
typedef struct {
  PetscInt count, quantityCount;
  Name *names, *quantities;
  const double *values;
} Numbers;

static void NumbersDestroy(Numbers *numbers)
{
  FreeArray(&numbers->names);
  FreeArray(&numbers->quantities);
}

static PetscErrorCode SplitNames(const char *names, Numbers *numbers)
{
  PetscFunctionBegin;
  for (const char *end; (end = strchr(names, ',')); names = end + 1) {
    Name name;

    snprintf(name.text, sizeof name.text, "%.*s", (int)(end - names), names);
    Append(numbers->names, numbers->count, name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The length of the part that names an order other than 0, with its table; or 0 if there is none. */
static size_t OrderLength(const char *name)
{
  const char *own = name + OwnerLength(name), *order = own + strcspn(own, "-0123456789");

  if ((!strstr(own, "orders_") && !strstr(own, "polarimetry_")) || *order == '0') return 0;
  return (size_t)(order - name) + strcspn(order, "_") + 1;
}

static bool Carries(const Numbers *numbers, PetscInt i)
{
  const char *name = numbers->names[i].text;

  if (!fnmatch("*_re", name, 0)) return numbers->values[i] != 0 || numbers->values[i + 1] != 0;
  return (!fnmatch("*_efficiency", name, 0) || !fnmatch("*_unpolarized", name, 0)) && numbers->values[i] != 0;
}

/* If the columns of such an order start here, and it carries nothing, gives their number. A flat stack lists empty
   orders, which come and go without any anomaly. */
static PetscInt EmptyOrderColumns(const Numbers *numbers, PetscInt first)
{
  const char *name = numbers->names[first].text;
  const size_t length = OrderLength(name);
  PetscInt end = first;

  if (!length || (first && !strncmp(numbers->names[first - 1].text, name, length))) return 0;
  for (; end < numbers->count && !strncmp(numbers->names[end].text, name, length); end++)
    if (Carries(numbers, end)) return 0;
  return end - first;
}

static PetscErrorCode FindQuantity(Numbers *numbers, const char *name, const ColumnRule *rule, CurveRow *row,
                                   PetscInt *quantity)
{
  Name key;

  PetscFunctionBegin;
  snprintf(key.text, sizeof key.text, "%.*s%s", (int)OwnerLength(name), name, rule->quantity);
  for (*quantity = numbers->quantityCount - 1; *quantity >= 0; --*quantity)
    if (!strcmp(numbers->quantities[*quantity].text, key.text)) PetscFunctionReturn(PETSC_SUCCESS);
  *quantity = numbers->quantityCount;
  Append(numbers->quantities, numbers->quantityCount, key);
  Append(row->leastScales.values, row->leastScales.count, fmax(rule->leastScale, DBL_MIN));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddColumn(const Numbers *numbers, PetscInt i, Column column, char **end, CurveRow *row)
{
  if (!isfinite(numbers->values[i]) && column.role != COLUMN_POLARIMETRY) column.role = COLUMN_CONSTANT;
  *end += sprintf(*end, "%s,", numbers->names[i].text);
  row->columns[row->count] = column;
  row->values[row->count++] = numbers->values[i];
}

/* With an incoherent layer an order has no amplitudes, so its efficiency and its Mueller matrix are fitted themselves.
 */
static ColumnRole RoleOf(const ColumnRule *rule, const char *name, bool coherent)
{
  return !coherent && (rule->role == COLUMN_INTENSITY || strstr(name, "_mueller_")) ? COLUMN_POWER : rule->role;
}

/* At a source the field's real part is infinite, and its imaginary part is a power. */
PetscErrorCode CurveRowCreate(const char *names, const double values[], CurveRow *row)
{
  Owned(NumbersDestroy) Numbers numbers = {.values = values};

  PetscFunctionBegin;
  *row = (CurveRow){0};
  PetscCall(SplitNames(names, &numbers));
  PetscCall(PetscCalloc3(strlen(names) + 1, &row->names, numbers.count, &row->columns, numbers.count, &row->values));
  const bool coherent = strstr(names, "_re,") || !strstr(names, "orders_");
  char *end = row->names;
  for (PetscInt i = 0, taken; i < numbers.count; i += taken) {
    const char *name = numbers.names[i].text, *own = name + OwnerLength(name);
    const ColumnRule *rule = RuleOf(own);
    const PetscInt empty = EmptyOrderColumns(&numbers, i);

    taken = empty ? empty : rule && rule->role == COLUMN_AMPLITUDE ? 2 : 1;
    if (empty || !rule) continue;
    Column column = {.role = RoleOf(rule, own, coherent),
                     .isOrder = strstr(own, "orders_") && rule->role == COLUMN_INTENSITY};
    PetscCall(FindQuantity(&numbers, name, rule, row, &column.quantity));
    AddColumn(&numbers, i, column, &end, row);
    column.role = isfinite(values[i]) ? COLUMN_IMAGINARY : COLUMN_POWER;
    if (taken == 2) AddColumn(&numbers, i + 1, column, &end, row);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveRowDestroy(CurveRow *row)
{
  PetscFunctionBegin;
  PetscCall(PetscFree3(row->names, row->columns, row->values));
  RealListDestroy(&row->leastScales);
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool CurveRowsMatch(const CurveRow *one, const CurveRow *other)
{
  if (strcmp(one->names, other->names) != 0) return false;
  for (PetscInt i = 0; i < one->count; i++) {
    const bool same = one->values[i] == other->values[i] || (isnan(one->values[i]) && isnan(other->values[i]));

    if (one->columns[i].role != other->columns[i].role || (one->columns[i].role == COLUMN_CONSTANT && !same))
      return false;
  }
  return true;
}

/* Whether the column has an error of its own to judge. */
static bool IsJudged(Column column)
{
  return column.role != COLUMN_IMAGINARY && column.role != COLUMN_POLARIMETRY && column.role != COLUMN_CONSTANT;
}

static PetscScalar ValueAt(const CurveRow *row, const double values[], PetscInt i)
{
  return row->columns[i].role == COLUMN_AMPLITUDE ? CMPLX(values[i], values[i + 1]) : values[i];
}

void CurveRowScales(const CurveRow *row, const double values[], double scales[])
{
  for (PetscInt i = 0; i < row->leastScales.count; i++) scales[i] = row->leastScales.values[i];
  for (PetscInt i = 0; i < row->count; i++) {
    const double size = IsJudged(row->columns[i]) ? Modulus(ValueAt(row, values, i)) : 0;

    if (size > scales[row->columns[i].quantity]) scales[row->columns[i].quantity] = size;
  }
}

double CurveRowDistance(const CurveRow *row, const double values[], const double others[], const double scales[])
{
  double largest = 0;

  for (PetscInt i = 0; i < row->count; i++) {
    if (!IsJudged(row->columns[i])) continue;
    const double distance =
        Modulus(ValueAt(row, values, i) - ValueAt(row, others, i)) / scales[row->columns[i].quantity];
    if (isnan(distance)) return INFINITY;
    if (distance > largest) largest = distance;
  }
  return largest;
}

double CurveRowSquares(const CurveRow *row, const double values[], PetscInt intensity)
{
  double sum = 0;

  for (PetscInt i = intensity - 1; i > 0 && row->columns[i].role == COLUMN_IMAGINARY; i -= 2)
    sum += Square(values[i - 1]) + Square(values[i]);
  return sum;
}

void CurveRowDeriveIntensities(const CurveRow *row, double values[])
{
  double sum = 0;

  for (PetscInt i = 0; i < row->count; i++) {
    const Column column = row->columns[i];

    if (column.role == COLUMN_INTENSITY) values[i] = fabs(values[i]) * CurveRowSquares(row, values, i);
    if (column.isOrder) sum += values[i];
    if (column.role != COLUMN_SUM) continue;
    values[i] = sum;
    sum = 0;
  }
}

/* An order's columns are its Jones matrix if it has one, its efficiency when unpolarized, psi, Delta and its Mueller
 * matrix. */
void CurveRowDerivePolarimetry(const CurveRow *row, double values[])
{
  for (PetscInt i = 1; i < row->count; i++) {
    Jones J;

    if (row->columns[i].role != COLUMN_POLARIMETRY || row->columns[i - 1].role == COLUMN_POLARIMETRY) continue;
    if (row->columns[i - 1].role == COLUMN_POWER) EllipsometricAngles(&values[i + 2], NULL, &values[i], &values[i + 1]);
    else {
      memcpy(J, &values[i - 1 - JONES_COLUMNS], sizeof J);
      PolarimetryOf(J, values[i - 1], &values[i], &values[i + 1], &values[i + 2]);
    }
  }
}
