/* The field at points between the ceilings. Those beyond get zeros. All of these calls are collective. */
#pragma once
#include "row/solution.h"

/* The total field, points by incidences, with a run of rows for each component. It is NaN in the conductor, and at a
   source its real part is infinite. The regions, which may be NULL, come from the geometry alone. */
PetscErrorCode SolutionField(Solution *solution, const PetscScalar points[], Block field, PetscInt regions[]);

/* Its derivatives along x1 and x2. On an edge they are those of the earlier region, and at a corner they are NaN. */
PetscErrorCode SolutionGradient(Solution *solution, const PetscScalar points[], const Block gradients[2]);

/* The same for a flux through a contour that keeps off the panels' ends: see MeshExactGradient(). */
PetscErrorCode SolutionContourGradient(Solution *solution, const PetscScalar points[], const Block gradients[2]);

/* Green's formula at vertices, taken just outside a region. It vanishes there for the exact solution. */
PetscErrorCode SolutionResiduals(Solution *solution, const PetscScalar points[], Block residuals);
