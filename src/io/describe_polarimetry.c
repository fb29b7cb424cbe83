/* Forms the Jones matrix, psi, Delta and the Mueller matrix of each order: see "Polarimetry" in conventions.md. */
#include "describe_polarimetry.h"

/* The table's columns. */
typedef struct {
  double *orders, *jones[2][2], *unpolarized, *psi, *delta, *mueller;
} Columns;

static PetscErrorCode AddColumns(Record *table, PetscInt count, bool coherent, Columns *columns)
{
  static const char *const names[2][2] = {{"ss", "sp"}, {"ps", "pp"}};

  PetscFunctionBegin;
  PetscCall(RecordColumn(table, "order", RECORD_INTEGER, count, NULL, &columns->orders));
  for (PetscInt i = 0; i < 4 && coherent; i++)
    PetscCall(RecordColumn(table, names[i / 2][i % 2], RECORD_COMPLEX, count, NULL, &columns->jones[i / 2][i % 2]));
  PetscCall(RecordColumn(table, "unpolarized", RECORD_REAL, count, NULL, &columns->unpolarized));
  PetscCall(RecordColumn(table, "psi", RECORD_REAL, count, NULL, &columns->psi));
  PetscCall(RecordColumn(table, "delta", RECORD_REAL, count, NULL, &columns->delta));
  PetscCall(
      RecordArray(table, "mueller", RECORD_REAL, (const PetscInt[]){count, STOKES, STOKES}, NULL, &columns->mueller));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define DELTA_ROUNDING 1e-9 /* degrees below 0 that are shown as 0, and not as 360 */

static double DeltaOf(PetscScalar product)
{
  const double phase = carg(product) * 180 / M_PI;

  return phase < -DELTA_ROUNDING ? phase + 360 : fmax(phase, 0);
}

/* In proportion to an ellipsometer's N. With only a Jones matrix it is |ss|^2 - |pp|^2. */
static double Contrast(const double M[])
{
  return -(M[STOKES_I * STOKES + STOKES_Q] + M[STOKES_Q * STOKES + STOKES_I]);
}

/* Likewise C + iS, which is 2 ss conj(pp). */
static PetscScalar Correlation(const double M[])
{
  return CMPLX(M[STOKES_U * STOKES + STOKES_U] + M[STOKES_V * STOKES + STOKES_V],
               M[STOKES_U * STOKES + STOKES_V] - M[STOKES_V * STOKES + STOKES_U]);
}

void EllipsometricAngles(const double mueller[], const double rates[], double *psi, double *delta)
{
  const PetscScalar correlation = Correlation(mueller);
  const double N = Contrast(mueller), size = Modulus(correlation);

  if (rates) {
    const PetscScalar growth = Correlation(rates) / correlation;

    *psi = size * (N * creal(growth) - Contrast(rates)) / (N * N + size * size) * 90 / M_PI;
    *delta = cimag(growth) * 180 / M_PI;
  } else {
    *psi = mueller[0] > 0 ? atan2(size, N) * 90 / M_PI : NAN;
    *delta = mueller[0] > 0 ? DeltaOf(correlation) : NAN;
  }
}

void PolarimetryOf(Jones J, double unpolarized, double *psi, double *delta, double mueller[])
{
  double size = 0;

  for (PetscInt i = 0; i < 4; i++) size += Square(Modulus(J[i / 2][i % 2])) / 2;
  *psi = size > 0 ? atan2(Modulus(J[PART_P][PART_P]), Modulus(J[PART_S][PART_S])) * 180 / M_PI : NAN;
  *delta = size == 0 ? NAN : DeltaOf(J[PART_S][PART_S] * conj(J[PART_P][PART_P]));
  Mueller(J, J, size > 0 ? unpolarized / size : 0, mueller);
}

void PolarimetryRates(Jones J, Jones rates, const double unpolarized[2], double *psi, double *delta, double mueller[])
{
  const PetscScalar growth = rates[PART_P][PART_P] / J[PART_P][PART_P] - rates[PART_S][PART_S] / J[PART_S][PART_S];
  const double s = Modulus(J[PART_S][PART_S]), p = Modulus(J[PART_P][PART_P]);
  double size = 0, sizeRate = 0, other[STOKES * STOKES];

  for (PetscInt i = 0; i < 4; i++) {
    size += Square(Modulus(J[i / 2][i % 2])) / 2;
    sizeRate += creal(conj(J[i / 2][i % 2]) * rates[i / 2][i % 2]);
  }
  *psi = s * p / (s * s + p * p) * creal(growth) * 180 / M_PI;
  *delta = -cimag(growth) * 180 / M_PI;
  Mueller(J, rates, size > 0 ? 2 * unpolarized[0] / size : 0, mueller);
  Mueller(J, J, size > 0 ? (unpolarized[1] - unpolarized[0] * sizeRate / size) / size : 0, other);
  for (PetscInt i = 0; i < STOKES * STOKES; i++) mueller[i] += other[i];
}

/* `first` is the column of the s incidence, which that of the p incidence follows. */
static PetscErrorCode DescribeHalf(const Orders *orders, PetscInt first, const char *name, Record *parent)
{
  const PetscInt count = orders->count[first], stride = orders->coefficients.rows;
  Columns columns;
  Record *table;
  Jones J;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, name, RECORD_TABLE, &table));
  PetscCall(AddColumns(table, count, !orders->mueller.rows, &columns));
  for (PetscInt row = 0; row < count; row++) {
    double *mueller = columns.mueller + (size_t)row * STOKES * STOKES;

    columns.orders[row] = orders->first[first] + row;
    columns.unpolarized[row] =
        (orders->efficiencies[first * stride + row] + orders->efficiencies[(first + 1) * stride + row]) / 2;
    if (orders->mueller.rows) {
      for (PetscInt i = 0; i < STOKES * STOKES; i++)
        mueller[i] = creal(At(orders->mueller, row * STOKES * STOKES + i, first));
      EllipsometricAngles(mueller, NULL, &columns.psi[row], &columns.delta[row]);
      continue;
    }
    for (PetscInt i = 0; i < 4; i++)
      J[i / 2][i % 2] = ((PetscScalar *)columns.jones[i / 2][i % 2])[row] =
          At(orders->coefficients, i / 2 * count + row, first + i % 2);
    PolarimetryOf(J, columns.unpolarized[row], &columns.psi[row], &columns.delta[row], mueller);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeDirection(const Findings *findings, PetscInt first, Record *parent)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(findings->structure); side++) {
    const Orders *orders = findings->results->sides[side].orders;

    if (side) PetscCall(RecordAdd(parent, "junction", RECORD_GROUP, &parent));
    for (PetscInt half = 0; half < 2 && orders[half].coefficients.rows; half++)
      PetscCall(DescribeHalf(&orders[half], first, half == ABOVE ? "polarimetry" : "transmitted_polarimetry", parent));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribePolarimetry(const Findings *findings, Record *root)
{
  const Problem *problem = findings->settings.problem;
  const PetscInt count = PolarizationCount(problem) > 1 ? PlaneWaveCount(problem) / 2 : 0;
  Record *list = NULL, *group = root;

  PetscFunctionBegin;
  if (count > 1) PetscCall(RecordAdd(root, "directions", RECORD_LIST, &list));
  for (PetscInt i = 0; i < count; i++) {
    PetscInt first = 2 * i;
    const Findings own = FindingsOfIncidence(findings, &first);

    if (list) PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(RecordNumber(group, "theta", RECORD_REAL, own.settings.problem->incidents[first].theta));
    PetscCall(RecordNumber(group, "azimuth", RECORD_REAL, own.settings.problem->incidents[first].azimuth));
    PetscCall(DescribeDirection(&own, first, group));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
