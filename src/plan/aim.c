/* Finds a point's region, and moves a point of the boundary very slightly into that region. */
#include "aim.h"

#define VERTEX_OFFSET 1e-30 /* of a period: how far a point is moved from a vertex, which is known exactly */
#define BORDER_OFFSET 1e-18 /* of the cell's width or 1/k: the same from a wall or a ceiling; below rounding */
#define EDGE_OFFSET 1.5     /* in slacks: the same from an edge, whose position is known to one slack */
#define SNAP_SLACKS 2       /* within which a point is taken to be at a vertex or a panel's end */
#define STRAIGHT_ANGLE 1e-6 /* the difference from pi within which two edges make no corner; empirical */

/* Gives the lowest-numbered region at a vertex, and the direction that bisects its sector or, with `outside`, the next
   sector. A cusp has no room for a point, and is passed over. The region is CONDUCTOR if no sector will do. Returns
   whether the vertex is a corner. */
static bool LeaveVertex(const Edges *edges, PetscInt end, bool outside, PetscScalar *direction, PetscInt *region)
{
  Sector sectors[MOST_SECTORS];
  const PetscInt count = EdgesSectors(edges, end, sectors);
  PetscInt own = 0;

  *region = CONDUCTOR;
  for (PetscInt i = 0; i < count; i++)
    if (sectors[i].region != CONDUCTOR && sectors[i].opening > 0 &&
        (*region == CONDUCTOR || sectors[i].region < *region))
      *region = sectors[own = i].region;
  const Sector *sector = &sectors[(own + outside) % count];
  while (sector->opening == 0) sector = &sectors[(sector - sectors + 1) % count];
  if (outside && sector->region == *region) *region = CONDUCTOR;
  *direction = cexp(I * (sector->direction + sector->opening / 2));
  return count > 2 || fabs(sector->opening - M_PI) > STRAIGHT_ANGLE;
}

/* Whether a point of an edge is within this distance of a second edge. */
static bool IsOnTwoEdges(const Edges *edges, PetscScalar point, double distance)
{
  PetscInt count = 0;
  bool above;

  for (PetscInt i = 0; i < edges->count; i++) count += ArcTouch(&edges->edges[i].arc, point, distance, &above) != 0;
  return count > 1;
}

/* Beside a contact, a step off one edge may cross another. The target then takes the region that it has reached, or if
   that is a conductor, the one on the other side. */
static void CrossCusp(const Edges *edges, PetscScalar point, PetscScalar step, Target *target)
{
  if (EdgesLocate(edges, point + step, 0).region == target->region) return;
  if (EdgesLocate(edges, point + step, 0).region == CONDUCTOR) step = -step;
  *target =
      (Target){{creal(point), cimag(point)}, {creal(step), cimag(step)}, EdgesLocate(edges, point + step, 0).region};
}

/* Sets the target for a point of an edge. From a vertex or a panel's end, which are exact, the offset is `tiny`;
   elsewhere it exceeds the slack. Returns whether the point is a corner. */
static bool LeaveEdge(const CellMesh *cellMesh, PetscScalar point, PetscScalar normal, bool outside, double slack,
                      double tiny, Target *target)
{
  const Edges *edges = &cellMesh->edges;
  PetscScalar direction = outside ? -normal : normal, anchor = point, offset = EDGE_OFFSET * slack * direction;
  bool corner = false;

  for (PetscInt border = BORDER_FLOOR; border <= BORDER_FRONT; border++)
    for (PetscInt i = 0; i < 2 * cellMesh->outline.borders[border].count; i++) {
      const Arc *arc = &cellMesh->outline.borders[border].panels[i / 2].arc;

      if (Modulus(point - (i % 2 ? arc->end : arc->start)) > SNAP_SLACKS * slack) continue;
      anchor = i % 2 ? arc->end : arc->start;
      offset = tiny * direction;
    }
  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    if (Modulus(point - EndPoint(edges, end)) > SNAP_SLACKS * slack) continue;
    anchor = EndPoint(edges, end);
    if (NextEnd(edges, end) != end) corner = LeaveVertex(edges, end, outside, &direction, &target->region);
    else /* on a wall: bisect the angle between it and the edge */
      direction = copysign(1, cimag(normal)) * (I + (creal(anchor) == 0 ? -I : I) * normal);
    offset = tiny * direction;
    break;
  }
  target->anchor = (Point){creal(anchor), cimag(anchor)};
  target->offset = (Point){creal(offset), cimag(offset)};
  if (!outside && Modulus(offset) > slack && IsOnTwoEdges(edges, point, 2 * Modulus(offset)))
    CrossCusp(edges, point, offset, target);
  return corner;
}

PetscInt Aim(const Plan *plan, const Physics *physics, PetscInt mesh, PetscScalar point, Evaluated evaluated,
             double slack, Target *target)
{
  const CellMesh *cellMesh = &plan->cellMeshes[mesh];
  const double width = cellMesh->outline.width, x1 = Clamp(creal(point), 0, width), x2 = cimag(point);
  const double inset = BORDER_OFFSET * fmin(width, 1 / plan->how.accuracy.k);
  const double rise =
      (PlanHalves(plan) > 1 && x2 <= PlanCeiling(plan, BELOW) + inset) - (x2 >= PlanCeiling(plan, ABOVE) - inset);
  Whereabouts where = {x2 < plan->structure.bottom ? PlanDesign(plan)->halves[BELOW] : COVER, -1, 0};

  if (x2 < plan->structure.top + SNAP_SLACKS * slack && x2 > plan->structure.bottom - SNAP_SLACKS * slack)
    where = EdgesLocate(&cellMesh->edges, CMPLX(fmin(x1, nextafter(width, 0)), x2), slack);
  *target = (Target){{x1, x2}, {inset * ((x1 < inset) - (x1 == width)), inset * rise}, where.region};
  if (where.edge < 0) return where.region == CONDUCTOR ? TARGET_CONDUCTOR : 0;
  if (evaluated == EVALUATE_VALUE &&
      !PhysicsHasTrace(physics, cellMesh->edges.edges[where.edge].law, FACE_FRONT, TRACE_VALUE))
    return TARGET_ZERO;
  const bool corner = LeaveEdge(cellMesh, CMPLX(x1, x2), where.normal, evaluated == EVALUATE_RESIDUAL, slack,
                                VERTEX_OFFSET * plan->structure.period, target);
  if (target->region == CONDUCTOR) return evaluated == EVALUATE_RESIDUAL ? TARGET_ZERO : TARGET_CONDUCTOR;
  return corner && evaluated == EVALUATE_GRADIENT ? TARGET_CORNER : 0;
}
