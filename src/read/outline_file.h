/* Reads a body's file: a table, or a drawing in DXF or SVG. See share/doc/tables.md. */
#pragma once
#include "outlines.h"

/* Collective: the first rank reads, and every rank gets the outlines. The caller destroys them, even after a refusal.
 */
PetscErrorCode OutlinesReadShared(MPI_Comm comm, const TableSource *source, Outlines *outlines);
