/* Finds the cusps among a vertex's sectors, and what their media do to a field. */
#include "cusp.h"
#include "exponent.h"

#define THIN 0.1 /* radians: a sector between curved edges is a cusp up to this opening; empirical */

static bool IsWall(const Edges *edges, PetscInt face)
{
  return FaceRegion(edges, face ^ 1) == CONDUCTOR;
}

static PetscScalar Reflection(const Physics *physics, const Edges *edges, PetscInt face)
{
  const PetscScalar own = RegionMedium(physics, FaceRegion(edges, face)).p,
                    beyond = RegionMedium(physics, FaceRegion(edges, face ^ 1)).p;

  if (!IsWall(edges, face)) return (own - beyond) / (own + beyond);
  return PhysicsHasTrace(physics, edges->edges[face / 2].law, FACE_FRONT, TRACE_VALUE) ? 1 : -1;
}

PetscScalar FilmTrip(const Physics *physics, const Edges *edges, const PetscInt faces[2])
{
  if (FaceRegion(edges, faces[0]) == CONDUCTOR || (IsWall(edges, faces[0]) && IsWall(edges, faces[1]))) return 0;
  return clog(Reflection(physics, edges, faces[0]) * Reflection(physics, edges, faces[1]) + DBL_MIN);
}

/* The Taylor coefficients of the tangent's angle, on the way out from an end. */
static void TurningFrom(const Edges *edges, PetscInt end, double turning[ARC_TURNING])
{
  ArcTurning(&edges->edges[end / 2].arc, end % 2, turning);
  for (PetscInt j = 0; j < ARC_TURNING && end % 2; j += 2) turning[j] = -turning[j];
}

#define PARTING_TERMS 3 /* of those coefficients, which tell how edges of one curvature part */

/* An end has the number of the face that lies anticlockwise from it. */
static Cusp SectorCusp(const Physics *physics, const Edges *edges, PetscInt count, const Sector sectors[], PetscInt i)
{
  const PetscInt ends[2] = {sectors[i].end, sectors[(i + 1) % count].end}, faces[2] = {ends[0], ends[1] ^ 1};
  Cusp cusp = {.opening = sectors[i].opening, .trip = FilmTrip(physics, edges, faces), .sector = i};
  double turnings[2][ARC_TURNING];

  for (PetscInt j = 0; j < 2; j++) TurningFrom(edges, ends[j], turnings[j]);
  if (cusp.opening > 0 && turnings[1][0] <= turnings[0][0]) return (Cusp){0};
  for (PetscInt j = 0; j < PARTING_TERMS; j++)
    cusp.scale = fmax(cusp.scale, pow(fabs(turnings[1][j] - turnings[0][j]), 1.0 / (j + 1)));
  cusp.curvature = fmax(turnings[1][0] - turnings[0][0], DBL_EPSILON * cusp.scale);
  cusp.sealed = sectors[i].region != CONDUCTOR;
  for (PetscInt j = 0; j < 2 && cusp.sealed; j++)
    cusp.sealed = IsWall(edges, faces[j]) && Reflection(physics, edges, faces[j]) == 1;
  return cusp;
}

static double Difficulty(Cusp cusp)
{
  if (cusp.scale == 0) return 0;
  return 1 + cusp.sealed + (cusp.trip == 0 ? 0 : (1 + PlasmonTravel(cusp.trip)) / Modulus(cusp.trip));
}

Cusp VertexCusp(const Physics *physics, const Edges *edges, PetscInt count, const Sector sectors[])
{
  Cusp hardest = {0};

  for (PetscInt i = 0; i < count; i++) {
    if (sectors[i].opening > THIN) continue;
    const Cusp cusp = SectorCusp(physics, edges, count, sectors, i);

    if (Difficulty(cusp) > Difficulty(hardest)) hardest = cusp;
  }
  return hardest;
}

bool IsContact(PetscInt count, const Sector sectors[])
{
  for (PetscInt i = 0; i < count; i++)
    if (sectors[i].opening == 0) return true;
  return false;
}

bool AreInLine(PetscInt count, const Sector sectors[])
{
  for (PetscInt i = 0; i < count; i++)
    if (fabs(remainder(sectors[i].opening, M_PI)) > SAME_DIRECTION) return false;
  return IsContact(count, sectors);
}

/* A conductor of no opening stays, since it parts the field on its two sides. Neighbours of one region become one. */
PetscScalar ContactExponent(const Physics *physics, PetscInt count, const Sector sectors[])
{
  Sector kept[MOST_SECTORS];
  PetscInt left = 0;

  if (!IsContact(count, sectors)) return VertexExponent(physics, count, sectors);
  for (const Sector *sector = sectors; sector < sectors + count; sector++) {
    if (sector->opening == 0 && sector->region != CONDUCTOR) continue;
    if (left && kept[left - 1].region == sector->region) kept[left - 1].opening += sector->opening;
    else kept[left++] = *sector;
  }
  if (left > 1 && kept[left - 1].region == kept->region) kept->opening += kept[--left].opening;
  if (left == 1 || (left == 2 && fabs(kept->opening - M_PI) < SAME_DIRECTION)) return REGULAR;
  return VertexExponent(physics, left, kept);
}
