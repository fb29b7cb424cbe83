/* The lines of the report that say how the structure was understood. */
#pragma once
#include "report_table.h"
#include "solver/findings.h"

PetscErrorCode ReportProfiles(const Findings *findings, PetscViewer viewer);
