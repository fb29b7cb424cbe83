/* One discretisation of the problem, before anything large is allocated: the PML, the walls, and the mesh of each kind
   of cell. */
#pragma once
#include "cell/boundary.h"
#include "walls.h"

#define PERIODIC_KIND 0

typedef struct {
  Curve floor;
  Outline outline;
  Mesh ceiling; /* Gauss panels along x2 = H, with the normal upward */
} Kind;

typedef struct {
  Effort effort;
  Discretisation how;
  Surface surface;
  Absorber absorber;
  Walls walls;
  PetscInt kindCount, cellCount;
  Kind *kinds;
  PetscInt *kindOf;  /* for each cell of the row */
  Outline reference; /* the periodic cell below H, if plane waves or a far field need it */
  double harmonic;   /* the greatest horizontal wavenumber that reaches H */
  double gigabytes;  /* that solving on it will take */
} Layout;

/* Checks the problem too. If it would pass the limit on memory, that is an error when `required`; otherwise `fits` says
   so. Destroy the layout in every case. */
PetscErrorCode LayoutCreate(const Problem *problem, Effort effort, bool required, Layout *layout, bool *fits);
PetscErrorCode LayoutDestroy(Layout *layout);

/* Cells are numbered from the row's first. Those of the left guide have negative numbers. */
PetscInt LayoutCellAt(const Layout *layout, double x1);
double LayoutCellStart(const Layout *layout, PetscInt cell);

static inline PetscInt LayoutKindOf(const Layout *layout, PetscInt cell)
{
  return cell >= 0 && cell < layout->cellCount ? layout->kindOf[cell] : PERIODIC_KIND;
}

/* The distance below which coordinates near x1 cannot tell two points apart. */
static inline double LayoutRounding(const Layout *layout, double x1)
{
  return 4 * DBL_EPSILON *
         (fabs(x1) + layout->surface.period + fmax(fabs(layout->surface.top), fabs(layout->surface.bottom)));
}

/* In limits.c. The first works from lengths alone, before any mesh exists. Both set the layout's gigabytes. */
PetscErrorCode LayoutCheckRoughly(const Problem *problem, Layout *layout, bool required);
PetscErrorCode LayoutCheckMemory(const Problem *problem, Layout *layout, bool required);
