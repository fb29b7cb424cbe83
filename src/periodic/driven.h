/* The periodic problem at a Bloch wavenumber and a complex k0, driven by rows of sources. */
#pragma once
#include "harmonics.h"
#include "reference.h"

/* The field has u(x1 + T) = exp(i alpha T) u. */
typedef struct {
  PetscObject owner;
  const Plan *plan; /* its edges' unknowns must not be eliminated */
  const Physics *physics;
  PetscInt side;
  double alpha;
  const Physics *sheet; /* at the real k0 from which each order's beta is continued */
} BlochProblem;

/* The k0 at which a wave with this wavenumber along x1 grazes a half space. */
static inline PetscScalar GrazingK0(const Physics *physics, PetscInt half, double alpha)
{
  return fabs(alpha) / HalfMedium(physics, half).transverseIndex;
}

/* Its harmonics on a ceiling, and the symbol i beta of one. */
AlphaGrid BlochProblemAlphas(const BlochProblem *problem);
PetscScalar BlochProblemSymbol(const BlochProblem *problem, PetscInt half, double alpha);

/* Collective. Gives new traces of the reference's cell, which starts at that side's end of the row. They leave out the
   sources' own fields. `harmonics`, which may be NULL, gets a new block with those of u on each ceiling in turn. */
PetscErrorCode BlochProblemSolve(const BlochProblem *problem, const Reference *reference, SourceSums sums,
                                 Traces *traces, Block *harmonics);

/* The power that one column of those harmonics radiates from a period into a half space, under a physics that is
   real. */
double BlochProblemRadiated(const BlochProblem *problem, PetscInt half, Block harmonics);
