/* One flag serves the whole process, since PETSc runs one call at a time. */
#include "interrupt.h"
#include <stdatomic.h>

static atomic_bool interrupted;

void InterruptSet(bool wanted)
{
  interrupted = wanted;
}

PetscErrorCode InterruptCheck(void)
{
  PetscFunctionBegin;
  PetscCheck(!interrupted, PETSC_COMM_SELF, PETSC_ERR_SIG, "interrupted");
  PetscFunctionReturn(PETSC_SUCCESS);
}
