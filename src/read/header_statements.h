/* Lines before a material table's rows that each describe some of its columns, such as "eV", "Wavelength unit: nm",
   "nk" or "Column 3: alpha (1/cm)". Needs the C locale. */
#pragma once
#include "header_line.h"

typedef struct {
  ColumnName columns[MOST_FIELDS]; /* without text where nothing is stated */
  int abscissaLine;                /* the last line to state the first column */
  int rivalLine;                   /* an earlier one that stated it otherwise, or 0 */
  int headerLine;                  /* the last line to name all columns, or 0 */
  ColumnName loneUnit;             /* the last comment that is only a unit, such as "# THz", and may be a title */
  int loneUnitLine;
  Names run; /* from the latest lines in a row that each hold one name */
} Statements;

/* Records the line, if it is a statement about a table of so many columns. The names are those that it splits into. */
bool TakeStatement(HeadingLine line, const Names *names, int columns, Statements *statements);

/* Records a line of numbered names, such as "Column 2: n" or "1: eV, 2: n, 3: k", if it is one. */
bool TakeNumberedNames(const HeadingLine *line, int columns, Statements *statements);
