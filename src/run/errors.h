/* PETSc's errors, kept as one line and not printed. */
#pragma once
#include "base/support.h"

/* Pushes an error handler. */
PetscErrorCode KeepErrors(void);
const char *LastError(void);
