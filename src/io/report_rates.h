/* The lines of the report that give derivatives. */
#pragma once
#include "report_table.h"

PetscErrorCode ReportRates(const Record *root, PetscViewer viewer);
