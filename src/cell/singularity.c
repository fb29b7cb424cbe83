/* Finds the edges' joints, sharp bends and narrow gaps, and how strong each is. */
#include "singularity.h"
#include "geometry/exponent.h"

PetscErrorCode SingularitiesDestroy(Singularities *list)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(list->points));
  list->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SingularitiesAddSource(Singularities *list, PetscScalar position)
{
  PetscFunctionBegin;
  Append(list->points, list->count, ((Singularity){.kind = SINGULAR_SOURCE, .position = position}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

Joint JointBetween(const Arc *before, const Arc *after)
{
  const double turn = carg(ArcSlope(after, 0) / ArcSlope(before, 1));
  double left[ARC_TURNING] = {0}, right[ARC_TURNING] = {0};
  Joint joint = {.exponent = M_PI / (M_PI - turn)};

  if (!ArcIsStraight(before)) ArcTurning(before, 1, left);
  if (!ArcIsStraight(after)) ArcTurning(after, 0, right);
  joint.bend = fmin(1, fabs(turn)) * (fabs(left[0]) + fabs(right[0]));
  for (PetscInt j = 0; j < JOINT_JUMPS; j++)
    joint.jumps[j] = fabs(left[j] - right[j]) + fmin(1, fabs(turn)) * (j ? fabs(left[j]) + fabs(right[j]) : 0);
  return joint;
}

/* Where three or more edges meet, each one's turning counts as a jump. */
static Joint JointOfMany(const Edges *edges, PetscInt count, const Sector sectors[])
{
  Joint joint = {0};
  double turning[ARC_TURNING];

  for (PetscInt i = 0; i < count; i++) {
    ArcTurning(&edges->edges[sectors[i].end / 2].arc, sectors[i].end % 2, turning);
    joint.bend += fabs(turning[0]);
    for (PetscInt j = 1; j < JOINT_JUMPS; j++) joint.jumps[j] += fabs(turning[j]);
  }
  return joint;
}

/* A law with the coefficient a adds the term a r log r where it ends, or where a sheet turns. Where a wall turns, its
   term is a r times the corner's own. */
static void AddFiniteLaws(const Physics *physics, PetscInt count, const Sector sectors[], double turn, Joint *joint)
{
  const bool goesOn = count == 2 && sectors[0].law == sectors[1].law;
  const Medium own = LawMedium(physics, sectors->law);

  if (!HasFiniteLaw(physics, count, sectors) || (goesOn && turn <= NO_TURN)) return;
  if (goesOn) joint->jumps[0] += turn * (Modulus(own.coefficients[0]) + Modulus(own.coefficients[1]));
  if (goesOn && !own.substance.isSheet) return;
  joint->coupled = goesOn ? turn : 1;
  joint->exponent = fmin(joint->exponent, 1);
}

/* Where two curves touch and go on, only each one's own jumps count. */
static Joint JointOfTouch(const Edges *edges, const Sector sectors[4])
{
  Joint joint = {0};

  for (PetscInt i = 0; i < 4; i++) {
    const PetscInt ends[2] = {sectors[i].end, sectors[(i + 1) % 4].end};
    const Arc *one = &edges->edges[ends[0] / 2].arc, *other = &edges->edges[ends[1] / 2].arc;

    if (sectors[i].opening == 0) continue;
    const Arc before = ends[0] % 2 ? *one : ArcPart(one, 1, 0), after = ends[1] % 2 ? ArcPart(other, 1, 0) : *other;
    const Joint own = JointBetween(&before, &after);

    joint.bend += own.bend;
    for (PetscInt j = 0; j < JOINT_JUMPS; j++) joint.jumps[j] += own.jumps[j];
  }
  return joint;
}

/* Whether four edges in a line leave two each way. */
static bool AreTwoCurves(PetscInt count, const Sector sectors[])
{
  return count == 4 && (sectors[0].opening + sectors[2].opening == 0 || sectors[1].opening + sectors[3].opening == 0);
}

Joint JointAt(const Physics *physics, const Edges *edges, PetscInt end)
{
  Sector sectors[MOST_SECTORS];
  const PetscInt count = EdgesSectors(edges, end, sectors), other = NextEnd(edges, end);
  const Edge *before = &edges->edges[(end % 2 ? end : other) / 2], *after = &edges->edges[(end % 2 ? other : end) / 2];
  const bool contact = IsContact(count, sectors), inLine = AreInLine(count, sectors);
  Joint joint = count == 2 && !contact                   ? JointBetween(&before->arc, &after->arc)
                : inLine && AreTwoCurves(count, sectors) ? JointOfTouch(edges, sectors)
                                                         : JointOfMany(edges, count, sectors);

  for (PetscInt i = 0; i < count; i++)
    joint.hasValue |=
        sectors[i].law != LAW_INTERFACE && PhysicsHasTrace(physics, sectors[i].law, FACE_FRONT, TRACE_VALUE);
  joint.kinked = joint.hasValue || WeightJumps(physics, count, sectors);
  if (IsCornerOfIdealWall(count, sectors) && !contact) return joint;
  joint.contact = contact;
  joint.cusp = VertexCusp(physics, edges, count, sectors);
  const PetscScalar exponent = ContactExponent(physics, count, sectors);
  const double turn = inLine ? 0 : count == 2 ? fmin(1, fabs(sectors->opening - M_PI)) : 1;
  joint.penetrable = true;
  joint.exponent = creal(exponent);
  joint.oscillation = fabs(cimag(exponent));
  AddFiniteLaws(physics, count, sectors, turn, &joint);
  for (PetscInt i = 0; i < count && turn > NO_TURN; i++) {
    const Medium one = RegionMedium(physics, sectors[i].region),
                 next = RegionMedium(physics, sectors[(i + 1) % count].region);

    if (IsConductor(one) || IsConductor(next)) continue;
    joint.contrast = fmax(joint.contrast, turn * Modulus(one.k * one.k - next.k * next.k) / (2 * M_PI));
    joint.coupled = fmax(joint.coupled, turn * Modulus(one.index * one.index / (next.index * next.index) - 1) *
                                            fabs((double)physics->fields.axialIndex) *
                                            fmax(Modulus(one.coupling), Modulus(next.coupling)));
  }
  return joint;
}

/* Half the radius of convergence of the tangent's angle: at the tip of a parabola, the distance to its focus. */
static double BendDepth(const Arc *arc, double s)
{
  double turning[ARC_TURNING], rate = 0;

  ArcTurning(arc, s, turning);
  for (PetscInt j = 1; j <= ARC_TURNING; j++) rate = fmax(rate, pow(j * fabs(turning[j - 1]), 1.0 / j));
  return 0.5 / rate;
}

#define BEND_SPACING 0.75  /* between the points that stand for a bend, in units of its depth; empirical */
#define SHORTEST_STEP 1e-9 /* in s, so that the loop ends at a cusp */

static PetscErrorCode AddBends(Singularities *list, const Edge *edge, double from, double to, double scale)
{
  const Arc *arc = &edge->arc;

  PetscFunctionBegin;
  for (double s = 0; s < 1;) {
    const PetscScalar slope = ArcSlope(arc, s), position = ArcPoint(arc, s);
    const double depth = BendDepth(arc, s);

    if (depth < scale && creal(position) >= from && creal(position) <= to)
      Append(list->points, list->count,
             ((Singularity){.kind = SINGULAR_BEND,
                            .position = position,
                            .tangent = slope / Modulus(slope),
                            .depth = depth,
                            .strand = edge->strand}));
    s += Clamp(BEND_SPACING * depth / Modulus(slope), SHORTEST_STEP, 1);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define SMOOTH_JOINT 1e-14 /* the strength below which a joint is only rounding error */

PetscErrorCode SingularitiesAddEdges(Singularities *list, const Physics *design, const Edges *edges, double from,
                                     double to, double scale)
{
  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    const Edge *edge = &edges->edges[end / 2];
    const PetscScalar vertex = EndPoint(edges, end);

    if (end % 2 && !ArcIsStraight(&edge->arc)) PetscCall(AddBends(list, edge, from, to, scale));
    if (!LeadsVertex(edges, end) || creal(vertex) < from || creal(vertex) > to) continue;
    const Singularity joint = {.kind = SINGULAR_JOINT, .position = vertex, .joint = JointAt(design, edges, end)};
    if (SingularityStrength(&joint, Modulus(edge->arc.end - edge->arc.start)) + fabs(joint.joint.exponent - 1) >
            SMOOTH_JOINT ||
        joint.joint.contact)
      Append(list->points, list->count, joint);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The repeated images of a gap's two edges in each other converge to points at the depth (2 width/curvature)^(1/2),
   which act as sources. */
PetscErrorCode SingularitiesAddGaps(Singularities *list, const Physics *design, const Edges *edges, double from,
                                    double to)
{
  Gaps gaps;

  PetscFunctionBegin;
  PetscCall(EdgesGaps(edges, &gaps));
  for (const Gap *gap = gaps.gaps; gap < gaps.gaps + gaps.count; gap++)
    if (creal(gap->middle) >= from && creal(gap->middle) <= to)
      Append(list->points, list->count,
             ((Singularity){.kind = SINGULAR_SOURCE,
                            .position = gap->middle,
                            .depth = sqrt(2 * gap->width / gap->curvature),
                            .joint.cusp = {.curvature = gap->curvature, .trip = FilmTrip(design, edges, gap->faces)}}));
  PetscCall(PetscFree(gaps.gaps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SingularitiesAddMoved(Singularities *list, const Singularities *other, double from, double to,
                                     double shift)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < other->count; i++) {
    Singularity point = other->points[i];

    if (creal(point.position) < from || creal(point.position) > to) continue;
    point.position += shift;
    Append(list->points, list->count, point);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SingularitiesSnap(Singularities *list, const Edges *edges, double slack)
{
  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    const PetscScalar vertex = EndPoint(edges, end);

    if (!LeadsVertex(edges, end)) continue;
    for (Singularity *point = list->points; point < list->points + list->count; point++)
      if (fabs(creal(point->position - vertex)) <= slack && point->kind == SINGULAR_JOINT &&
          Modulus(point->position - vertex) <= slack)
        point->position = vertex;
  }
}

double SingularityStrength(const Singularity *point, double distance)
{
  const Joint *joint = &point->joint;
  double strength = 0;

  if (point->kind != SINGULAR_JOINT)
    return point->kind == SINGULAR_BEND ? BEND_STRENGTH : point->kind == SINGULAR_SOURCE;
  for (PetscInt j = JOINT_JUMPS; j > 0; j--) strength = (strength + joint->jumps[j - 1] / (j * (j + 1))) * distance;
  return fmin(1, strength + (joint->bend + joint->contrast * distance) * distance + fabs(sin(M_PI * joint->exponent)) +
                     joint->oscillation + joint->coupled);
}

#define FAINT_STRENGTH 1e-7 /* below which a wall need not keep clear of a point; empirical */

double SingularitiesClearance(const Singularities *list, PetscScalar z)
{
  double clearance = INFINITY;

  for (PetscInt i = 0; i < list->count; i++) {
    const double distance = SingularityDistance(&list->points[i], z);

    /* A right angle leaves the field smooth, but a wall cannot stand in it. */
    if (distance < clearance &&
        (SingularityStrength(&list->points[i], distance) > FAINT_STRENGTH ||
         fabs(list->points[i].joint.exponent - 1) > FAINT_STRENGTH || list->points[i].joint.contact))
      clearance = distance;
  }
  return clearance;
}
