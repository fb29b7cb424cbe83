/* The steps of a solve that each level of resolution goes through. */
#pragma once
#include "scat.h"

/* Forgets the last solve's results, splits the problem into its cones, and takes the first in hand. */
PetscErrorCode LevelsBegin(PeriScat scat);

/* ResolutionAt() for the cone in hand, loosened where that will do. */
Resolution LevelResolution(PeriScat scat, PetscInt level, bool followsUser);

/* Lays out the structure and the physics that all levels of the cone in hand share. */
PetscErrorCode LevelsLayOut(PeriScat scat);

/* As PlanCreate(), on the solver's structure. A plan that does not fit in memory is refused if it is `required`. */
PetscErrorCode LevelPlan(PeriScat scat, Resolution resolution, bool required, Plan *plan);

/* On several ranks, shares out the cells of the plans for the best solve and its check, and builds them. Taking the two
   plans together gives more cells to share, and so balances the ranks' work better. */
PetscErrorCode LevelsDistributeCells(PeriScat scat, const Plan plans[2]);

/* Takes over the plan, and replaces the solved plan's system by the new plan's. Unchanged matrices are reused. */
PetscErrorCode LevelBuild(PeriScat scat, Plan *plan, SolvedPlan *solved);

/* As LevelBuild(), and again with a longer PML for as long as the march finds a guided tail that the PML does not
   cover. If that passes the limit on memory, it is an error when `required`, and otherwise the shorter PML stays. */
PetscErrorCode LevelBuildCovering(PeriScat scat, Plan *plan, bool required, SolvedPlan *solved);

/* Deep in a stop band a mode's tail oscillates, and the usual PML would hide it. Where modes are wanted and that can
   happen, this looks for such tails at level 0 with a small S, and notes what the levels must cover. */
PetscErrorCode LevelsFindTails(PeriScat scat, Plan *plan);

/* Notes the weakest guided tail at level 0, and takes its decay to be smaller by this factor. A march that fails there,
   as at a band's edge, finds none. */
PetscErrorCode LevelsFindWeakestTail(PeriScat scat, double factor);

/* Fills in the results. It first frees the joins of the other levels' rows, so the best level should come last. */
PetscErrorCode LevelObserve(PeriScat scat, SolvedPlan *solved);
