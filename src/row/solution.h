/* The solutions for a batch of incidences, one a column.

   For a source or a mode, the unknown is the total field. For a plane wave it is the total field outside the PMLs and
   u - u_ref within, and the jump along their ceilings forces each cell. In the guides, what R+- carries is u less
   u_ref, or less the mode that comes in, at every height. */
#pragma once
#include "background.h"
#include "cell/kernel.h"

/* A mode that comes in along a guide. */
typedef struct {
  PeriSide side;
  bool lossy;
  PetscScalar growth; /* in each period outward */
  Traces wall;        /* its p du/dx1 and u on that end of the row, but for a factor */
  PetscScalar factor;
} Arrival;

typedef struct {
  const RowSystem *system;
  PetscInt first, count; /* of its incidences */
  RealList sources;      /* these three are the batch's, or none */
  Background background;
  const Arrival *arrivals;
  WallFluxes fluxes; /* p du/dx1 on each wall of the row */
  Block *forced;     /* each cell's unknowns for its forcing alone; without values where there is none */
  struct {
    Block start, flux; /* the outgoing du/dx1 on the row's end wall, and on the wall `distance` periods out */
    PetscInt distance;
  } guides[2];
} Solution;

/* `arrivals` has one for each incidence of the problem if those are modes, and must outlive the solution. Destroy that
 * after a failure too. */
PetscErrorCode SolutionCreate(const RowSystem *system, PetscInt first, PetscInt count, const Arrival arrivals[],
                              Solution *solution);
PetscErrorCode SolutionDestroy(Solution *solution);

static inline bool SolutionHasWaves(const Solution *solution)
{
  return solution->background.waves->count;
}

/* Such a source is a sum of plane waves, in the background. */
static inline bool SourceIsBeyond(const Solution *solution, PetscInt column)
{
  return solution->sources.count && PlanBeyond(&solution->system->plan, PointAt(solution->sources, column)) >= 0;
}

/* Whether anything but the incident wave or mode is there. */
static inline bool SolutionScatters(const Solution *solution)
{
  return solution->sources.count || solution->system->plan.structure.differs;
}

/* The source of a column, with x1 measured from an origin. */
Source SolutionSource(const Solution *solution, PetscInt column, double origin);

/* Adds the modes that come in on one side, as p du/dx1 and u on its end wall. */
void SolutionAddArrivals(const Solution *solution, PeriSide side, Traces traces);

/* The outgoing du/dx1 on the wall so many periods beyond an end of the row. Walls are cheapest in outward order. */
PetscErrorCode SolutionGuideFlux(Solution *solution, PeriSide side, PetscInt distance, Block *flux);

/* The outgoing field's du/dx1 and u on an end wall of the row, in new traces. */
PetscErrorCode SolutionOutgoing(const Solution *solution, PeriSide side, Traces *traces);

/* Fills zeroed traces with those of any cell. */
PetscErrorCode SolutionTraces(Solution *solution, PetscInt cell, Traces traces);

/* Adds the potential of the plane waves' jumps, in several cells of one mesh, which have their columns in turn. */
PetscErrorCode SolutionJumps(const Solution *solution, Potential potential, PetscInt count, const PetscInt cells[],
                             const Target targets[], Block field);
