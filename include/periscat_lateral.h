/* The exact lateral condition, for coupling to the caller's own solver. These calls need only PeriScatSetUp(), and no
   incidence. PeriScatSetWall() places the walls. */
#ifndef PERISCAT_LATERAL_H
#define PERISCAT_LATERAL_H

#include <periscat_march.h>

/* Which way a map goes: u = map du/dn, or du/dn = map u. */
typedef enum { PERI_NEUMANN_TO_DIRICHLET, PERI_DIRICHLET_TO_NEUMANN } PeriMapForm;

/* The PML in use, as PeriScatSetPML() takes it. */
PERI_EXTERN PetscErrorCode PeriScatGetPML(PeriScat scat, PetscReal *S, PetscReal *L, PetscReal *H);

/* The PML in a substrate that is no conductor. It runs from x2 = H down to H - L. */
PERI_EXTERN PetscErrorCode PeriScatGetLowerPML(PeriScat scat, PetscReal *S, PetscReal *L, PetscReal *H);

/* One wall's x1, and the nodes on which the march's matrices act, from the foot up. Their x2 is complex in a PML, and
   the data on them are p du/dx1. For weights and scales see PeriMarchSetWall(). The solver owns the arrays. Of a field
   with two components, each node comes twice, for E3 and then for B3, and the data are the fluxes psi of the manual's
   method along +x1. */
PERI_EXTERN PetscErrorCode PeriScatGetWall(PeriScat scat, PetscReal *x1, PetscInt *count, const PetscScalar *x2[],
                                           const PetscReal *weights[], const PetscScalar *scales[]);

/* The condition that the guide on one side puts on the caller's region, as a sequential dense matrix between u and
   du/dn at the caller's points, n pointing out of that region. The caller destroys it. The points' real x2 ascend from
   the wall's foot to the lid; in a PML, u is the field at x2 + i S (x2 - H). Between the points of each medium, data
   are polynomials of this degree, from 1 to 12. Of Maxwell's field it is between u and the flux psi, with adjacent rows
   for a point's components if there are two. */
PERI_EXTERN PetscErrorCode PeriScatCreateLateralMap(PeriScat scat, PeriSide side, PeriMapForm form, PetscInt count,
                                                    const PetscReal x2[], PetscInt degree, Mat *map);

#endif
