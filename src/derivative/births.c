/* Finds which films are born on an edge, and how fast they grow. */
#include "births.h"
#include "geometry/edges.h"

/* These are empirical. */
#define SAME_VELOCITY 1e-6 /* relative to the greatest */
#define FACE_REACH 20      /* thicknesses, within which a film's face passes every point that it covers */

static const char noEdge[] = "a film appears within one medium, or on a sheet; start from a thickness above 0",
                  onWall[] = "a film appears that is a wall, or lies under one; start from a thickness above 0",
                  unclear[] = "a film appears on a body, a step or in a hollow; start from a thickness above 0";

static bool IsWall(Substance substance)
{
  return substance.index == 0;
}

static void AddBirth(PetscInt part, double rate, Variation *variation, Births *births)
{
  if (!births) return;
  if (births->count == MOST_BIRTHS) VariationFail(variation, "too many films appear at once; name them one by one");
  else {
    births->at[births->count].part = part;
    births->at[births->count++].rate = rate;
  }
}

/* Whether the medium above one interface may be that below a later one, at this height. They then have no edge. */
static bool MayJoin(const Strands *strands, const Strand *first, const Strand *last, double x2)
{
  PetscScalar low, high;

  for (const Strand *next = strands->all; next < strands->all + strands->count; next++) {
    if (next->kind != STRAND_TILE || next->side != last->side || next->owner <= last->owner) continue;
    if (SubstanceEqual(first->above, next->above)) return true;
    CurveBounds(&next->curve, &low, &high);
    if (cimag(high) < x2 && next->replaced[0] > next->replaced[1]) return false;
  }
  return SubstanceEqual(first->above, strands->substrate);
}

/* An interface that would rise above an earlier one is hidden, so the edge follows the one that sinks fastest. */
Spot BirthsOfLayers(const Strands *strands, PetscInt view, Spot spot, Variation *variation, Births *births)
{
  const Motion *motion = &variation->motion;

  if (!motion->direction) return spot;
  const PetscScalar point = SpotPoint(strands, spot), normal = SpotNormal(strands, spot);
  const double least = SAME_VELOCITY * motion->speed, own = creal(MotionAt(motion, strands, spot) * conj(normal));
  const Strand *first = NULL, *last = NULL;
  bool parts = false, mixed = false, hasSheet = false;
  double lowest = INFINITY;

  for (PetscInt i = 0; i < strands->count; i++) {
    const Strand *strand = &strands->all[i];
    const Spot found = StrandCoincides(strands, i, view, point, -I * normal);

    if (found.strand < 0) continue;
    const PetscScalar velocity = MotionAt(motion, strands, found);

    parts |= fabs(creal(velocity * conj(normal)) - own) > least;
    mixed |= !StrandIsInterface(strand) || (last && strand->owner > last->owner + 1);
    if (!StrandIsInterface(strand)) continue;
    const double rise = motion->direction * creal(velocity * conj(SpotNormal(strands, found)));

    if (last && rise < lowest - least) {
      if (IsWall(first->above) || IsWall(strand->above)) VariationFail(variation, onWall);
      AddBirth(strand->part, motion->direction * (lowest - rise), variation, births);
    }
    if (rise < lowest - least) spot = found;
    lowest = fmin(lowest, rise);
    hasSheet |= strand->hasSheet;
    first = first ? first : strand;
    last = strand;
  }
  if (parts && mixed) VariationFail(variation, unclear);
  if ((parts && hasSheet) || (first != last && MayJoin(strands, first, last, cimag(point))))
    VariationFail(variation, noEdge);
  return spot;
}

/* Whether the film, once it has some thickness, covers a point. In a sealed hollow or in shadow it does not. */
static bool Covers(const Motion *motion, const NewFilm *film, PetscInt view, PetscScalar point, PetscScalar normal)
{
  Strands faces = motion->grown;

  faces.all += faces.count - faces.newCount;
  faces.count = faces.newCount;
  return StrandsLocate(&faces, view, point, I * normal, FACE_REACH * film->drawn, NULL).strand >= 0;
}

void BirthsOfCoatings(const Strands *strands, const Parts *parts, PetscInt view, Spot spot, PetscInt region,
                      PetscScalar normal, Variation *variation, Births *births)
{
  const Motion *motion = &variation->motion;
  const Strand *strand = &strands->all[spot.strand];

  for (const NewFilm *film = motion->films; film < motion->films + motion->filmCount; film++) {
    const double share = parts->sides[film->side].coating.vertical ? -cimag(normal) : 1;

    if (strand->kind == STRAND_JOINT) VariationFail(variation, unclear);
    if (strand->side != film->side || region != parts->all[film->outer].region ||
        (strand->kind == STRAND_FILM ? strand->part : COVER) != film->inner || fabs(share) < SAME_DIRECTION)
      continue;
    if (strand->hasSheet) VariationFail(variation, noEdge);
    if (share < 0 || !Covers(motion, film, view, SpotPoint(strands, spot), normal)) VariationFail(variation, unclear);
    AddBirth(film->part, share * film->rate, variation, births);
  }
}

void BirthsCheckCoatings(const Parts *parts, Variation *variation)
{
  const Motion *motion = &variation->motion;
  const Medium *media = parts->design->media;

  for (const NewFilm *film = motion->films; film < motion->films + motion->filmCount; film++) {
    if (IsConductor(media[film->part]) || IsConductor(media[film->outer])) VariationFail(variation, onWall);
    for (PetscInt i = COVER + 1; i < parts->count; i++)
      if ((film->inner != COVER ? i == film->inner : film->outer != COVER && !parts->all[i].isCoating) &&
          SubstanceEqual(media[i].substance, media[film->outer].substance))
        VariationFail(variation, noEdge);
  }
}
