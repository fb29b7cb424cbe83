/* What one discretisation gives for everything that was asked. Blocks have a column for each incidence, and
   an entry in the table of results.c, through which they are made, compared, extrapolated and freed. */
#pragma once
#include "base/list.h"
#include "modes/mode_list.h"
#include "row/system.h"

#define FAINTEST_ORDER 1e-3 /* the least scale of the orders, which may all vanish in one half space; empirical */

/* The rows of a block of powers. POWER_RADIATED is the sum of POWER_UP and POWER_DOWN. Row POWER_MODES + 2 j + side has
   the power that guided mode j carries away on that side, or 0 if the side has no such mode. */
enum { POWER_EMITTED, POWER_RADIATED, POWER_UP, POWER_DOWN, POWER_ABSORBED, POWER_GUIDED, POWER_MODES };

/* In a block of the powers' rates, this row has that of the logarithm of what the Purcell factor or the cross-section
   divides by. */
#define POWER_REFERENCE POWER_MODES

/* Of one marching operator. */
typedef struct {
  PetscInt count, contractingPower;
  PetscScalar *eigenvalues;
  double *residuals, *conditions;
  RealList powers, norms;
} Spectrum;

/* A block that holds a field has a run of rows for each component that is shown: see FieldsShown(). These are the runs
   that are solved for. The others are 0. */
static inline Block SolvedRows(const Physics *physics, Block block)
{
  const PetscInt count = block.rows / FieldsShown(physics->fields);

  return BlockRows(block, physics->fields.maxwell * physics->fields.first * count, physics->components * count);
}

/* The field at some points. Only the regions tell the conductor: a NaN anywhere else is a failure. */
typedef struct {
  Block values;       /* first, so that the table finds the rest from it */
  Block gradients[2]; /* along x1 and x2; without rows unless asked for. Of E3 and B3 they hold (E1, B1) and (E2, B2) in
                         its place */
  PetscInt *regions;  /* of each row */
  double *cornerErrors; /* for each incidence: see corners.h */
} FieldValues;

/* The orders that leave through one half space. */
typedef struct {
  Block coefficients;   /* from each incidence's first order on, then zeros. Of E3 and B3: all s parts, and then all p
                           parts */
  double *efficiencies; /* from the first order on */
  Block mueller; /* each order's, row by row. With an incoherent layer it stands for the coefficients, which are 0 */
  PetscInt *first, *count;
} Orders;

/* What one side gives. Without a junction, the right has only its modes and what leaves in them. */
typedef struct {
  Orders orders[2];
  Block absorbedShares; /* by each part, of a plane wave */
  ModeList modeList;
  Block amplitudes, modePowers; /* that leave in the bound modes, if WantsModes(); relative for a mode or a beam */
} SideResults;

typedef struct {
  Block orders[2], efficiencies[2], mueller[2], absorbed, amplitudes, modePowers;
} SideRates;

/* The derivatives. Of P parameters, column i P + p is for incidence i and parameter p. One that is not given is NaN. */
typedef struct {
  PetscInt count; /* P */
  RealList sizes; /* for each parameter, a change that matters about as much as a radian of phase */
  double error;   /* the relative one that all levels share */
  Block probes, farField, powers;
  SideRates sides[2];
} Rates;

typedef struct {
  double woodDoubt; /* the relative error that the inputs' rounding can cause near a Wood anomaly */
  Block farField, powers, segments;
  Block absorbed; /* by each part */
  FieldValues probes;
  FieldValues sample; /* the field at some points of the grid, or near the defect if nothing else is asked */
  RealList samplePoints;
  SideResults sides[2];
  RealList walls;  /* the x1 of those between the row's links */
  Block wallNorms; /* of du/dx1 on each, by which a resonance shows */

  Rates rates;

  /* Only from the last discretisation. */
  FieldValues grid;
  Block flux;
  RealList fluxPoints, fluxWeights;
  Block decay; /* the norm of the outgoing du/dx1 on each wall of the left guide, then of the right */
  Spectrum spectra[2];
  Block blochFields; /* grid points by modes of R+ */
} Results;

/* The number of an incident mode in its side's list. */
static inline PetscInt IncidentMode(const Problem *problem, const Results *results, PetscInt incidence)
{
  const double stated = StatedMode(problem, incidence);

  if (!problem->modesByIndex) return (PetscInt)stated;
  return ModeListNearest(&results->sides[IncidentSide(problem, incidence)].modeList, stated);
}

/* When a block is made. The error estimate compares those of every level. Those of the last level come only from the
   one that gives the results. Those of the spectra have no column for each incidence, and spectra.c makes them. */
typedef enum { STAGE_EVERY_LEVEL, STAGE_LAST_LEVEL, STAGE_SPECTRA } ResultStage;

/* What a block's size and scale may depend on. `side` and `half` are those of its entry. */
typedef struct {
  const RowSystem *system;
  const Results *results;
  PetscInt side, half;
} ResultContext;

/* One block of the results. Unless its flags say otherwise, it is compared, checked and extrapolated. */
typedef struct {
  const char *name; /* for messages */
  size_t offset;    /* in Results */
  PetscInt (*rows)(ResultContext context);
  /* Its error is relative to its largest value for one incidence, or to one of these if that is larger. */
  double (*least)(const Problem *problem); /* may be NULL */
  size_t partner;                          /* the offset of another block, whose largest value counts; or 0 */
  ResultStage stage;
  PetscInt side, half;
  bool isPower;
  bool isRate;     /* a member of Rates. Its partner is the result itself */
  bool isField;    /* the values of a FieldValues, which are not finite in a conductor or at a source */
  bool isSingular; /* it need not be finite, as at a corner */
  bool ofOnePML;   /* it belongs to one PML, or depends on none, and is not extrapolated */
  bool ofOneMesh;  /* two levels have it at different places, so it is not compared */
} ResultEntry;

extern const ResultEntry ResultTable[];
extern const PetscInt ResultCount;

static inline Block *ResultBlock(const Results *results, size_t offset)
{
  return (Block *)((const char *)results + offset);
}

/* Makes the blocks of one stage, as zeros. The lists that their sizes follow must be in place. */
PetscErrorCode ResultsAllocate(const RowSystem *system, ResultStage stage, Results *results);
PetscErrorCode ResultsDestroy(Results *results);
/* Frees those that belong to one mesh. */
PetscErrorCode ResultsForgetMesh(Results *results);

/* Over a plane wave's orders in both half spaces. */
double EfficiencySum(const SideResults *side, PetscInt incidence);
