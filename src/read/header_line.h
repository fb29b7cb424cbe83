/* One line before a material table's rows, and its division into names of columns. Needs the C locale. */
#pragma once
#include "columns.h"
#include "quantity.h"

/* Without its comment mark. */
typedef struct {
  const Text *text;
  const char *start, *end;
  int number;
  bool comment;
} HeadingLine;

typedef struct {
  int count;
  bool delimited; /* by commas, tabs or the like, and not by spaces as a sentence is */
  ColumnName names[MOST_FIELDS];
} Names;

/* The line that starts there in the text. The delimiter is that of the table's rows. */
HeadingLine HeadingLineAt(const Text *text, const char *start, int number, char delimiter);

/* Reads a stretch of the line as one name. */
ColumnName NameBetween(const HeadingLine *line, const char *start, const char *end);

/* The first of these characters that is outside brackets, and outside quotes round the whole field; or else the end. */
const char *FindBreak(const char *start, const char *end, const char *breaks);

/* The line need not have the rows' delimiter. This takes the first way to split it that gives a name for each column,
   or else the way in which most names are understood. */
void SplitNames(const HeadingLine *line, char delimiter, int columns, Names *names);

/* Whether the name has a quantity. Unknown words may stand beside it only in one word, as in "n_gold", or with a
   unit. */
bool IsUnderstood(const ColumnName *name);
int CountUnderstood(const Names *names);

/* Whether names that only spaces part are the words of a phrase. `whole` is their line, read as one name. */
bool ReadsAsProse(const ColumnName *whole, const Names *names);
