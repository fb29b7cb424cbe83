/* The parameters of a sweep, and the values that they have at each of its points. */
#pragma once
#include "base/list.h"
#include "record.h"

#define LONGEST_PARAMETER 60 /* a name of fewer characters fits that of a column in the output */
#define MOST_AXES 32

typedef struct {
  char name[LONGEST_PARAMETER];
  RealList values;
} SweepAxis;

/* The points are all combinations of the values, with the last axis running fastest. */
typedef struct {
  PetscInt count;
  SweepAxis at[MOST_AXES];
  bool together; /* point i has instead the i-th value of each axis */
} SweepAxes;

/* Copies the name, as far as it fits, and the values. */
PetscErrorCode SweepAxesAdd(SweepAxes *axes, const char *name, RealList values);
void SweepAxesDestroy(SweepAxes *axes);

/* Refuses lists that do not go together, or that make too many points. */
PetscErrorCode SweepAxesCountPoints(const SweepAxes *axes, PetscInt *count);

/* A value for each axis. */
void SweepAxesPoint(const SweepAxes *axes, PetscInt index, double values[MOST_AXES]);

/* A point in words, such as "angle = 20, wavelength = 0.8". */
void SweepAxesNamePoint(const SweepAxes *axes, PetscInt index, char text[], size_t size);

/* Adds the names and values to a sweep's description. */
PetscErrorCode SweepAxesDescribe(const SweepAxes *axes, Record *sweep);

/* Adds a column for each axis to the table of so many points. */
PetscErrorCode SweepAxesAddColumns(const SweepAxes *axes, PetscInt count, Record *table);
