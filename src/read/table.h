/* The one reader of tables of points: profiles, probes, sources and materials. See share/doc/tables.md. */
#pragma once
#include "base/cautions.h"

/* The options are for messages. */
typedef struct {
  const char *path;
  const char *fileOption, *columnsOption; /* such as "-probes" and "-probes_columns"; the second may be NULL */
  PetscInt columns[2];                    /* of x1 and x2, from 1; zeros if the table must have only two */
  bool isProfile;
  bool hasOutlines;       /* which a column of ids may part */
  bool takesLoneUnit;     /* the caller applies a single unit that belongs to no column */
  PetscInt linesBefore;   /* in the file, before the text that is parsed */
  const char *rowProblem; /* what a line that is no row is told, if the table does not hold points */
} TableSource;

typedef struct {
  PetscInt count;
  double *values;   /* x1, x2 of each row, as they stand in the file */
  PetscInt *lines;  /* each row's line in the file */
  PetscInt *blanks; /* the number of blank lines between each row and the one before */
  PetscInt *breaks; /* at each row: a column of ids that changes there, from 1; negative if no header calls it so */
  double units[2];  /* that the header names: see units.h */
  bool namesDepth;  /* the header calls x2 a depth, and some are positive. Only a profile has no caution for that */
  Cautions cautions;
} Table;

/* Reads at least one row, in file order with repeats kept. Not collective. After a refusal the table is empty. */
PetscErrorCode TableRead(const TableSource *source, Table *table);

/* The same from plain text, which it spoils. Messages start with the label. */
PetscErrorCode TableParse(const TableSource *source, const char *label, char *text, Table *table);
PetscErrorCode TableDestroy(Table *table);

/* Collective: the first rank reads, and every rank gets the table. */
PetscErrorCode TableReadShared(MPI_Comm comm, const TableSource *source, Table *table);

/* Refuses a choice of columns, which the option with this prefix and name gave, unless it is two different ones. */
PetscErrorCode TableCheckColumns(const char *prefix, const char *name, const double columns[2]);
