/* A table of bodies: a row for each, with its place and perhaps its sizes. See share/doc/structures.md. */
#pragma once
#include "base/cautions.h"
#include "base/list.h"

typedef enum { BODY_X1, BODY_X2, BODY_RADIUS, BODY_DIAMETER, BODY_WIDTH, BODY_HEIGHT } BodyColumn;

#define MOST_BODY_COLUMNS 4

extern const char *const BodyColumnNames[];

typedef struct {
  RealList numbers; /* row by row, as they stand in the file */
  PetscInt width;   /* 0 if there is no table */
  BodyColumn columns[MOST_BODY_COLUMNS];
  double units[MOST_BODY_COLUMNS]; /* see units.h */
  Cautions cautions;
} BodyTable;

/* Collective. `option` is for messages. Destroy the table after a failure too. */
PetscErrorCode BodyTableRead(MPI_Comm comm, const char *option, const char *path, BodyTable *table);

static inline void BodyTableDestroy(BodyTable *table)
{
  RealListDestroy(&table->numbers);
  table->width = 0;
}

static inline PetscInt BodyTableRows(const BodyTable *table)
{
  return table->width ? table->numbers.count / table->width : 0;
}

/* The factor that takes a column to the wanted unit, or without one to that of the first column. */
double BodyTableFactor(const BodyTable *table, PetscInt column, double wanted);
