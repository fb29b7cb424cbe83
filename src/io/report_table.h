/* What the parts of the report share. */
#pragma once
#include "record.h"

#define LINE_SIZE 512
#define ROWS_SHOWN 12
#define INCIDENCES_SHOWN 3
#define Print(...) PetscCall(PetscViewerASCIIPrintf(viewer, __VA_ARGS__))

/* `inConductor` may be NULL. */
void FormatEntry(const Record *column, size_t row, const Record *inConductor, char text[], size_t size);

/* Prints nothing for a table that is NULL or empty. */
PetscErrorCode ReportTable(const Record *table, const char *title, PetscViewer viewer);
