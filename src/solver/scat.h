/* The solver object's insides. */
#pragma once
#include "derivative/variation.h"
#include "findings.h"
#include "problem/cones.h"
#include "row/system.h"

/* A plan's matrices, and the results that they gave. */
typedef struct {
  RowSystem *system;
  Results results;
  PetscInt pmlCount;           /* that they were extrapolated from, or 0 */
  double truncation, rounding; /* the errors that this leaves, and adds */
} SolvedPlan;

struct _p_PeriScat { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  /* The handle of a junction's right side has only its header and these two. */
  PeriSide side;
  PeriScat solver; /* that the handle belongs to; a solver's is itself. NULL once the junction has been removed */

  Problem problem;
  SolverSetup cellSetup; /* the caller's function for the cells' KSPs */

  Cones cones; /* of the last set-up or solve */
  ConeResults *solvedCones;
  Variations variations;
  Problem *cone; /* the problem of the cone in hand, which all below belong to. After a solve it is the first */

  Structure structure;
  Physics *physics;          /* that is solved on it */
  double tailDecay;          /* of the most weakly guided wave found so far on it */
  double tailAngle;          /* see Resolution */
  bool extrapolates;         /* see Resolution */
  CellMarch marches[2];      /* of each side, with the user's options; the right's exist only with a junction */
  CellMarch checkMarches[2]; /* likewise, for the plans that ignore the user's choices in order to check them */
  NEP refiner;               /* of resonances */
  CellPool pool;             /* for the systems about to be built */
  SolvedPlan best, check;    /* the level that gives the results, and the one that it is compared with */
  PetscInt faceUnknowns, faceRefinements; /* the most of any face of an incoherent layer */

  bool setUp, solved;
  bool feedsFit; /* see ScatSetFeedsFit() */
  Verdict verdict;
  Cautions cautions;
  Progress progress;
};

/* Without a junction, both sides have the left one's marches. */
static inline CellMarch *ScatCellMarch(PeriScat scat, PetscInt side, bool check)
{
  return &(check ? scat->checkMarches : scat->marches)[side && scat->problem.junction];
}

static inline PeriMarch ScatMarch(PeriScat scat, PetscInt side)
{
  return ScatCellMarch(scat, side, false)->march;
}

/* The handle of the junction's right side, or NULL. */
static inline PeriScat ScatJunction(PeriScat scat)
{
  return scat->problem.junction ? (PeriScat)scat->problem.junction->owner : NULL;
}

/* The structure that a handle stands for. */
static inline StatedSide *ScatStatedSide(PeriScat handle)
{
  return handle->side == PERI_LEFT ? &handle->problem.left : handle->solver->problem.junction;
}

/* For calls that the right side's handle takes too: returns the handle's side, and replaces it by the solver. */
static inline PetscInt ScatResolve(PeriScat *scat)
{
  const PetscInt side = (*scat)->side;

  *scat = (*scat)->solver;
  return side;
}

static inline bool ScatHasOperators(PeriScat scat, PetscInt side)
{
  return ScatMarch(scat, side)->solved && CellMarchIsIntact(ScatCellMarch(scat, side, false));
}

/* Whether the best system belongs to the problem as it now stands. */
static inline bool ScatIsSetUp(PeriScat scat)
{
  return scat->setUp && !ProblemHasChanged(&scat->problem) &&
         (!HasOperators(&scat->problem) || (ScatHasOperators(scat, PERI_LEFT) && ScatHasOperators(scat, PERI_RIGHT)));
}

static inline bool ScatIsSolved(PeriScat scat)
{
  return scat->solved && ScatIsSetUp(scat);
}

/* The problem, for a setter to store in. */
static inline Problem *ScatChange(PeriScat scat)
{
  scat->problem.changed = true;
  return &scat->problem;
}

/* These open a public call: one that the handle of a junction's right side takes too, and one that it does not. */
#define EnterSide(scat)                                                                                                \
  EnterCall(scat, CLASS_SCAT);                                                                                         \
  CheckCall((scat)->solver, PETSC_ERR_ARG_WRONGSTATE, "the junction of this handle has been removed")
#define EnterSolver(scat)                                                                                              \
  EnterCall(scat, CLASS_SCAT);                                                                                         \
  CheckWhole(scat)

#define CheckWhole(scat)                                                                                               \
  CheckCall((scat)->side == PERI_LEFT, PETSC_ERR_ARG_WRONG,                                                            \
            "this call is for the solver, and not for the right side of its junction")

#define CheckScatSetUp(scat)                                                                                           \
  CheckCall(ScatIsSetUp(scat), PETSC_ERR_ORDER, "call PeriScatSetUp() first, and again after any change")
#define CheckScatSolved(scat)                                                                                          \
  CheckCall(ScatIsSolved(scat), PETSC_ERR_ORDER, "call PeriScatSolve() first, and again after any change")

PetscErrorCode SolvedPlanDestroy(SolvedPlan *solved);
PetscErrorCode ConeResultsDestroy(ConeResults *solved);
PetscErrorCode ScatForgetCones(PeriScat scat);

/* Tells the problem whether the options or the caller's function change the cells' KSPs. It makes one such KSP, which
   also shows their options in the help, and finds mistakes in them before a solve. */
PetscErrorCode ScatExamineCellSolver(PeriScat scat);
