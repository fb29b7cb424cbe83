/* The derivatives, as records. A group of results gets a list "derivatives", with an entry for each parameter. That has
   the group's own tables again, with derivatives in place of their values. */
#pragma once
#include "record.h"
#include "solver/findings.h"

/* Adds them to a solve's record, whose results are in place. */
PetscErrorCode DescribeRates(const Findings *findings, Record *root);
