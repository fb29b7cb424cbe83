/* Fields at the points of a stress rule. A block of samples has a column for each field. Its rows are the points, in a
   run for each kind and component. */
#pragma once
#include "row/solution.h"
#include "stress_rule.h"

enum { SAMPLE_VALUE, SAMPLE_NORMAL, SAMPLE_TANGENT, SAMPLE_KINDS }; /* u, du/dn and du/dt, with t = (-n2, n1) */

static inline PetscInt SampleCount(const StressRule *rule)
{
  return SAMPLE_KINDS * rule->cell.physics->components * rule->count;
}

static inline Block SampleRun(const StressRule *rule, Block samples, PetscInt kind, PetscInt component)
{
  return BlockRows(samples, (kind * rule->cell.physics->components + component) * rule->count, rule->count);
}

/* From traces without a forcing, on a boundary that has the rule's panels. */
PetscErrorCode SampleTraces(const StressRule *rule, const Boundary *boundary, Traces traces, Block samples);

/* A new block, of the total field in the rule's cell. Collective. */
PetscErrorCode SampleSolution(const StressRule *rule, Solution *solution, PetscInt cell, Block *samples);
