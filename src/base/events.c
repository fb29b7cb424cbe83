/* Registers the classes and the log events with PETSc. */
#include "events.h"

const char *const ClassNames[CLASS_COUNT] = {"PeriProfile", "PeriMarch", "PeriScat", "PeriSweep"};
PetscClassId ClassIds[CLASS_COUNT];
PetscLogEvent EventIds[EVENT_COUNT];
static bool registered;

static PetscErrorCode Forget(void)
{
  registered = false;
  return PETSC_SUCCESS;
}

PetscErrorCode EventsRegister(void)
{
  static const char *const events[EVENT_COUNT] = {"PeriPlan",  "PeriCompress", "PeriAssemble",    "PeriFactor",
                                                  "PeriMarch", "PeriSpectrum", "PeriRow",         "PeriReference",
                                                  "PeriField", "PeriFarField", "PeriDerivatives", "PeriWrite"};

  PetscFunctionBegin;
  if (registered) PetscFunctionReturn(PETSC_SUCCESS);
  registered = true;
  for (PetscInt i = 0; i < CLASS_COUNT; i++) PetscCall(PetscClassIdRegister(ClassNames[i], &ClassIds[i]));
  for (PetscInt i = 0; i < EVENT_COUNT; i++)
    PetscCall(PetscLogEventRegister(events[i], ClassIds[CLASS_SCAT], &EventIds[i]));
  PetscCall(PetscRegisterFinalize(Forget));
  PetscFunctionReturn(PETSC_SUCCESS);
}
