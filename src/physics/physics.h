/* The equations that are solved: the wavelength, the medium of each region, and the meaning of each edge law.

   Edges and panels hold only the numbers of regions and laws. A structure and its meshes are made for one physics, the
   design, and serve any other that has the same regions and is near enough for them to resolve. */
#pragma once
#include "law.h"
#include "medium.h"

enum { ABOVE, BELOW }; /* the two half spaces */

enum { FIELD_E3, FIELD_B3 }; /* numbered like PERI_TE and PERI_TM */

/* Which field is solved for. */
typedef struct {
  bool maxwell;           /* the results are E3 and B3. Otherwise they are the scalar u, with p = 1 in the cover */
  PetscInt first, count;  /* of the components that are not zero. One alone needs k3 = 0 */
  long double axialIndex; /* g = k3/k0. Near grazing along the grooves, n^2 - g^2 needs its last bits */
  /* Media whose |c| is below the first have n^2 and c raised by the second: see solver/critical.h. */
  double critical, shift;
} FieldChoice;

typedef struct Physics Physics;
struct Physics {
  PetscInt references;
  double wavelength;  /* in vacuum */
  PetscScalar k0;     /* 2 pi over that, unless the physics is continued */
  Physics *continued; /* the physics at that real wavelength, if this one is its continuation to a complex k0 */
  FieldChoice fields;
  PetscInt components; /* fields.count */

  PetscInt count;
  Medium *media;                    /* by the numbers of the structure's parts. A region has that of its first part */
  PetscInt halves[2];               /* the regions of the half spaces */
  EdgeLaw (*laws)[MOST_COMPONENTS]; /* LAW_COUNT of them, and one for each part */
};

/* It has no media yet. */
PetscErrorCode PhysicsCreate(double wavelength, FieldChoice fields, Physics **created);
PetscErrorCode PhysicsDestroy(Physics **physics);

/* The same physics for one more holder, who destroys it in turn. */
static inline Physics *PhysicsShare(const Physics *physics)
{
  Physics *shared = (Physics *)physics;

  shared->references++;
  return shared;
}

/* Adds the next part. The first is the cover. */
PetscErrorCode PhysicsAddPart(Physics *physics, Substance substance);

/* The same equations at a complex k0, with a substance for each part. A wave that decays in time has Im k0 < 0, and
   then grows on its way out. So the tests of medium.h mean nothing there: make them on PhysicsOnRealAxis(). */
PetscErrorCode PhysicsContinue(const Physics *real, PetscScalar k0, const Substance substances[], Physics **continued);

static inline const Physics *PhysicsOnRealAxis(const Physics *physics)
{
  return physics->continued ? physics->continued : physics;
}

static inline Medium RegionMedium(const Physics *physics, PetscInt region)
{
  return region == CONDUCTOR ? (Medium){.region = CONDUCTOR} : physics->media[region];
}

/* The wall or the sheet that has a law of its own; for any other law, a plain conductor. */
static inline Medium LawMedium(const Physics *physics, PetscInt law)
{
  return RegionMedium(physics, law < LAW_COUNT ? CONDUCTOR : law - LAW_COUNT);
}

static inline bool LawIsFinite(const Physics *physics, PetscInt law)
{
  return LawMedium(physics, law).substance.condition == CONDITION_FINITE;
}

static inline Medium HalfMedium(const Physics *physics, PetscInt half)
{
  return RegionMedium(physics, physics->halves[half]);
}

/* Times x2, it gives the distance out into a half space. */
static inline double Outward(PetscInt half)
{
  return half == BELOW ? -1 : 1;
}

static inline double CoverWavenumber(const Physics *physics)
{
  return creal(physics->media[COVER].k);
}

/* The number of components in the results, some of which may be zero. */
static inline PetscInt FieldsShown(FieldChoice fields)
{
  return fields.maxwell ? MOST_COMPONENTS : 1;
}

/* Whether the field varies along the grooves. */
static inline bool PhysicsIsOblique(const Physics *physics)
{
  return physics->fields.axialIndex != 0;
}

/* Whether each component's flux then holds the other's derivative along an edge. Sound has only one. */
static inline bool PhysicsCouples(const Physics *physics)
{
  return physics->fields.maxwell && PhysicsIsOblique(physics);
}

/* c = n^2 - g^2, with no more rounding than its own size calls for. */
PetscScalar TransverseSquare(PetscScalar index, long double axialIndex);

/* That, with the shift of a critical medium. */
static inline PetscScalar ShiftedSquare(FieldChoice fields, PetscScalar index)
{
  const PetscScalar c = TransverseSquare(index, fields.axialIndex);

  return Modulus(c) < fields.critical ? c + fields.shift : c;
}

/* By about this factor the coupling magnifies a mesh's error: the largest g^2 |c1 - c2|^2/(|c1 c2| (|n1|^2 + |n2|^2))
   of any two media. It is at least 1. */
double PhysicsAmplification(const Physics *physics);

/* Where a mesh would guide false waves along an interface, as between media whose c differ in sign, the flux of B3 on
   one face gains a term. It is this factor, times a panel's order, times the part of B3 that has the panel's highest
   degree. That part is as small as the mesh's error, unless the wave is false. The factor is 0 on all other faces. */
PetscScalar PhysicsPenalty(const Physics *physics, PetscInt region, PetscInt beyond);

bool PhysicsHasPenalty(const Physics *physics);

/* The greater wavenumber of the half spaces that waves can radiate into; 0 if k3 is too large for either. */
double RadiatingWavenumber(const Physics *physics);

/* The greatest wavenumber of a wave that travels, in any medium or along any flat interface, wall or sheet. If none
   does, it is |k| of the cover. */
double GreatestWavenumber(const Physics *physics);

bool PhysicsHasLoss(const Physics *physics);

/* Whether some component has this trace on one face of an edge with this law. */
bool PhysicsHasTrace(const Physics *physics, PetscInt law, PetscInt face, PetscInt trace);

/* Whether the single or the dipole layer of such a face enters some equation. */
static inline bool PhysicsNeedsLayer(const Physics *physics, PetscInt law, PetscInt face, PetscInt trace)
{
  return PhysicsHasTrace(physics, law, face, trace) || (PhysicsCouples(physics) && trace == TRACE_FLUX);
}

/* Whether u is other than 0 on some wall, as it is not on a conductor in TE. */
bool FieldReachesConductors(const Physics *physics);

/* The wavenumber along a flat wall or sheet, and across the grooves, of the wave that its law binds; or 0 if it binds
   none. It is an estimate, for meshes and PMLs. A wall has a conductor for `other`. */
PetscScalar BoundWavenumber(const Physics *physics, PetscInt law, Medium one, Medium other);

/* Whether such a wave dies so soon that, like an opaque medium's, it shows only near what excites it. */
bool BoundWaveIsLocal(PetscScalar bound, Medium one, Medium other);

/* Of the waves that a wall or a sheet binds beside any media, and that are not local; 0 for any other part. */
double GreatestBoundWavenumber(const Physics *physics, Medium own);

/* Whether the two give the same equations for a panel with this region and law. */
bool PhysicsAgree(const Physics *one, const Physics *other, PetscInt region, PetscInt law);
