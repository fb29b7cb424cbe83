/* The solutions for a batch of incidences, one a column.

   For a source or a mode, the unknown is the total field. For a plane wave it is the total field outside the PMLs and
   u - u_ref within, and the jump along their ceilings forces each cell. In the guides, what R+- carries is u less
   u_ref, or less the mode that comes in, at every height. */
#pragma once
#include "background.h"
#include "cell/kernel.h"
#include "modes/mode.h"

/* A mode that comes in along a guide. */
typedef struct {
  PeriSide side;
  bool lossy;
  PetscScalar growth; /* its factor for each period away from the row */
  Traces wall;        /* its p du/dx1 and u on that end of the row are `factor` times these */
  PetscScalar factor;
  const Mode *mode; /* of that side's list */
} IncomingMode;

static inline IncomingMode IncomingModeOf(PeriSide side, const Mode *mode, PetscScalar factor)
{
  return (IncomingMode){
      side, mode->kind == PERI_MODE_LOSSY, 1 / mode->factor, TracesColumns(mode->wall, 1 - (PetscInt)side, 1), factor,
      mode};
}

typedef struct {
  const RowSystem *system;
  PetscInt first, count; /* of its incidences */
  RealList sources;      /* this and the next two are the batch's, and may be empty */
  Background background;
  const IncomingMode *incomingModes;
  bool omitsSources; /* its field at points leaves out each source's own, within its cell and region */
  WallFluxes fluxes; /* p du/dx1 on each wall of the row */
  Block *forced;     /* each cell's unknowns for its forcing alone; without values where there is none */
  Traces *traced;    /* of each transient cell, once they have been asked for */
  struct {
    Block start, flux; /* the outgoing flux on the row's end wall, and on the wall `distance` periods out */
    PetscInt distance;
  } guides[2];
} Solution;

/* If the incidences are modes, `incomingModes` has one for each incidence of the problem, and must outlive the
   solution. Destroy the solution after a failure too. */
PetscErrorCode SolutionCreate(const RowSystem *system, PetscInt first, PetscInt count,
                              const IncomingMode incomingModes[], Solution *solution);
/* For sums of sources in place of the problem's incidences. Those outside the row are left out. The field of this
   solution leaves out each source's own, within its cell and region. */
PetscErrorCode SolutionCreateOfSums(const RowSystem *system, SourceSums sums, Solution *solution);
/* For these plane waves in place of the problem's, in so many columns. */
PetscErrorCode SolutionCreateOfWaves(const RowSystem *system, PlaneWaveList planeWaves, PetscInt count,
                                     Solution *solution);
PetscErrorCode SolutionDestroy(Solution *solution);

static inline bool SolutionHasWaves(const Solution *solution)
{
  return solution->background.waves->count;
}

/* Whether a source lies beyond a ceiling. It is then a sum of plane waves, and part of the background. */
static inline bool SourceIsBeyond(const Solution *solution, PetscInt column)
{
  return solution->sources.count && PlanBeyond(&solution->system->plan, PointAt(solution->sources, column)) >= 0;
}

/* Whether there is an outgoing field: from a source, a defect or a junction. */
static inline bool SolutionScatters(const Solution *solution)
{
  return solution->sources.count || solution->system->plan.structure.differs;
}

/* The strength of a column's source in each component. */
static inline const PetscScalar *SolutionAmplitudes(const Solution *solution, PetscInt column)
{
  return solution->system->problem->incidents[solution->first + column].amplitudes;
}

/* The source of a column, of unit strength and with x1 measured from an origin. */
Source SolutionSource(const Solution *solution, PetscInt column, double origin);

/* Adds the modes that come in on one side, as p du/dx1 and u on its end wall. */
void SolutionAddIncomingModes(const Solution *solution, PeriSide side, Traces traces);

/* The outgoing p du/dx1 on the wall `distance` periods beyond an end of the row. Walls are cheapest in outward
   order. */
PetscErrorCode SolutionGuideFlux(Solution *solution, PeriSide side, PetscInt distance, Block *flux);

/* The outgoing field's p du/dx1 and u on an end wall of the row, in new traces. */
PetscErrorCode SolutionOutgoing(const Solution *solution, PeriSide side, Traces *traces);

/* Collective. Fills zeroed traces with those of any cell. */
PetscErrorCode SolutionTraces(Solution *solution, PetscInt cell, Traces traces);

/* Adds the potential of the unknown's jumps across the ceilings, which are the background's traces. The cells have one
   mesh, and each has its own run of columns in `field`. A potential of NULL gives the forcing of their equations. */
PetscErrorCode SolutionJumps(const Solution *solution, Potential potential, PetscInt count, const PetscInt cells[],
                             const Target targets[], Block field);
