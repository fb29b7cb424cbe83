/* The numbers that state a problem, by the names of their options. */
#pragma once
#include "problem/problem.h"

typedef struct {
  char option[56]; /* without its dash and the solver's prefix */
  PetscInt index;  /* among the numbers of that option */
  double *value;   /* in the stated problem */
  double rate;     /* of that value, for each unit of the option */
  double size;     /* a change of the value that matters about as much as a radian of phase; 0 for a length */
  double scale;    /* by which a length is multiplied before it is drawn; otherwise 1 */
  bool shapes;     /* it may move an edge */
  bool least;      /* it is a depth or a thickness of 0, which can only grow */
  bool local;      /* if it does not, whether it still leaves the equations of the guides as they are */
  PetscInt entry;  /* of its layer or coating in their list */
} StatedNumber;

typedef struct {
  PetscInt count;
  StatedNumber *at;
} StatedNumbers;

/* The problem's profiles must have been drawn. Destroy the list after a failure too. */
PetscErrorCode StatedNumbersList(Problem *problem, StatedNumbers *numbers);

static inline void StatedNumbersDestroy(StatedNumbers *numbers)
{
  FreeArray(&numbers->at);
}
