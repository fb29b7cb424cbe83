/* One incidence's results, as a record. */
#pragma once
#include "describe_problem.h"

typedef enum { DETAIL_SUMMARY, DETAIL_FIELDS, DETAIL_OPERATORS } Detail;

PetscErrorCode DescribeIncidence(const Findings *whole, PetscInt incidence, Detail detail, Record *parent);

/* One column of the results' field, at the probes and on the grid. Each adds nothing if there are no such points. */
PetscErrorCode DescribeProbes(const Findings *findings, PetscInt column, Record *parent);
PetscErrorCode DescribeField(const Findings *findings, PetscInt incidence, Record *parent);

/* The name of the real (even `part`) or imaginary (odd) values of each component in turn, on the grid. */
const char *GridPartName(FieldChoice fields, PetscInt part);
