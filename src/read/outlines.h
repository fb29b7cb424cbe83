/* The outlines of a body, and where one polygon of a table ends and the next starts. */
#pragma once
#include "base/list.h"
#include "table.h"

typedef struct {
  RealList points; /* of all outlines in turn */
  RealList starts; /* the first point of each outline but the first */
  RealList bends;  /* see bends.h */
  double units[2]; /* see units.h */
  Cautions cautions;
} Outlines;

static inline void OutlinesDestroy(Outlines *outlines)
{
  RealListDestroy(&outlines->points);
  RealListDestroy(&outlines->starts);
  RealListDestroy(&outlines->bends);
}

/* Appends the first row of each outline but the first, and adds any doubt to the table's cautions. */
PetscErrorCode TableFindOutlines(const TableSource *source, Table *table, RealList *starts);
