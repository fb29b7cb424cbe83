/* Lets another thread stop the work in hand, which then fails at its next check. */
#pragma once
#include "support.h"

void InterruptSet(bool wanted);
PetscErrorCode InterruptCheck(void);
