/* Sorts the columns that vary into three sets, and fits each set with one denominator. */
#include "curve_fit.h"

typedef struct {
  PetscInt count;
  const double *abscissae;
  const CurveRow *rows;
} Data;

/* What is fitted of a column. */
static PetscScalar Fitted(const CurveRow *row, PetscInt i)
{
  if (row->columns[i].role == COLUMN_AMPLITUDE) return CMPLX(row->values[i], row->values[i + 1]);
  if (row->columns[i].role != COLUMN_INTENSITY) return row->values[i];
  const double squares = CurveRowSquares(row, row->values, i);
  return squares > 0 ? row->values[i] / squares : 0;
}

static PetscErrorCode FindScales(Data data, CurveFit *fit)
{
  const PetscInt quantities = fit->row.leastScales.count;
  Owned(FreeArray) double *own = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(quantities, &own));
  for (PetscInt k = 0; k < data.count; k++) {
    CurveRowScales(&fit->row, data.rows[k].values, own);
    for (PetscInt i = 0; i < quantities; i++) fit->scales[i] += log(own[i]) / data.count;
  }
  for (PetscInt i = 0; i < quantities; i++) fit->scales[i] = exp(fit->scales[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SortColumns(Data data, CurveFit *fit)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < fit->row.count; i++) {
    const Column column = fit->row.columns[i];
    double squares = 0;
    bool varies = false;

    if (column.role > COLUMN_INTENSITY) continue;
    for (const CurveRow *row = data.rows; row < data.rows + data.count; row++) {
      varies |= Fitted(row, i) != Fitted(data.rows, i);
      squares = fmax(squares, column.role == COLUMN_INTENSITY ? CurveRowSquares(row, row->values, i) : 1);
    }
    fit->units[i] = fit->scales[column.quantity] / fmax(squares, DBL_EPSILON);
    Indices *set = &fit->columns[PetscMin(column.role, COLUMN_SMOOTH)];
    if (varies || column.role == COLUMN_INTENSITY) Append(set->at, set->count, i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The powers are fitted along with the amplitudes' real and imaginary parts. Those have the same poles, and show a
   narrow line from much farther away. */
static PetscErrorCode FitSet(Data data, ColumnRole role, double tolerance, CurveFit *fit)
{
  const Indices own = fit->columns[role], guides = role == COLUMN_POWER ? fit->columns[COLUMN_AMPLITUDE] : (Indices){0};
  Owned(BlockDestroy) Block values = {0}, abscissae = {0};

  PetscFunctionBegin;
  if (!own.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(own.count + 2 * guides.count, data.count, &values));
  PetscCall(BlockCreate(data.count, 1, &abscissae));
  for (PetscInt k = 0; k < data.count; k++) {
    abscissae.values[k] = data.abscissae[k];
    for (PetscInt i = 0; i < own.count; i++)
      At(values, i, k) = Fitted(&data.rows[k], own.at[i]) / fit->units[own.at[i]];
    for (PetscInt i = 0; i < 2 * guides.count; i++)
      At(values, own.count + i, k) = data.rows[k].values[guides.at[i / 2] + i % 2] / fit->units[guides.at[i / 2]];
  }
  PetscCall(RationalFit(abscissae.values, values, tolerance, &fit->rationals[role]));
  fit->rationals[role].values.rows = own.count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveFitCreate(PetscInt count, const double abscissae[], const CurveRow rows[], double tolerance,
                              CurveFit *fit)
{
  const Data data = {count, abscissae, rows};

  PetscFunctionBegin;
  *fit = (CurveFit){.row = rows[0]};
  PetscCall(PetscCalloc3(rows->leastScales.count, &fit->scales, rows->count, &fit->units, rows->count, &fit->work));
  PetscCall(FindScales(data, fit));
  PetscCall(SortColumns(data, fit));
  for (PetscInt role = 0; role < FITS; role++) PetscCall(FitSet(data, (ColumnRole)role, tolerance, fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveFitDestroy(CurveFit *fit)
{
  PetscFunctionBegin;
  PetscCall(PetscFree3(fit->scales, fit->units, fit->work));
  for (PetscInt role = 0; role < FITS; role++) {
    IndicesDestroy(&fit->columns[role]);
    PetscCall(RationalDestroy(&fit->rationals[role]));
  }
  *fit = (CurveFit){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void CurveFitEvaluate(const CurveFit *fit, double abscissa, double values[])
{
  memcpy(values, fit->row.values, sizeof *values * fit->row.count);
  for (PetscInt role = 0; role < FITS; role++) {
    const Indices own = fit->columns[role];

    if (own.count) RationalEvaluate(&fit->rationals[role], abscissa, fit->work);
    for (PetscInt i = 0; i < own.count; i++) {
      values[own.at[i]] = creal(fit->work[i]) * fit->units[own.at[i]];
      if (role == COLUMN_AMPLITUDE) values[own.at[i] + 1] = cimag(fit->work[i]) * fit->units[own.at[i]];
    }
  }
  CurveRowDeriveIntensities(&fit->row, values);
}

PetscErrorCode CurveFitPoles(const CurveFit *fit, PetscInt *count, Pole **poles)
{
  const bool hasAmplitudes = fit->columns[COLUMN_AMPLITUDE].count;
  const Rational *rational = &fit->rationals[hasAmplitudes ? COLUMN_AMPLITUDE : COLUMN_POWER];
  Owned(FreeArray) PetscScalar *positions = NULL;
  PetscInt found;

  PetscFunctionBegin;
  *count = 0;
  *poles = NULL;
  if (!rational->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(rational->count, &positions));
  PetscCall(RationalPoles(rational, &found, positions));
  for (PetscInt i = 0; i < found; i++) {
    const Pole pole = {positions[i],
                       RationalResidue(rational, positions[i]) / fmax(fabs(cimag(positions[i])), DBL_EPSILON)};

    if (hasAmplitudes || cimag(pole.position) >= 0) Append(*poles, *count, pole);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
