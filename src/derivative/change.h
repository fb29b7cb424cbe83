/* The rates at which one parameter changes the equations of one incidence. Each member is the derivative of what it
   names. */
#pragma once
#include "periodic/waves.h"
#include "variation.h"

typedef struct {
  PetscScalar index, admittance; /* the second is of its logarithm */
  bool changesLoss;
  PetscScalar scaling; /* of ln k */
  PetscScalar weights[MOST_COMPONENTS], coupling;
  PetscScalar coefficients[MOST_COMPONENTS]; /* of their logarithms, for a wall or a sheet */
} MediumChange;

typedef struct {
  Variation *variation;
  PetscInt count;
  MediumChange *media; /* by parts */
  double wavenumber;   /* of ln k0 */
  double axialIndex;

  double theta, azimuth;                               /* the first is that of the projection across the grooves */
  double amplitudes[MOST_COMPONENTS][MOST_COMPONENTS]; /* times a wave's components, it gives their derivatives */
  PetscScalar source;
  PetscInt turned; /* the region that a plane wave comes from */
  double turn;     /* `theta` for a plane wave, and 0 for a beam, whose plane waves keep their directions */
} Change;

/* For a batch of incidences. Change i P + p belongs to its incidence i and to parameter p of P, as that column of a
   block of derivatives does. */
typedef struct {
  Variations *variations;
  PetscInt count;
  Change *at;
} Changes;

/* The cone need have no incidences. Destroy them after a failure too. */
PetscErrorCode ChangesCreate(Variations *variations, const Problem *cone, const Parts *parts, const Physics *physics,
                             PetscInt first, PetscInt count, Changes *changes);
PetscErrorCode ChangesDestroy(Changes *changes);

/* From the rates of ln k0, of the part's substance and the cover's, and of k3/k0. */
MediumChange MediumChangeOf(const Physics *physics, PetscInt part, PetscScalar wavenumber, Substance rates,
                            Substance cover, double axialIndex);

/* The number of incidences, from that of this change on, in which its parameter changes the edges and media alike. */
PetscInt ChangesRun(const Changes *changes, PetscInt number);

static inline PetscScalar ChangeOfCoupling(const MediumChange *change, PetscInt component)
{
  return component ? -change->coupling : change->coupling;
}

/* The rate of the period of a tiling's cells. Those of a flat one do not follow the stated period. */
static inline double ChangeOfPeriod(const Change *change, const Structure *structure, PetscInt side)
{
  return StructureSide(structure, side)->flat ? 0 : change->variation->motion.periods[SideTiling(structure, side)];
}

/* The rate of the sum of weight times |u|^2, at a fixed u. */
static inline PetscScalar ChangeOfIntensity(const MediumChange *change, const PetscScalar u[MOST_COMPONENTS])
{
  return change->weights[0] * Square(Modulus(u[0])) + change->weights[1] * Square(Modulus(u[1]));
}

/* The rate of the amplitudes that one of a solution's plane waves has at the origin, in the scale of those on its
   ceiling. For a beam it holds the rate of that wave's share. */
void ChangeOfWave(const Change *change, const Problem *stated, const Problem *cone, const Physics *physics,
                  PetscInt incidence, const Harmonics *harmonics, PetscScalar rates[MOST_COMPONENTS]);

/* Whether that may be other than 0. */
bool ChangesAmplitudes(const Change *change, const Problem *stated);

/* The rate of ln BeamPower(). */
double ChangeOfBeamPower(const Change *change, const Problem *stated, const Problem *cone, const Physics *physics,
                         PetscInt incidence);

/* The rate of ln MediumIntensity(), for an incident wave with these amplitudes. */
double ChangeOfIncidentIntensity(const Change *change, const Physics *physics, const PetscScalar u[MOST_COMPONENTS]);
