/* Sommerfeld integrals: those over the plane waves of a half space, for a point or a source far beyond its ceiling. The
   structure's response is smooth between the Wood angles, so it is sampled on a coarse rule and interpolated. Only the
   phase factor of the propagation, which is cheap, is taken on a fine rule. So the cost hardly depends on the distance.

   The variable is the angle of incidence, continued past 0 and pi as the s of alpha = +-k cosh s. Where several orders
   travel, it is alpha within one Brillouin zone instead, and each sample is a run of waves that share a matrix. */
#pragma once
#include "fold.h"
#include "numerics/integral.h"
#include "periodic/waves.h"
#include "system.h"

/* One Gauss rule of the fine rule. Row m of `weights`, times the responses on the coarse rule, gives the m-th term of
   the integral in d alpha/beta. The sampled waves come in runs of `copies`, and these terms are for the one of each run
   that has the number `copy`. */
typedef struct {
  Diffraction waves[GAUSS_MAX];
  Block weights;
  PetscInt copy, copies;
} SommerfeldTerms;

typedef struct Sommerfeld Sommerfeld;
struct Sommerfeld {
  const RowSystem *system;
  PetscInt half;
  double origin; /* the x1 on the ceiling at which each plane wave has the amplitudes below */
  PetscScalar amplitudes[MOST_COMPONENTS];
  double range[2];     /* of the variable */
  double distance;     /* over which the fine rule must resolve each wave's phase */
  bool resolvesOrders; /* whether it must resolve the phases of their orders too */
  PetscInt columns;
  double leastPeak; /* the errors are relative to at least this, since one component's responses may be mere noise */
  /* Fills in the responses, plane waves by columns. */
  PetscErrorCode (*respond)(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses);
  /* For each portion that is accepted, it is called with each set of terms and the responses of their copy, and then
     with NULL and all the responses. */
  PetscErrorCode (*use)(const Sommerfeld *sommerfeld, const PlaneWave planeWaves[], Block responses,
                        const SommerfeldTerms *terms);
  void *context;
};

static inline double SommerfeldWavenumber(const Sommerfeld *sommerfeld)
{
  return creal(HalfMedium(sommerfeld->system->physics, sommerfeld->half).k);
}

/* Sets the range to the waves that decay by less than exp(-nepers) over this distance outward. */
void SommerfeldCover(Sommerfeld *sommerfeld, double distance);
PetscErrorCode SommerfeldIntegrate(const Sommerfeld *sommerfeld);
