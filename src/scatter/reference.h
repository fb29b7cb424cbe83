/* The reference problem: a plane wave on the surface without its defect, solved in one quasi-periodic cell below H and
   closed there by the Rayleigh expansion. */
#pragma once
#include "cell/cell.h"
#include "layout.h"

/* The floor's unknowns are eliminated once, which leaves a small system for each angle. */
typedef struct {
  Boundary boundary;
  PetscInt open;        /* the nodes of the walls and the top */
  Block single, dipole; /* from those nodes: the reduced equations, and below them the floor's unknowns */
  KSP solver;
} Reference;

/* The field along x2 = H, as sums of values[j] exp(i alpha_j x1), alpha_j = alpha + 2 pi (first + j)/T. */
typedef struct {
  double alpha, spacing; /* k cos theta, and 2 pi/T */
  PetscInt first;
} Harmonics;

/* Solutions for several angles, one a column, in the cell that starts at the walls' origin. */
typedef struct {
  PetscInt count;
  Harmonics *harmonics;
  Block betas;          /* the vertical wavenumbers */
  Block coefficients;   /* R_j, about the origin of coordinates, for the orders that do not decay; else 0 */
  Block values, slopes; /* the total field's u and du/dx2 along x2 = H */
  Traces traces;
} Waves;

PetscErrorCode ReferenceCreate(const Problem *problem, const Layout *layout, Reference **created);
PetscErrorCode ReferenceDestroy(Reference **reference);

PetscErrorCode WavesCreate(const Problem *problem, const Layout *layout, const Reference *reference, PetscInt count,
                           const double thetas[], Waves *waves);
PetscErrorCode WavesDestroy(Waves *waves);

/* The factor that takes a wave's traces to the cell that starts at x1, a whole number of periods from the origin. */
PetscScalar WavesPhase(const Layout *layout, const Waves *waves, PetscInt column, double x1);

/* The waves' traces at the nodes of a ceiling that starts at x1, with the flux upward. */
void WavesOnCeiling(const Waves *waves, const Node nodes[], double x1, Traces traces);

/* beta_j/k. An order within a few roundings of grazing is exactly grazing. `doubt` is how far the rounding of the
   inputs could move it. */
PetscScalar VerticalCosine(const Problem *problem, double theta, PetscInt order, double *doubt);
