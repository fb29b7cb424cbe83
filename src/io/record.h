/* A tree of named values: the one description of the output, which the JSON, HDF5 and CSV writers all read. */
#pragma once
#include "base/support.h"

#define FORMAT_VERSION 1
#define RECORD_NAME_SIZE 128 /* the longest names are those of a sweep's columns, which are whole paths */

typedef enum {
  RECORD_GROUP,
  RECORD_LIST,  /* its children have no names */
  RECORD_TABLE, /* its children are columns of one length, of numbers or real matrices; JSON has it row by row */
  RECORD_TEXT,
  RECORD_REAL,
  RECORD_INTEGER,
  RECORD_FLAG,
  RECORD_COMPLEX /* a column named "value" is "re" and "im" in JSON and CSV */
} RecordKind;

typedef struct Record Record;
struct Record {
  RecordKind kind;
  char name[RECORD_NAME_SIZE];
  bool bulky;      /* written to HDF5, but left out of JSON and CSV */
  PetscInt rank;   /* of numbers: 0 for a single one */
  size_t shape[3]; /* the last index runs fastest */
  double *numbers; /* two to a complex entry */
  char *text;
  PetscInt count;
  Record **children;
};

/* The parent may be NULL, for a root, and so may `added`. */
PetscErrorCode RecordAdd(Record *parent, const char *name, RecordKind kind, Record **added);
PetscErrorCode RecordDestroy(Record **record);

PetscErrorCode RecordText(Record *parent, const char *name, const char *text);
PetscErrorCode RecordNumber(Record *parent, const char *name, RecordKind kind, double number);

/* An array with up to three dimensions; the unused ones are -1. It copies `values`, or holds zeros if that is NULL.
   `numbers`, which may be NULL, receives its storage. */
PetscErrorCode RecordArray(Record *parent, const char *name, RecordKind kind, const PetscInt shape[3],
                           const void *values, double **numbers);

static inline PetscErrorCode RecordColumn(Record *parent, const char *name, RecordKind kind, PetscInt count,
                                          const void *values, double **numbers)
{
  return RecordArray(parent, name, kind, (const PetscInt[]){count, -1, -1}, values, numbers);
}

static inline Record *RecordLast(const Record *parent)
{
  return parent->children[parent->count - 1];
}

static inline size_t RecordSize(const Record *record)
{
  return record->shape[0] * record->shape[1] * record->shape[2];
}

/* The child of that name, or NULL. */
const Record *RecordFind(const Record *parent, const char *name);

/* The name under which JSON and CSV give a column's real (part 0) or imaginary (part 1) part. */
void RecordPartName(const Record *column, PetscInt part, char name[], size_t size);

/* Writes the shortest decimal that reads back as the same double, whatever the locale. */
void WriteNumber(FILE *stream, double number);
