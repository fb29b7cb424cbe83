/* Which option is to blame for a large plan. */
#pragma once
#include "plan.h"

/* What makes the cells as large as they are, and what would make them smaller. Both name options. */
typedef struct {
  const char *cause, *remedy;
} Burden;

Burden PlanBurden(const Problem *problem, const Plan *plan);

/* Of the walls, from the edges out to the PMLs. */
double PlanClearHeight(const Plan *plan);
