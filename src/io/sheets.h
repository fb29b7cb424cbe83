/* The Riemann sheet of each resonance, for a sweep to tell its bands apart. */
#pragma once
#include "record.h"
#include "solver/findings.h"

/* Adds `sheets`, with SHEET_NUMBERS for each resonance. They are 0 for a structure with a defect. */
PetscErrorCode DescribeSheets(const Findings *findings, Record *parent);
