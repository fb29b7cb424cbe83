/* The copies of a body: one for each row of its table, and all of those repeated. */
#pragma once
#include "profile.h"

PetscErrorCode CopiesFromOptions(PeriProfile body, OptionItems items);

/* Refuses a table or a step that does not suit the body. */
PetscErrorCode CopiesCheck(PeriProfile body);

/* As a double, since it may be absurd until it is checked. */
static inline double CopyCount(PeriProfile body)
{
  return (double)body->copies.count * PetscMax(1, BodyTableRows(&body->copies.table));
}

/* Draws the canvas's outline of one copy, with its corners rounded. The table's rows run fastest. */
PetscErrorCode CopyDraw(PeriProfile body, PetscInt copy, const Canvas *canvas, Curve *curve);
