/* A model's poles are known. Without those its permittivity is analytic, so its values on a contour round the region
   tell what it does within. */
#include "obstacles.h"
#include "continuation.h"
#include "problem/drawing.h"

#define MARGIN 2e-3          /* between the region and the contour, relative to k0 */
#define SPACING (MARGIN / 2) /* of the contour's points */
#define MOST_GROWTH 2        /* of a permittivity, over the one that the mesh is made for; empirical */
#define MOST_SLOPE 0.4       /* |d ln n/d ln k0| of a substrate, for which branch_points.c finds its Wood anomalies */

typedef struct {
  Region region; /* that it bounds */
  PetscInt count;
  Physics **at;     /* anticlockwise. The last is the first again */
  Physics *ends[2]; /* at the least and the greatest real k0 within */
} Contour;

static void ContourDestroy(Contour *contour)
{
  for (PetscInt i = 0; i < contour->count; i++) (void)PhysicsDestroy(&contour->at[i]);
  for (PetscInt i = 0; i < 2; i++) (void)PhysicsDestroy(&contour->ends[i]);
  FreeArray(&contour->at);
}

static PetscErrorCode AddPoint(const Continuation *continuation, PetscScalar k0, Contour *contour)
{
  PetscFunctionBegin;
  Append(contour->at, contour->count, NULL);
  PetscCall(ContinuationPhysics(continuation, k0, &contour->at[contour->count - 1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ContourCreate(const Problem *problem, const Structure *structure, const Region *region,
                                    Contour *contour)
{
  static const PetscScalar outward[] = {-1 - I, 1 - I, 1 + I, -1 + I};
  Owned(ContinuationDestroy) Continuation continuation = {0};
  PetscScalar *corners = contour->region.corners;

  PetscFunctionBegin;
  PetscCall(ContinuationCreateOver(problem, structure, region, &continuation));
  contour->region = *region;
  for (PetscInt i = 0; i < LENGTH(outward); i++) corners[i] += MARGIN * creal(corners[i]) * outward[i];
  for (PetscInt i = 0; i < 2; i++)
    PetscCall(ContinuationPhysics(&continuation, creal(region->corners[i]), &contour->ends[i]));
  for (PetscInt i = 0; i < LENGTH(outward); i++) {
    const PetscScalar side = corners[(i + 1) % LENGTH(outward)] - corners[i];
    const PetscInt steps = (PetscInt)ceil(Modulus(side) / (SPACING * creal(corners[0])));

    for (PetscInt step = 0; step < steps; step++)
      PetscCall(AddPoint(&continuation, corners[i] + side * step / steps, contour));
  }
  PetscCall(AddPoint(&continuation, corners[0], contour));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscScalar Squared(PetscScalar value)
{
  return value * value;
}

/* The model's permittivity over the other's. In TE it is the ratio of their permeabilities. */
static PetscScalar Ratio(const Physics *physics, ModelContact contact)
{
  return physics->media[contact.other].p[physics->components - 1] /
         physics->media[contact.model].p[physics->components - 1];
}

/* Whether the ratio takes a critical value within: its path then crosses those values, or winds round them. */
static bool HasPlasmons(const Contour *contour, ModelContact contact)
{
  PetscInt turns = 0;

  for (PetscInt i = 1; i < contour->count; i++) {
    const PetscScalar start = Ratio(contour->at[i - 1], contact), end = Ratio(contour->at[i], contact);

    if ((cimag(start) < 0) == (cimag(end) < 0)) continue;
    const double crossing = creal(start) + creal(end - start) * cimag(start) / cimag(start - end);

    if (crossing < contact.ratios[0]) turns += cimag(end) < 0 ? 1 : -1;
    else if (crossing <= contact.ratios[1]) return true;
  }
  return turns != 0;
}

static bool HasZero(const Contour *contour, PetscInt part)
{
  double angle = 0;

  for (PetscInt i = 1; i < contour->count; i++)
    angle += carg(Squared(contour->at[i]->media[part].index / contour->at[i - 1]->media[part].index));
  return angle > M_PI;
}

/* Whether it outgrows a mesh for the real axis, or turns so far that its root is in doubt, or has a k that the Hankel
   functions do not serve. Only squares count, as the contour's roots may have either sign. */
static bool VariesTooMuch(const Contour *contour, PetscInt part)
{
  const Medium low = contour->ends[0]->media[part], high = contour->ends[1]->media[part];
  const double size =
      fmax(fmin(Modulus(low.index), Modulus(high.index)), Modulus(contour->ends[0]->media[COVER].index));

  for (PetscInt i = 0; i < contour->count; i++) {
    const Medium own = contour->at[i]->media[part];
    const double argument = carg(Squared(own.k * cexp(-I * (LEAST_ARGUMENT + MOST_ARGUMENT) / 2)));

    if (!(Square(Modulus(own.index) / size) <= MOST_GROWTH) || creal(Squared(own.index / high.index)) < 0 ||
        creal(Squared(own.transverseIndex / high.transverseIndex)) < 0 ||
        fabs(argument) > MOST_ARGUMENT - LEAST_ARGUMENT)
      return true;
  }
  return false;
}

/* As IsOpaque(), for a k of either sign. */
static bool IsOpaqueAt(const Physics *physics, PetscInt part)
{
  return fabs(remainder(carg(physics->media[part].k) - M_PI_2, M_PI)) < M_PI_2 - atan(OPAQUE);
}

/* A half space must be opaque throughout, and so without branch points; or else disperse mildly. */
static bool ServesAsSubstrate(const Contour *contour, PetscInt part)
{
  const bool opaque = IsOpaqueAt(contour->ends[1], part);

  for (PetscInt i = 1; i < contour->count; i++) {
    const Physics *last = contour->at[i - 1], *own = contour->at[i];
    const PetscScalar rise = Squared(own->media[part].transverseIndex / last->media[part].transverseIndex) - 1;

    if (IsOpaqueAt(own, part) != opaque || (!opaque && Modulus(rise / (own->k0 / last->k0 - 1)) > 2 * MOST_SLOPE))
      return false;
  }
  return true;
}

static ObstacleKind KindOfPart(const Problem *problem, const Material *material, const ModelContacts *contacts,
                               const Contour *contour, PetscInt part)
{
  for (PetscInt i = 0; i < material->dispersion.model.count; i++)
    if (RegionDistance(&contour->region, MaterialModelPole(material, i, problem->unit)) <= 0) return OBSTACLE_POLE;
  if (HasZero(contour, part)) return OBSTACLE_ZERO;
  for (const ModelContact *contact = contacts->at; contact < contacts->at + contacts->count; contact++)
    if (contact->model == part && HasPlasmons(contour, *contact)) return OBSTACLE_PLASMONS;
  if (VariesTooMuch(contour, part)) return OBSTACLE_VARIATION;
  return (part != COVER && part != contour->ends[0]->halves[BELOW]) || ServesAsSubstrate(contour, part)
             ? OBSTACLE_NONE
             : OBSTACLE_SUBSTRATE;
}

PetscErrorCode ObstacleFind(const Problem *problem, const Structure *structure, const ModelContacts *contacts,
                            const Region *region, Obstacle *obstacle)
{
  Owned(ContourDestroy) Contour contour = {.count = 0};

  PetscFunctionBegin;
  *obstacle = (Obstacle){OBSTACLE_NONE, NULL};
  for (PetscInt i = 0; i < structure->parts.count; i++) {
    const Material *material = PartMaterial(problem, &structure->parts.all[i]);

    if (!material || !MaterialIsModel(material)) continue;
    if (!contour.count) PetscCall(ContourCreate(problem, structure, region, &contour));
    *obstacle = FirstObstacle(*obstacle, (Obstacle){KindOfPart(problem, material, contacts, &contour, i), material});
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *ObstacleText(ObstacleKind kind)
{
  static const char *const texts[] = {[OBSTACLE_POLE] = "has a pole, at which resonances accumulate",
                                      [OBSTACLE_ZERO] = "has a zero of its permittivity",
                                      [OBSTACLE_PLASMONS] = "has plasmons without number, on an edge or at a corner",
                                      [OBSTACLE_VARIATION] = "varies too fast, as beside a pole or a zero",
                                      [OBSTACLE_SUBSTRATE] =
                                          "is neither opaque nor mildly dispersive, as a half space must be",
                                      [OBSTACLE_NONE] = ""};

  return texts[kind];
}
