/* What the objects' View calls share. */
#pragma once
#include "calls.h"
#include <petsc/private/petscimpl.h>

/* Replaces NULL by standard output. Like PETSc's own solvers, an object shows nothing on a viewer that takes no
   text. */
static inline PetscErrorCode ViewerForText(void *object, PetscViewer *viewer, PetscBool *text)
{
  PetscFunctionBegin;
  if (!*viewer) PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)object), viewer));
  CheckCall(((PetscObject)*viewer)->classid == PETSC_VIEWER_CLASSID, PETSC_ERR_ARG_WRONG,
            "this call needs a PetscViewer, and got another kind of object");
  PetscCall(PetscObjectTypeCompare((PetscObject)*viewer, PETSCVIEWERASCII, text));
  PetscFunctionReturn(PETSC_SUCCESS);
}
