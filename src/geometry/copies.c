/* Stores a body's table and its repetition, and draws each copy. */
#include "copies.h"
#include "crossing.h"
#include "rounding.h"

#define MOST_OUTLINES 100000 /* of one body; more are taken for a mistake in the input */

PetscErrorCode PeriProfileSetRepeat(PeriProfile body, PetscInt count, PetscReal x1, PetscReal x2)
{
  PetscFunctionBegin;
  EnterProfile(body);
  CheckSame(count, x1, x2);
  CheckCall(body->role == ROLE_BODY, PETSC_ERR_ARG_WRONG, "only a body can be repeated");
  CheckInput(count >= 1 && count <= MOST_OUTLINES, "-%srepeat must be from 1 to %d, not %d", Prefix(body),
             MOST_OUTLINES, (int)count);
  PetscCall(CheckFinite(body, "step", 2, (const double[]){x1, x2}));
  body->copies.count = count;
  body->copies.step = CMPLX(x1, x2);
  body->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetRepeat(PeriProfile body, PetscInt *count, PetscReal *x1, PetscReal *x2)
{
  PetscFunctionBegin;
  EnterProfile(body);
  Give(count, body->copies.count);
  Give(x1, creal(body->copies.step));
  Give(x2, cimag(body->copies.step));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetTable(PeriProfile body, const char path[])
{
  Owned(BodyTableDestroy) BodyTable table = {.width = 0};
  Copies *copies;
  char option[256], *own;

  PetscFunctionBegin;
  EnterProfile(body);
  CheckSameText(path);
  CheckCall(body->role == ROLE_BODY, PETSC_ERR_ARG_WRONG, "only a body takes a table of copies");
  snprintf(option, sizeof option, "-%stable", Prefix(body));
  if (path) PetscCall(BodyTableRead(PetscObjectComm((PetscObject)body), option, path, &table));
  PetscCall(PetscStrallocpy(path, &own));
  copies = &body->copies;
  PetscCall(PetscFree(copies->path));
  BodyTableDestroy(&copies->table);
  *copies = (Copies){copies->count, copies->step, own, table, false};
  table.numbers = (RealList){0};
  body->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetTable(PeriProfile body, const char *path[])
{
  PetscFunctionBegin;
  EnterProfile(body);
  Give(path, body->copies.path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CopiesFromOptions(PeriProfile body, OptionItems items)
{
  PetscInt count = body->copies.count;
  double step[2] = {creal(body->copies.step), cimag(body->copies.step)};
  const char *path = NULL;
  bool stepped, repeated;

  PetscFunctionBegin;
  PetscCall(OptionInteger(items, "-repeat", "The number of the body's copies", "PeriProfileSetRepeat", &count));
  PetscCall(OptionTuple(items, "-step", "x1,x2: the step from one copy to the next", "PeriProfileSetRepeat", 2, step,
                        &stepped));
  PetscCall(OptionsHaveStem(body, "repeat", &repeated));
  CheckInput(!stepped || repeated || count > 1, "-%sstep needs -%srepeat", Prefix(body), Prefix(body));
  PetscCall(PeriProfileSetRepeat(body, count, step[0], step[1]));
  PetscCall(OptionText(items, "-table", "A table with a copy of the body in each row: x1, x2 and its sizes",
                       "PeriProfileSetTable", &path));
  if (path) PetscCall(PeriProfileSetTable(body, path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The shape's parameter that a column gives, or -1. */
static PetscInt ParameterOf(PeriProfile body, BodyColumn column)
{
  const char *name = BodyColumnNames[column == BODY_DIAMETER ? BODY_RADIUS : column];

  for (PetscInt i = 0; i < ProfileParameterCount(body); i++)
    if (!strcmp(body->shape->parameters[i].name, name)) return i;
  return -1;
}

PetscErrorCode CopiesCheck(PeriProfile body)
{
  const BodyTable *table = &body->copies.table;
  const char *prefix = Prefix(body);
  bool given[SHAPE_PARAMETERS] = {false};

  PetscFunctionBegin;
  if (!body->shape) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(body->copies.count == 1 || body->copies.step != 0, "-%srepeat needs -%sstep x1,x2, other than 0,0", prefix,
             prefix);
  CheckInput(CopyCount(body) * ProfileOutlineCount(body) <= MOST_OUTLINES,
             "-%srepeat and -%stable make %g outlines, and the most is %d", prefix, prefix,
             CopyCount(body) * ProfileOutlineCount(body), MOST_OUTLINES);
  for (PetscInt i = 0; i < table->width; i++) {
    const PetscInt parameter = ParameterOf(body, table->columns[i]);

    if (table->columns[i] < BODY_RADIUS) continue;
    CheckInput(parameter >= 0,
               "-%stable: column %d is the %s, which -%stype %s does not have; name the columns in a header", prefix,
               (int)i + 1, BodyColumnNames[table->columns[i]], prefix, body->shape->name);
    CheckInput(isnan(body->parameters[parameter]) && !given[parameter],
               "-%stable gives the %s, and so does an option or another column; leave out one of them", prefix,
               body->shape->parameters[parameter].name);
    given[parameter] = true;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void TakeRow(PeriProfile body, PetscInt row, double unit)
{
  const BodyTable *table = &body->copies.table;

  for (PetscInt i = 0; i < table->width; i++) {
    const BodyColumn column = table->columns[i];
    const double value = BodyTableFactor(table, i, unit) * table->numbers.values[row * table->width + i];

    if (column < BODY_RADIUS) body->shift += column == BODY_X1 ? value : I * value;
    else body->parameters[ParameterOf(body, column)] = column == BODY_DIAMETER ? value / 2 : value;
  }
}

PetscErrorCode CopyDraw(PeriProfile body, PetscInt copy, const Canvas *canvas, Curve *curve)
{
  const PetscInt rows = PetscMax(1, BodyTableRows(&body->copies.table)), repetition = copy / rows;
  const double radius = RoundingOf(body, 0);
  struct _p_PeriProfile own = *body; /* it borrows the lists */
  PetscScalar where = 0;
  bool crosses = false;

  PetscFunctionBegin;
  TakeRow(&own, copy % rows, canvas->scales.unit);
  own.shift += repetition * body->copies.step;
  PetscCall(ProfileDraw(&own, canvas, curve));
  body->treatment = own.treatment;
  CautionsAppend(&body->treatment.cautions, &body->copies.table.cautions);
  PetscCall(RoundPeriod(body, radius, 0, curve));
  if (radius > 0) PetscCall(CurveFindCrossing(curve, &crosses, &where));
  CheckInput(!crosses, "-%srounding %g makes the outline cross itself near (%g, %g); give a smaller one", Prefix(body),
             radius, creal(where), cimag(where));
  PetscFunctionReturn(PETSC_SUCCESS);
}
