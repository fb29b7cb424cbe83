/* Keeps the points of a sweep of which only a row of the table is wanted. Each rank of each run appends its points to a
   file of its own, which takes microseconds where a file for each point takes milliseconds. */
#pragma once
#include "base/list.h"

enum { JOURNAL_OUTCOME, JOURNAL_WARNING, JOURNAL_CAUTIONS, JOURNAL_NAMES, JOURNAL_TEXTS };

typedef struct {
  const char *texts[JOURNAL_TEXTS]; /* none is NULL */
  RealList values;
} JournalRow;

typedef struct {
  int file; /* its number, from 1; or 0 if no file has the point */
  bool failed;
  long offset;
} JournalPlace;

typedef struct {
  const char *folder, *option; /* the second is for messages */
  int ownFile;                 /* 0 until this rank has saved a point */
  JournalPlace *places;        /* of each point, as JournalScan() found them */
} Journal;

PetscErrorCode JournalAppend(Journal *journal, PetscInt index, JournalRow row);

/* Finds what all ranks and runs have saved of so many points. */
PetscErrorCode JournalScan(Journal *journal, PetscInt count);

static inline bool JournalHas(const Journal *journal, PetscInt index)
{
  return journal->places && journal->places[index].file;
}

/* The row points into `storage`, which the caller frees with PetscFree(), after a failure too. */
PetscErrorCode JournalRead(const Journal *journal, PetscInt index, JournalRow *row, char **storage);

/* The number of the journal's file that has this name, or 0 if it is none. */
int JournalFileNumber(const char *name);
