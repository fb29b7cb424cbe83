/* The columns of a body's table that say which outline each row belongs to. Needs the C locale. */
#pragma once
#include "table.h"

#define FEWEST_VERTICES 3

/* Fills the table's `breaks` from the text that it was parsed from. Refuses an id that has too few rows together. */
PetscErrorCode TableFindIds(const TableSource *source, const char *label, const char *text, Table *table);
