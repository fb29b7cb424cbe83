/* Everything that the user states. */
#pragma once
#include "cell/scheme.h"
#include "geometry/profile.h"
#include <periscat.h>

typedef struct {
  double box[4];
  PetscInt columns, rows;
} Grid;

typedef struct {
  PetscObject owner; /* for its communicator and its options prefix */
  double period, wavelength, index;
  PeriPolarization polarization;
  PeriProfile surface, defect;

  RealList sources, thetas; /* at most one of them has entries */
  const char *sourceOption; /* the option that gave the sources, for messages */

  RealList probes, angles;
  Grid grid;
  bool power;

  double tolerance, memoryLimit; /* the limit is in gigabytes */
  Stretch pml;                   /* NaN where the solver chooses */
  PeriLid lid;
  bool pmlReference; /* close the plane wave's reference problem with the PML, as the paper does */
  PeriCellType cellType;
  double wall;      /* the x1 of one standard wall; NaN where the solver chooses */
  double clearance; /* from a wall to the scatterers of a coupled solver; NaN if there are none */
  PetscInt divideFrom, points, grading, alpertOrder;

  bool deal; /* whole cells to the ranks, where that is even */
  bool verify, spectrum;
  PetscInt blochModes, decayCells;
} Problem;

static inline double Wavenumber(const Problem *problem)
{
  return 2 * M_PI * problem->index / problem->wavelength;
}

/* In the medium. */
static inline double Wavelength(const Problem *problem)
{
  return problem->wavelength / problem->index;
}

static inline PetscInt PointCount(RealList points)
{
  return points.count / 2;
}

static inline PetscScalar PointAt(RealList points, PetscInt i)
{
  return CMPLX(points.values[2 * i], points.values[2 * i + 1]);
}

static inline PetscErrorCode AppendPoint(RealList *points, PetscScalar point)
{
  PetscFunctionBegin;
  Append(points->values, points->count, creal(point));
  Append(points->values, points->count, cimag(point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscInt IncidenceCount(const Problem *problem)
{
  return PointCount(problem->sources) + problem->thetas.count;
}

static inline PetscInt GridSize(Grid grid)
{
  return grid.columns * grid.rows;
}

/* Axis 0 is x1. Extended precision makes a line that should fall on a round number do so. */
static inline double GridLine(Grid grid, PetscInt axis, PetscInt i)
{
  const PetscInt last = (axis ? grid.rows : grid.columns) - 1;

  if (!last) return grid.box[2 * axis];
  return (double)(((long double)grid.box[2 * axis] * (last - i) + (long double)grid.box[2 * axis + 1] * i) / last);
}

static inline PetscScalar GridPoint(Grid grid, PetscInt i)
{
  return CMPLX(GridLine(grid, 0, i % grid.columns), GridLine(grid, 1, i / grid.columns));
}

/* How well, and under which of the user's choices, one discretisation solves the problem. */
typedef struct {
  double digits;    /* ln(1/error) that panels and PML aim for */
  PetscInt level;   /* 0 for the coarsest; each level may have a longer PML */
  bool obedient;    /* takes the user's PML and cell type, and not the solver's own */
  bool unusual;     /* avoids the usual walls and PML, for an independent check */
  double tailDecay; /* of the most weakly guided wave, along x2; 0 if none is known */
} Effort;
