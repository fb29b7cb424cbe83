/* The classes and the phases that -log_view reports. */
#pragma once
#include "base/support.h"

typedef enum { CLASS_PROFILE, CLASS_MARCH, CLASS_SCAT, CLASS_SWEEP, CLASS_COUNT } ObjectClass;

typedef enum {
  EVENT_PLAN,
  EVENT_COMPRESS,
  EVENT_ASSEMBLE,
  EVENT_FACTOR,
  EVENT_MARCH,
  EVENT_SPECTRUM,
  EVENT_ROW,
  EVENT_REFERENCE,
  EVENT_FIELD,
  EVENT_FAR_FIELD,
  EVENT_DERIVATIVES,
  EVENT_WRITE,
  EVENT_COUNT
} Event;

extern const char *const ClassNames[CLASS_COUNT];
extern PetscClassId ClassIds[CLASS_COUNT];
extern PetscLogEvent EventIds[EVENT_COUNT];

/* Registers both with PETSc, once between its initialisation and its end. */
PetscErrorCode EventsRegister(void);

#define EventBegin(event) PetscLogEventBegin(EventIds[event], 0, 0, 0, 0)
#define EventEnd(event) PetscLogEventEnd(EventIds[event], 0, 0, 0, 0)
