/* Lists of real numbers. */
#include "list.h"

PetscErrorCode RealListSet(RealList *list, PetscInt count, const double values[])
{
  double *copy;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &copy));
  if (count) PetscCall(PetscArraycpy(copy, values, count));
  PetscCall(PetscFree(list->values));
  *list = (RealList){count, copy};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt IndicesFind(Indices list, PetscInt index)
{
  PetscInt below = -1, above = list.count;

  while (above - below > 1) *(list.at[(below + above) / 2] < index ? &below : &above) = (below + above) / 2;
  return above;
}
