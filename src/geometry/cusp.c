/* Finds the cusps among a vertex's sectors, and what their media do to a field. */
#include "cusp.h"
#include "exponent.h"

#define THIN 0.1 /* radians: a sector between curved edges is a cusp up to this opening; empirical */

/* A sheet of finite conductivity is none: it is transparent in so thin a film, or else the contact is refused. */
static bool IsWall(const Physics *physics, const Edges *edges, PetscInt face)
{
  const PetscInt law = edges->edges[face / 2].law;

  return FaceRegion(edges, face ^ 1) == CONDUCTOR || (law != LAW_INTERFACE && !LawIsFinite(physics, law));
}

static PetscScalar Reflection(const Physics *physics, const Edges *edges, PetscInt face, PetscInt component)
{
  const PetscScalar own = RegionMedium(physics, FaceRegion(edges, face)).p[component],
                    beyond = RegionMedium(physics, FaceRegion(edges, face ^ 1)).p[component];

  if (!IsWall(physics, edges, face)) return (own - beyond) / (own + beyond);
  return LawHasTrace(&physics->laws[edges->edges[face / 2].law][component], FACE_FRONT, TRACE_VALUE) ? 1 : -1;
}

/* Of two components, the one with the greater |R| counts. */
PetscScalar FilmTrip(const Physics *physics, const Edges *edges, const PetscInt faces[2])
{
  PetscScalar greatest = 0;

  if (FaceRegion(edges, faces[0]) == CONDUCTOR ||
      (IsWall(physics, edges, faces[0]) && IsWall(physics, edges, faces[1])))
    return 0;
  for (PetscInt i = 0; i < physics->components; i++) {
    const PetscScalar own = Reflection(physics, edges, faces[0], i) * Reflection(physics, edges, faces[1], i);

    if (Modulus(own) >= Modulus(greatest)) greatest = own;
  }
  return clog(greatest + DBL_MIN);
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
    cusp.sealed =
        IsWall(physics, edges, faces[j]) && Reflection(physics, edges, faces[j], physics->components - 1) == 1;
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

static bool IsFilledCusp(Sector sector)
{
  return sector.opening == 0 && sector.region != CONDUCTOR;
}

bool HasCuspOfFiniteLaw(const Physics *physics, PetscInt count, const Sector sectors[])
{
  const bool jumps = physics->fields.first + physics->components > FIELD_B3;

  for (PetscInt i = 0; i < 2 * count; i++) {
    const PetscInt own = sectors[(i / 2 + i % 2) % count].law, other = sectors[(i / 2 + 1 - i % 2) % count].law;

    if (IsFilledCusp(sectors[i / 2]) && LawIsFinite(physics, own) &&
        (LawMedium(physics, own).substance.isSheet ? jumps : other != LAW_INTERFACE))
      return true;
  }
  return false;
}

/* A conductor of no opening stays, since it parts the field on its two sides. Any other cusp hands its wall or sheet on
   to the next sector. Neighbours of one region, with neither between them, become one. */
PetscScalar ContactExponent(const Physics *physics, PetscInt count, const Sector sectors[])
{
  Sector kept[MOST_SECTORS];
  PetscInt left = 0;

  if (!IsContact(count, sectors)) return VertexExponent(physics, count, sectors);
  for (PetscInt i = 0; i < count; i++) {
    Sector own = sectors[i];

    if (IsFilledCusp(own)) continue;
    for (PetscInt j = count + i - 1; own.law == LAW_INTERFACE && IsFilledCusp(sectors[j % count]); j--)
      own.law = sectors[j % count].law;
    if (left && kept[left - 1].region == own.region && (own.law == LAW_INTERFACE || own.region == CONDUCTOR))
      kept[left - 1].opening += own.opening;
    else kept[left++] = own;
  }
  if (left > 1 && kept[left - 1].region == kept->region && (kept->law == LAW_INTERFACE || kept->region == CONDUCTOR)) {
    kept->opening += kept[--left].opening;
    kept->law = kept[left].law;
  }
  if (left == 1 ? kept->law == LAW_INTERFACE
                : left == 2 && kept[0].law == kept[1].law && fabs(kept->opening - M_PI) < SAME_DIRECTION)
    return REGULAR;
  return VertexExponent(physics, left, kept);
}
