/* Compares the velocities of the two edges that bound each cusp. */
#include "touching.h"
#include "geometry/cusp.h"

/* These are empirical. */
#define OUTER_SHARE 0.1    /* of the shorter edge: so far from the contact, the strands are told apart */
#define SAME_VELOCITY 1e-6 /* relative to the greatest */

typedef struct {
  Spot inner[2], outer[2]; /* of each edge: at the contact, and a little way out */
  bool straight[2];
  PetscScalar normal;
  bool sealed, atCorner;
} Contact;

/* Sliding along a curve opens a gap of the second order. The flux through a sealed contact goes like the square root of
   a gap, and so has a kink even then; and a corner's field is too steep to tell. So there the edges must be still,
   unless one slides along a fixed line. */
static bool Breaks(const Contact *contact, const Strands *strands, const Motion *motion)
{
  const double least = SAME_VELOCITY * (motion->speed + fabs(motion->periods[0]) + fabs(motion->periods[1]));
  const PetscScalar parting =
      MotionAt(motion, strands, contact->inner[0]) - MotionAt(motion, strands, contact->inner[1]);
  bool moves = false, onLine = false;

  for (PetscInt i = 0; i < 2; i++) {
    const bool own =
        Modulus(MotionAt(motion, strands, (Spot){contact->outer[i].strand, 0, contact->outer[i].place})) > least;

    moves |= own;
    onLine |= !own && contact->straight[i];
  }
  return fabs(creal(parting * conj(contact->normal))) > least ||
         (moves && (contact->atCorner || (contact->sealed && !onLine)));
}

/* Returns false if an edge lies on no strand. */
static bool Locate(const Strands *strands, const Edges *edges, const PetscInt ends[2], PetscInt view, double start,
                   double slack, Contact *contact)
{
  const Arc *arcs[2] = {&edges->edges[ends[0] / 2].arc, &edges->edges[ends[1] / 2].arc};
  const PetscScalar vertex = EndPoint(edges, ends[0]);
  const double distance =
      OUTER_SHARE * fmin(Modulus(arcs[0]->end - arcs[0]->start), Modulus(arcs[1]->end - arcs[1]->start));

  for (PetscInt i = 0; i < 2; i++) {
    const double s = ArcCrossing(arcs[i], ends[i] % 2, 1 - ends[i] % 2, vertex, distance);

    contact->outer[i] = StrandsLocate(strands, view, start + ArcPoint(arcs[i], s), ArcSlope(arcs[i], s), slack, NULL);
    if (contact->outer[i].strand < 0) return false;
    contact->inner[i] = SpotNear(strands, contact->outer[i], start + vertex);
    contact->straight[i] = ArcIsStraight(arcs[i]);
  }
  return true;
}

void VariationsCheckContacts(Variations *variations, const Physics *physics, const Edges *edges, PetscInt view,
                             double start, double slack)
{
  Sector sectors[MOST_SECTORS];

  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    const PetscInt count = LeadsVertex(edges, end) ? EdgesSectors(edges, end, sectors) : 0;

    for (PetscInt i = 0; i < count; i++) {
      if (sectors[i].opening > 0) continue;
      const PetscInt ends[2] = {sectors[i].end, sectors[(i + 1) % count].end};
      Contact contact = {.normal = I * cexp(I * sectors[i].direction),
                         .sealed = VertexCusp(physics, edges, count, sectors).sealed,
                         .atCorner = !AreInLine(count, sectors)};
      const bool found = Locate(&variations->strands, edges, ends, view, start, slack, &contact);

      for (Variation *variation = variations->at; variation < variations->at + variations->count; variation++)
        if (!found || variation->motion.direction || Breaks(&contact, &variations->strands, &variation->motion))
          VariationFail(variation, "it parts edges that meet in one point, and so is one-sided");
    }
  }
}
