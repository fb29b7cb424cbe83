/* The settings of what comes in: sources, plane waves, beams or modes. PeriScatSetAzimuths(), PeriScatSetAxialIndex(),
   PeriScatSetJonesVector() and PERI_TE_AND_TM each give conical incidence. The results are then Maxwell's field, with
   the factor exp(i k3 x3): see periscat_results.h. */
#ifndef PERISCAT_INCIDENCE_H
#define PERISCAT_INCIDENCE_H

#include <periscat_march.h>

/* Replaces the incidences by `count` point sources (i/4) H0(k |x - x*|), each with the k of its own medium, which are
   solved one by one on one set-up. The points are copied. None by default. Options: -source, -source_file. */
PERI_EXTERN PetscErrorCode PeriScatSetSources(PeriScat scat, PetscInt count, const PetscReal points[]);
PERI_EXTERN PetscErrorCode PeriScatGetSources(PeriScat scat, PetscInt *count, const PetscReal *points[]);

/* Replaces the incidences by `count` plane waves exp(ik (x1 cos theta - x2 sin theta)), with 0 < theta < pi in radians,
   or -pi < theta < 0 from a transparent substrate, with its k. The angles are copied. None by default. Options: -theta,
   or -angle in degrees from the normal. */
PERI_EXTERN PetscErrorCode PeriScatSetPlaneWaves(PeriScat scat, PetscInt count, const PetscReal theta[]);
PERI_EXTERN PetscErrorCode PeriScatGetPlaneWaves(PeriScat scat, PetscInt *count, const PetscReal *theta[]);

/* Replaces the incidences by one plane wave, at the angle at which this order returns along it. The angle follows the
   wavelength, the period and the index, and PeriScatGetPlaneWaves() gives it after a set-up. PETSC_FALSE for `mounted`
   removes such a wave. Options: -littrow, -from_below. */
PERI_EXTERN PetscErrorCode PeriScatSetLittrow(PeriScat scat, PetscBool mounted, PetscInt order, PetscBool fromBelow);
PERI_EXTERN PetscErrorCode PeriScatGetLittrow(PeriScat scat, PetscBool *mounted, PetscInt *order, PetscBool *fromBelow);

/* Replaces the incidences by `count` modes of unit power, each from its side and with its number there: see
   PeriScatGetMode(). The lists are copied. None by default. Options: -mode, -mode_side. */
PERI_EXTERN PetscErrorCode PeriScatSetIncidentModes(PeriScat scat, PetscInt count, const PeriSide sides[],
                                                    const PetscInt modes[]);
/* Fills the caller's arrays. */
PERI_EXTERN PetscErrorCode PeriScatGetIncidentModes(PeriScat scat, PetscInt *count, PeriSide sides[], PetscInt modes[]);

/* As PeriScatSetIncidentModes(), but each mode is the bound one whose effective index is nearest to the one given, in
   modulus. The output names its number. Each of the two getters counts only what its own setter gave. Options:
   -mode_near, -mode_side. */
PERI_EXTERN PetscErrorCode PeriScatSetIncidentModesNear(PeriScat scat, PetscInt count, const PeriSide sides[],
                                                        const PetscReal indices[]);
/* Fills the caller's arrays. */
PERI_EXTERN PetscErrorCode PeriScatGetIncidentModesNear(PeriScat scat, PetscInt *count, PeriSide sides[],
                                                        PetscReal indices[]);

/* Sends each plane wave or beam at every one of these azimuths f, in radians. Its wave vector is then k (cos theta cos
   f, -sin theta, cos theta sin f). With s = (-sin f, 0, cos f), PERI_TE is the s wave, E = s, and PERI_TM is the p
   wave, B = n s. The angles are copied. None by default, which a count of 0 restores. Option: -azimuth, in degrees. */
PERI_EXTERN PetscErrorCode PeriScatSetAzimuths(PeriScat scat, PetscInt count, const PetscReal azimuths[]);
PERI_EXTERN PetscErrorCode PeriScatGetAzimuths(PeriScat scat, PetscInt *count, const PetscReal *azimuths[]);

/* Gives sources and modes k3 = index k0. A source is then (i/4) H0(kappa |x - x*|), with kappa^2 = k^2 - k3^2, in E3
   under PERI_TE and in B3 under PERI_TM. PERI_DEFAULT is none. Option: -axial_index. */
PERI_EXTERN PetscErrorCode PeriScatSetAxialIndex(PeriScat scat, PetscReal index);
PERI_EXTERN PetscErrorCode PeriScatGetAxialIndex(PeriScat scat, PetscReal *index);

/* Makes each plane wave or beam s times the s wave plus p times the p wave, scaled to |E| = 1. The default, 0 and 0,
   leaves it to PeriScatSetPolarization(), which must otherwise keep its default. Option: -jones. */
PERI_EXTERN PetscErrorCode PeriScatSetJonesVector(PeriScat scat, PetscScalar s, PetscScalar p);
PERI_EXTERN PetscErrorCode PeriScatGetJonesVector(PeriScat scat, PetscScalar *s, PetscScalar *p);

/* Makes each source 1/k times its derivative with respect to its place, along a direction in radians from the +x1 axis.
   PERI_DEFAULT is no dipole. Option: -dipole. */
PERI_EXTERN PetscErrorCode PeriScatSetDipole(PeriScat scat, PetscReal direction);
PERI_EXTERN PetscErrorCode PeriScatGetDipole(PeriScat scat, PetscReal *direction);

/* Makes each plane wave a Gaussian beam, whose field is 1 at the focus (x1, x2) and 1/e at `waist` from it. All are
   lengths. Defaults PETSC_DECIDE, for no beam, and 0, 0. Options: -beam_waist, -beam_focus. */
PERI_EXTERN PetscErrorCode PeriScatSetBeam(PeriScat scat, PetscReal waist, PetscReal x1, PetscReal x2);
PERI_EXTERN PetscErrorCode PeriScatGetBeam(PeriScat scat, PetscReal *waist, PetscReal *x1, PetscReal *x2);

/* The number of sources, plane waves or incident modes, with each azimuth and each polarization. The polarizations run
   fastest, and then the azimuths. It needs no solve. */
PERI_EXTERN PetscErrorCode PeriScatGetIncidenceCount(PeriScat scat, PetscInt *count);

#endif
