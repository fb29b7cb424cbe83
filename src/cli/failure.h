/* How the program reports a failure. */
#pragma once
#include "base/support.h"

/* Collective, once MPI has started. */
PetscErrorCode PrepareToReport(void);
/* Prints the last error once, and stops the other ranks if they have not met it too. */
void ReportError(void);
