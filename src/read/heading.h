/* Tells titles and headers from damaged data in the lines before the first row. Needs the C locale. */
#pragma once
#include "columns.h"

typedef enum {
  HEADING_NAMES,    /* two or more words and no values: column names or units */
  HEADING_SETTING,  /* a name, a colon or an equals sign, and a value */
  HEADING_TITLE,    /* other text */
  HEADING_DOUBTFUL, /* a title only if names or a setting follow: "Scan 12", but also "abc 0.1" */
  HEADING_DAMAGED   /* values without words, or a line that starts with a decimal number */
} Heading;

typedef enum { AXES_UNNAMED, AXES_IN_ORDER, AXES_SWAPPED } Axes;

Heading TableClassifyHeading(const char *line);

/* The order in which a header, or a comment that serves as one, names the axes. */
Axes TableNamedAxes(const char *line);

/* 1 for a name of the position, 3 for one of the height, 2 for one that may be either, and 0 for any other word. */
int TableAxisRank(Field name);

/* If the line has a name for each field of the first row, notes whether it calls this one, from 0, a depth. */
void TableNoteDepth(const char *line, const Fields *row, PetscInt column, bool *isDepth);

/* Whether the line sets a scale other than 1, as in "Period: 1 Scale: 0.5". */
bool TableStatesScale(const char *line);
