/* The form over the whole structure: the row's cells, and both guides. */
#pragma once
#include "guide_basis.h"

typedef struct {
  const RowSystem *system;
  const Changes *changes;
  GuideBasis guides[2];
} RowForm;

/* Each side's list of modes may be NULL. Collective. Destroy the form after a failure too. */
PetscErrorCode RowFormCreate(const RowSystem *system, const Changes *changes, const ModeList *const lists[2],
                             RowForm *form);
PetscErrorCode RowFormDestroy(RowForm *form);

/* Fills a block that has a row for each column of w, and a column for each change of u. Collective. */
PetscErrorCode RowFormCompute(const RowForm *form, Solution *w, Solution *u, Block forms);
