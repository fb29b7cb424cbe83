/* Chooses, among a material table's columns, those that give the index. Needs the C locale. */
#pragma once
#include "material_curve.h"
#include "material_header.h"

/* A material's file, and the names that the user gives to its columns. The options are for messages. */
typedef struct {
  const char *path, *option;
  const char *columns, *columnsOption; /* the first may be NULL */
} MaterialSource;

/* Columns count from 0, and are -1 where there is none. */
typedef struct {
  int ordinates[2], abscissae[2]; /* for PART_REAL and PART_LOSS */
} Choice;

/* Replaces the header's names by the first of the user's, and moves the list past those. Columns left over are not
   read. */
PetscErrorCode ColumnsRename(const MaterialSource *source, const char **list, Header *header);

/* Refuses a header that does not settle the choice, and gives labels their usual meaning, with a caution. An abscissa
   without a unit takes that of `earlier`, the one of the table before, which may be NULL. */
PetscErrorCode ColumnsChoose(const MaterialSource *source, const char *label, const ColumnName *earlier, Header *header,
                             Choice *choice, Cautions *cautions);
