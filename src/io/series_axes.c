/* Numbers the points of a sweep over one parameter or several. */
#include "series_axes.h"
#include "base/options.h"
#include <strings.h>

/* PETSc's options ignore case, so names that differ only in that are the same. */
PetscErrorCode SweepAxesAdd(SweepAxes *axes, const char *name, RealList values)
{
  PetscFunctionBegin;
  CheckInput(axes->count < MOST_AXES, "-sweep takes at most %d names", MOST_AXES);
  for (PetscInt i = 0; i < axes->count; i++)
    CheckInput(strcasecmp(axes->at[i].name, name) != 0, "-sweep names %s twice", name);
  SweepAxis axis = {0};
  snprintf(axis.name, sizeof axis.name, "%s", name);
  PetscCall(RealListSet(&axis.values, values.count, values.values));
  axes->at[axes->count++] = axis;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SweepAxesDestroy(SweepAxes *axes)
{
  while (axes->count) RealListDestroy(&axes->at[--axes->count].values);
}

PetscErrorCode SweepAxesCountPoints(const SweepAxes *axes, PetscInt *count)
{
  const SweepAxis *first = axes->at;
  double points = first->values.count;

  PetscFunctionBegin;
  for (const SweepAxis *axis = first + 1; axis < first + axes->count; axis++) {
    CheckInput(!axes->together || axis->values.count == first->values.count,
               "-sweep_together needs lists of one length, but %s has %d values and %s has %d", first->name,
               (int)first->values.count, axis->name, (int)axis->values.count);
    if (!axes->together) points *= axis->values.count;
  }
  CheckInput(points == first->values.count || points <= LONGEST_LIST,
             "-sweep has %.10g combinations, and the most is 1e6; split it, or choose some with -sweep_together",
             points);
  *count = (PetscInt)points;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SweepAxesPoint(const SweepAxes *axes, PetscInt index, double values[MOST_AXES])
{
  for (PetscInt i = axes->count - 1; i >= 0; i--) {
    const RealList list = axes->at[i].values;

    values[i] = list.values[index % list.count];
    if (!axes->together) index /= list.count;
  }
}

void SweepAxesNamePoint(const SweepAxes *axes, PetscInt index, char text[], size_t size)
{
  double values[MOST_AXES] = {0};
  size_t used = 0;

  SweepAxesPoint(axes, index, values);
  for (PetscInt i = 0; i < axes->count && used < size; i++)
    used += snprintf(text + used, size - used, "%s%s = %.12g", i ? ", " : "", axes->at[i].name, values[i]);
}

static PetscErrorCode DescribeAxis(const SweepAxis *axis, Record *group)
{
  PetscFunctionBegin;
  PetscCall(RecordText(group, "parameter", axis->name));
  PetscCall(RecordColumn(group, "values", RECORD_REAL, axis->values.count, axis->values.values, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SweepAxesDescribe(const SweepAxes *axes, Record *sweep)
{
  Record *list, *group;

  PetscFunctionBegin;
  if (axes->count == 1) PetscFunctionReturn(DescribeAxis(axes->at, sweep));
  PetscCall(RecordAdd(sweep, "axes", RECORD_LIST, &list));
  for (PetscInt i = 0; i < axes->count; i++) {
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(DescribeAxis(&axes->at[i], group));
  }
  PetscCall(RecordNumber(sweep, "together", RECORD_FLAG, axes->together));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SweepAxesAddColumns(const SweepAxes *axes, PetscInt count, Record *table)
{
  double values[MOST_AXES] = {0}, *column;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < axes->count; i++) {
    PetscCall(RecordColumn(table, axes->at[i].name, RECORD_REAL, count, NULL, &column));
    for (PetscInt point = 0; point < count; point++) {
      SweepAxesPoint(axes, point, values);
      column[point] = values[i];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
