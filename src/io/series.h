/* The files of a sweep: its finished points, in a folder beside the output, and at the end one for all. */
#pragma once
#include "describe_solve.h"
#include "series_axes.h"
#include "series_journal.h"

#define OUT_OF_MEMORY "out of memory" /* starts the message of a point that ran out of memory */

typedef struct {
  const char *output, *csv, *json, *touchstone; /* all but one may be NULL */
  const SweepAxes *axes;
  const char *parameter; /* the last axis, which is mostly the only one */
  RealList values;       /* that it has at each point */
  bool operators;        /* whether each point keeps its matrices */
  bool adaptive;
  bool whole;     /* whether the whole solve at each point is kept for -output, and not only its row of the table */
  bool journaled; /* whether points are saved in the journal, and not each in a file */
  Journal journal;
  char folder[PETSC_MAX_PATH_LEN];
  Record *heading; /* what the sweep is: its format, its values and all other parameters */
} Series;

#define NOT_ASKED (-1)

/* Where a solve is made. */
typedef struct {
  double value;
  PetscInt index; /* among the sweep's values, or NOT_ASKED */
} SweptValue;

static inline SweptValue SeriesValue(const Series *series, PetscInt index)
{
  return (SweptValue){series->values.values[index], index};
}

/* What was saved of a point for the sweep's table. */
typedef struct {
  char *outcome, *warning; /* the second may be NULL */
  char *cautions;          /* NULL unless it is from the journal */
  char *names;             /* of the values, each followed by a comma */
  RealList values;
  RealList sheets; /* SHEET_NUMBERS for each resonance */
  double estimate; /* NaN if it failed */
  double bytes;    /* of the file */
} SavedPoint;

/* Lists the points of the axes, which must outlive the series. Destroy it after a failure too. */
PetscErrorCode SeriesSetAxes(Series *series, const SweepAxes *axes);
PetscErrorCode SeriesDestroy(Series *series);

/* The first of the outputs, beside which the folder stands, and its option. */
const char *SeriesMainOutput(const Series *series, const char **option);

/* Describes the sweep, with the parameters of a solver that has read its options. */
PetscErrorCode SeriesDescribe(Series *series, PeriScat scat);

/* Makes the folder, or finds that an earlier run of the same sweep did. Another sweep's folder is refused. */
PetscErrorCode SeriesOpen(const Series *series);

/* Takes note of the points that any rank or run has saved so far, for the calls that look for them or read them. */
PetscErrorCode SeriesFindPoints(Series *series);

/* Whether a point needs no solve. One that failed is tried again, since the memory or its limit may have changed. */
bool SeriesPointIsDone(const Series *series, SweptValue at);

/* Saves a solved point, or with `failure` the message of one that could not be solved. */
PetscErrorCode SeriesSavePoint(Series *series, SweptValue at, PeriScat scat, const char *failure);

/* Destroy it after a failure too. */
PetscErrorCode SeriesReadPoint(const Series *series, SweptValue at, SavedPoint *point);
void SavedPointDestroy(SavedPoint *point);

void SeriesPointPath(const Series *series, SweptValue at, char path[PETSC_MAX_PATH_LEN]);
PetscErrorCode SeriesRemoveFolder(const Series *series);
