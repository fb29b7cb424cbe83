/* Resonances, as records. */
#pragma once
#include "describe_incidence.h"

PetscErrorCode DescribeResonances(const Findings *findings, Detail detail, Record *root);
