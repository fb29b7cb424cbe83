/* A solve as a record. share/doc/output.md documents every name. */
#pragma once
#include "record.h"
#include "scatter/scatter.h"

typedef enum { DETAIL_SUMMARY, DETAIL_FIELDS, DETAIL_OPERATORS } Detail;

/* A new root, with the format's name and version and the conventions. */
PetscErrorCode DescribeHeading(const char *format, Record **root);

/* Adds the group "parameters": all that the user stated. It needs no solve. */
PetscErrorCode DescribeParameters(PeriScat scat, Record *parent);

/* Adds one incidence's results. */
PetscErrorCode DescribeIncidence(PeriScat scat, PetscInt incidence, Detail detail, Record *parent);

/* A new root with everything. */
PetscErrorCode DescribeSolve(PeriScat scat, Detail detail, Record **root);

/* Adds the columns x1 and x2 of a list of points. */
PetscErrorCode DescribePoints(RealList points, Record *table);

/* In xdmf.c. Writes the XDMF file that goes beside an HDF5 file with a field map. */
PetscErrorCode WriteXDMF(PeriScat scat, const char *path);
