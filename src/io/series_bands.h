/* The bands of a sweep of resonances. */
#pragma once
#include "archive.h"
#include "numerics/bands.h"
#include "series.h"

typedef struct {
  PetscInt count;    /* 0 unless the sweep seeks resonances */
  BandPoint *points; /* for each of its values */
} SeriesBands;

/* Reads the poles from the points' files, and follows them. Destroy it after a failure too. */
PetscErrorCode SeriesBandsCreate(const Series *series, SeriesBands *bands);
void SeriesBandsDestroy(SeriesBands *bands);

/* Turns the name of a resonance's number at one point into that of its band's column. Other names stay. */
void SeriesBandsRename(SeriesBands bands, PetscInt index, char name[], size_t size);

/* Moves the bands' columns to the table's end, band by band. */
PetscErrorCode SeriesBandsSortColumns(Record *curves);

/* Whether a column holds a Q, for which infinity is a result. */
bool SeriesColumnIsQ(const char *name);

/* Adds the column `band` to the resonances of a point, in the HDF5 group of all points. */
PetscErrorCode SeriesBandsLabel(SeriesBands bands, PetscInt index, hid_t points);
