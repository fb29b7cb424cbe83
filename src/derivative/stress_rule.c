/* Finds the corners and their discs, and cuts each panel where a disc or a velocity's series ends. */
#include "stress_rule.h"
#include "births.h"
#include "cell/tip.h"
#include "geometry/exponent.h"
#include "plan/discs.h"
#include "touching.h"

/* These are empirical. */
#define NEAR_SHARE 1e-4    /* of a disc's radius. Nearer in, a velocity's rounding would show, so it is interpolated */
#define ARC_MARGIN 3       /* nepers */
#define PARALLEL 1e-4      /* the angle within which a corner's legs fix only its normal velocity */
#define SAME_VELOCITY 1e-6 /* relative to the greatest */
#define ON_PANEL 1e-9      /* the distance of a break from a panel or from another break, over the panel's length */
#define JUMP 0.1           /* of a velocity between a leg's spots, relative to the greatest */
#define SPARE_POINTS 2

static const Strands *StrandsOf(const StressRule *rule)
{
  return &rule->cell.changes->variations->strands;
}

static const Edges *EdgesOf(const StressRule *rule)
{
  return &rule->cell.plan->cellMeshes[rule->cell.mesh].edges;
}

/* The edges of a spline miss its strand by up to the structure's precision. */
static double Slack(const StressRule *rule, double length)
{
  const Structure *structure = &rule->cell.plan->structure;

  return ON_PANEL * length + 2 * structure->precision + 2 * StructureSlack(structure, rule->cell.start);
}

static PetscErrorCode Locate(const StressRule *rule, const Arc *arc, double s, Spot *spot)
{
  const PetscScalar point = rule->cell.start + ArcPoint(arc, s);

  PetscFunctionBegin;
  *spot = StrandsLocate(StrandsOf(rule), rule->cell.view, point, ArcSlope(arc, s),
                        Slack(rule, Modulus(arc->end - arc->start)) / NEAR_SHARE, NULL);
  PetscCheck(spot->strand >= 0, PETSC_COMM_SELF, PETSC_ERR_PLIB, "the edge at (%g, %g) lies on no curve", creal(point),
             cimag(point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindLegs(const StressRule *rule, Corner *corner)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < corner->count; i++) {
    Sector *sector = &corner->sectors[i];
    const Arc *arc = &EdgesOf(rule)->edges[sector->end / 2].arc;
    const double end = sector->end % 2, near = ArcCrossing(arc, end, 1 - end, corner->place, corner->near);
    const PetscScalar out = ArcChord(arc, end, ArcCrossing(arc, end, 1 - end, corner->place, corner->radius) - end);
    Leg *leg = &corner->legs[i];

    PetscCall(Locate(rule, arc, near, &leg->spots[1]));
    leg->spots[0] = SpotNear(StrandsOf(rule), leg->spots[1], rule->cell.start + corner->place);
    for (PetscInt j = 0; j < 2; j++) leg->normals[j] = SpotNormal(StrandsOf(rule), leg->spots[j]);
    sector->direction += carg(out * cexp(-I * sector->direction));
  }
  for (PetscInt i = 0; i < corner->count; i++)
    corner->sectors[i].opening = corner->sectors[(i + 1) % corner->count].direction +
                                 (i + 1 == corner->count) * 2 * M_PI - corner->sectors[i].direction;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Three legs fix a vertex by themselves, but a sheet's end must stay on it. */
static PetscErrorCode FindTies(const StressRule *rule, Corner *corner)
{
  const Strands *strands = StrandsOf(rule);
  bool mayEnd = false;
  PetscInt kept = 0;

  PetscFunctionBegin;
  corner->changesLaw = corner->count == 2 && corner->sectors[0].law != corner->sectors[1].law;
  for (PetscInt i = 0; i < corner->count && corner->count > 2; i++) mayEnd |= corner->sectors[i].law != LAW_INTERFACE;
  if (!corner->changesLaw && !mayEnd) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(StrandsThrough(strands, rule->cell.view, rule->cell.start + corner->place,
                           Slack(rule, rule->cell.boundary->outline.width), &corner->ties));
  for (PetscInt i = 0; i < corner->ties.count; i++)
    if (corner->changesLaw || strands->all[corner->ties.at[i].strand].kind == STRAND_MARK)
      corner->ties.at[kept++] = corner->ties.at[i];
  corner->ties.count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsGradedToward(const StressRule *rule, PetscScalar vertex)
{
  for (PetscInt border = BORDER_FLOOR; border <= BORDER_FRONT; border++) {
    const Mesh *mesh = &rule->cell.boundary->outline.borders[border];

    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      if (panel->power > 1 && Modulus(panel->arc.start - vertex) < Modulus(panel->arc.end - vertex) / 2) return true;
  }
  return false;
}

static PetscErrorCode FindCorners(StressRule *rule)
{
  const Edges *edges = EdgesOf(rule);

  PetscFunctionBegin;
  VariationsCheckContacts(rule->cell.changes->variations, PhysicsOnRealAxis(rule->cell.physics), edges, rule->cell.view,
                          rule->cell.start, Slack(rule, rule->cell.boundary->outline.width) / NEAR_SHARE);
  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    if (!LeadsVertex(edges, end)) continue;
    Corner corner = {.place = EndPoint(edges, end), .view = rule->cell.view};

    corner.count = EdgesSectors(edges, end, corner.sectors);
    if (corner.count == 2 && corner.sectors[0].law == corner.sectors[1].law &&
        fabs(corner.sectors->opening - M_PI) < LEAST_CURVED_CORNER && !IsGradedToward(rule, corner.place))
      continue;
    corner.singular = WeightJumps(PhysicsOnRealAxis(rule->cell.physics), corner.count, corner.sectors);
    for (PetscInt i = 0; i < corner.count; i++) corner.singular |= corner.sectors[i].law != LAW_INTERFACE;
    corner.radius = edges->edges[end / 2].discs[end % 2];
    corner.near = NEAR_SHARE * corner.radius;
    if (!(corner.radius > 0)) continue;
    PetscCall(FindLegs(rule, &corner));
    Append(rule->corners, rule->cornerCount, corner);
    PetscCall(FindTies(rule, &rule->corners[rule->cornerCount - 1]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The legs come first, and then the ties. */
static Spot SpotOfCorner(const Corner *corner, const Strands *strands, Variation *variation, PetscInt i)
{
  const Motion *motion = &variation->motion;

  if (i >= corner->count) return corner->ties.at[i - corner->count];
  if (!motion->direction) return corner->legs[i].spots[0];
  const Spot outer = BirthsOfLayers(strands, corner->view, corner->legs[i].spots[1], variation, NULL),
             inner = SpotNear(strands, outer, SpotPoint(strands, corner->legs[i].spots[0]));

  if (Modulus(MotionAt(motion, strands, outer) - MotionAt(motion, strands, inner)) > JUMP * motion->speed)
    VariationFail(variation, "it parts edges that meet in one point, and so is one-sided");
  return inner;
}

/* By least squares: with the sums a of n^2 and b of (V . n) n over the legs and ties, count V + a conj(V) = 2b. */
PetscScalar CornerVelocity(const Corner *corner, const Strands *strands, Variation *variation)
{
  const Motion *motion = &variation->motion;
  const PetscInt count = corner->count + corner->ties.count;
  PetscScalar a = 0, b = 0;

  if (!corner->singular || (!motion->count && motion->periods[0] == 0 && motion->periods[1] == 0)) return 0;
  for (PetscInt i = 0; i < count; i++) {
    const Spot spot = SpotOfCorner(corner, strands, variation, i);
    const PetscScalar normal = SpotNormal(strands, spot);

    a += normal * normal;
    b += Dot(MotionAt(motion, strands, spot), normal) * normal;
  }
  const double determinant = Square(count) - Square(Modulus(a));
  const bool parallel = determinant < Square(count * PARALLEL);
  const PetscScalar velocity = parallel ? b / count : 2 * (count * b - a * conj(b)) / determinant;

  if (parallel && corner->changesLaw)
    VariationFail(variation, "a sheet or a wall ends on a tangent, where its end has no velocity");
  for (PetscInt i = 0; i < count && (parallel ? motion->direction : count > 2); i++) {
    const Spot spot = SpotOfCorner(corner, strands, variation, i);

    if (fabs(Dot(velocity - MotionAt(motion, strands, spot), SpotNormal(strands, spot))) >
        SAME_VELOCITY * (motion->speed + Modulus(velocity)))
      VariationFail(variation, "it parts edges that meet in one point, and so is one-sided");
  }
  return velocity;
}

/* The values of s that cut a panel of an edge into smooth pieces. */
static PetscErrorCode FindCuts(const StressRule *rule, const Arc *arc, RealList *cuts)
{
  const PetscScalar middle = (arc->start + arc->end) / 2;
  const double length = Modulus(arc->end - arc->start), slack = Slack(rule, length);
  const double joint = StrandsOf(rule)->joint - rule->cell.start;
  Owned(RealListDestroy) RealList points = {0};

  PetscFunctionBegin;
  /* An edge may run straight through a junction's joint, where it passes to the other side's strand. */
  if (fmin(creal(arc->start), creal(arc->end)) < joint - slack &&
      fmax(creal(arc->start), creal(arc->end)) > joint + slack)
    Append(cuts->values, cuts->count, ArcAtAbscissa(arc, joint));
  PetscCall(StrandsBreaksNear(StrandsOf(rule), rule->cell.view, rule->cell.start + middle,
                              -ArcLeastDistance(arc, middle), &points));
  for (PetscInt i = 0; i < PointCount(points); i++) {
    const PetscScalar point = PointAt(points, i) - rule->cell.start;
    const double s = ArcNearest(arc, point);

    if (Modulus(ArcPoint(arc, s) - point) < slack && fmin(s, 1 - s) * length > slack)
      Append(cuts->values, cuts->count, s);
  }
  for (const Corner *corner = rule->corners; corner < rule->corners + rule->cornerCount; corner++) {
    const bool starts = Modulus(arc->start - corner->place) < corner->radius;

    if (starts != (Modulus(arc->end - corner->place) < corner->radius))
      Append(cuts->values, cuts->count, ArcCrossing(arc, !starts, starts, corner->place, corner->radius));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static StressPoint PointOfPanel(const Panel *panel, double t, double weight)
{
  const double s = pow(t, panel->power);
  const Node node = PanelNode(panel, s, 1 - s, panel->power * s / t, weight);

  return (StressPoint){POINT_ON_PORT,
                       panel->region,
                       TargetPoint(node.target),
                       panel->sign * (panel->upright ? 1 : -I * Unit(ArcSlope(&panel->arc, s))),
                       weight * node.speed,
                       node.speed,
                       t,
                       .corner = -1,
                       .leg = -1,
                       .law = panel->law};
}

/* Places a point of an edge on its strand, and within a disc. */
static void PlaceOnEdge(const StressRule *rule, const Panel *panel, Spot spot, PetscInt number, StressPoint *point)
{
  const double s = pow(point->t, panel->power);

  point->kind = POINT_ON_EDGE;
  point->divergence = ArcIsStraight(&panel->arc) ? 0 : panel->sign * ArcCurvature(&panel->arc, s);
  point->spot = SpotNear(StrandsOf(rule), spot, rule->cell.start + CMPLX(point->place.x1, creal(point->place.x2)));
  point->corner = number;
  if (number < 0) return;
  const Corner *corner = &rule->corners[number];
  double best = -INFINITY;

  point->fromCorner = s <= 0.5 ? (panel->arc.start - corner->place) + ArcChord(&panel->arc, 0, s)
                               : (panel->arc.end - corner->place) + ArcChord(&panel->arc, 1, s - 1);
  for (PetscInt i = 0; i < corner->count && corner->singular && Modulus(point->fromCorner) < corner->near; i++) {
    const double cosine = Dot(point->fromCorner, cexp(I * corner->sectors[i].direction));

    if (cosine > best) point->leg = i;
    best = fmax(best, cosine);
  }
}

/* Adds a point at one end of a piece of a panel with a finite law, if that lies on a port or leaves the piece's disc.
 */
static PetscErrorCode AddEnd(StressRule *rule, const Panel *panel, PetscInt corner, double s, double sign)
{
  const PetscScalar place = ArcPoint(&panel->arc, s);
  const double slack = Slack(rule, Modulus(panel->arc.end - panel->arc.start)),
               width = rule->cell.boundary->outline.width;
  const bool onPort = fmin(fabs(creal(place)), fabs(creal(place) - width)) < slack;

  PetscFunctionBegin;
  if (!onPort &&
      (corner < 0 || fabs(Modulus(place - rule->corners[corner].place) - rule->corners[corner].radius) > slack))
    PetscFunctionReturn(PETSC_SUCCESS);
  StressPoint point = PointOfPanel(panel, fmax(pow(s, 1 / panel->power), DBL_MIN), 0);

  point.kind = POINT_AT_END;
  point.weight = 1;
  point.corner = onPort ? -1 : corner;
  point.onward = sign * Unit(ArcSlope(&panel->arc, s));
  Append(rule->points, rule->count, point);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Part of a panel that lies within one disc, or in none. */
typedef struct {
  const Panel *panel;
  bool onEdge;
  Spot spot;
  PetscInt corner;
} Span;

static PetscErrorCode AddPoint(StressRule *rule, const Span *span, double t, PetscScalar weight)
{
  StressPoint point = PointOfPanel(span->panel, t, 1);

  PetscFunctionBegin;
  point.weight *= weight;
  if (span->onEdge) PlaceOnEdge(rule, span->panel, span->spot, span->corner, &point);
  Append(rule->points, rule->count, point);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a Gauss rule in t, with more points than the polynomials need. */
static PetscErrorCode AddGaussPoints(StressRule *rule, const Span *span, double first, double width, double more)
{
  const double wanted = span->panel->order * sqrt(width) + more + span->onEdge * StrandsOf(rule)->terms / 2.0;
  const GaussRule *gauss = GaussGet(rule->cell.boundary->quadrature.gauss, (PetscInt)fmin(ceil(wanted), GAUSS_MAX));

  PetscFunctionBegin;
  for (PetscInt i = 0; i < gauss->size; i++)
    PetscCall(AddPoint(rule, span, first + width * gauss->nodes[i], width * gauss->weights[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define TAIL_SHARE 1e-14 /* of a tip's length, within which its densities are their powers alone */
#define TAIL_END 1e-3    /* the greatest t of that, so that the polynomials' errors do not count there either */
#define TIP_PHASE 12     /* the most radians of a power across one Gauss rule; empirical */

/* A tip's powers are smooth on intervals of t that shrink by thirds, or more slowly if they oscillate. A rule of their
 * own takes them to the corner. */
static PetscErrorCode AddTipPoints(StressRule *rule, const Span *span, double first, double last)
{
  const Panel *panel = span->panel;
  const double end = first > 0 ? first : fmin(last, fmin(TAIL_END, pow(TAIL_SHARE, 1 / panel->power)));
  const double step = fmin(log(3), TIP_PHASE / (panel->power * TipOscillation(panel) + DBL_MIN));
  double points[TAIL_POINTS];
  PetscScalar weights[TAIL_POINTS];

  PetscFunctionBegin;
  while (last > end) {
    const double next = fmax(end, last * exp(-step));

    PetscCall(AddGaussPoints(rule, span, next, last - next,
                             SPARE_POINTS + rule->cell.plan->resolution.nepers / (2 * acosh(2)) +
                                 panel->power * TipOscillation(panel) * step));
    last = next;
  }
  const PetscInt count = first > 0 ? 0 : TipTailRule(panel, end, points, weights);
  for (PetscInt i = 0; i < count; i++) PetscCall(AddPoint(rule, span, points[i], weights[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the points of a panel between two values of s. */
static PetscErrorCode AddPiece(StressRule *rule, const Panel *panel, bool onEdge, double from, double to)
{
  const double first = pow(from, 1 / panel->power), last = pow(to, 1 / panel->power);
  Span span = {panel, onEdge, .corner = -1};

  PetscFunctionBegin;
  if (onEdge) PetscCall(Locate(rule, &panel->arc, (from + to) / 2, &span.spot));
  const PetscScalar middle = ArcPoint(&panel->arc, (from + to) / 2);

  for (PetscInt i = 0; i < rule->cornerCount && onEdge; i++)
    if (Modulus(middle - rule->corners[i].place) < rule->corners[i].radius) span.corner = i;
  if (panel->exponentCount) PetscCall(AddTipPoints(rule, &span, first, last));
  else PetscCall(AddGaussPoints(rule, &span, first, last - first, SPARE_POINTS));
  for (PetscInt end = 0; end < 2 && LawIsFinite(rule->cell.physics, panel->law); end++)
    PetscCall(AddEnd(rule, panel, span.corner, end ? to : from, end ? 1 : -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddPanel(StressRule *rule, StressPanel own)
{
  const bool onEdge = own.border >= BORDER_FLOOR;
  Owned(RealListDestroy) RealList cuts = {0};

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) Append(cuts.values, cuts.count, end);
  if (onEdge) PetscCall(FindCuts(rule, &own.panel->arc, &cuts));
  PetscCall(PetscSortReal(cuts.count, cuts.values));
  for (PetscInt i = 1, done = 0; i < cuts.count; i++)
    if (cuts.values[i] - cuts.values[done] > DBL_EPSILON * cuts.values[i] / ON_PANEL || i == cuts.count - 1) {
      PetscCall(AddPiece(rule, own.panel, onEdge, cuts.values[done], cuts.values[i]));
      done = i;
    }
  own.count = rule->count - own.first;
  Append(rule->panels, rule->panelCount, own);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether any change has Z other than 0 at the corner, in this cell or in another period. */
static bool CornerMoves(const StressRule *rule, const Corner *corner)
{
  const Changes *changes = rule->cell.changes;

  for (const Change *change = changes->at; change < changes->at + changes->count; change++) {
    const Motion *motion = &change->variation->motion;

    if (change->turn != 0 || motion->periods[0] != 0 || motion->periods[1] != 0) return true;
    if (change < changes->at + changes->variations->count &&
        Modulus(CornerVelocity(corner, StrandsOf(rule), change->variation)) > motion->error * motion->speed)
      return true;
    for (PetscInt i = 0; i < corner->count; i++)
      if (corner->sectors[i].region != CONDUCTOR && change->media[corner->sectors[i].region].scaling != 0) return true;
  }
  return false;
}

/* The field is analytic in the angle, within ln(1/DISC_SHARE) of the real axis. */
static PetscErrorCode AddArcs(StressRule *rule, PetscInt number)
{
  const Corner *corner = &rule->corners[number];

  PetscFunctionBegin;
  for (const Sector *sector = corner->sectors; sector < corner->sectors + corner->count; sector++) {
    const double wanted =
        (rule->cell.plan->resolution.nepers + ARC_MARGIN) / (2 * asinh(-2 * log(DISC_SHARE) / sector->opening));
    const GaussRule *gauss =
        GaussGet(rule->cell.boundary->quadrature.gauss, (PetscInt)Clamp(ceil(wanted), SPARE_POINTS, GAUSS_MAX));

    for (PetscInt i = 0; i < gauss->size && sector->region != CONDUCTOR; i++) {
      const PetscScalar normal = cexp(I * (sector->direction + sector->opening * gauss->nodes[i])),
                        place = corner->place + corner->radius * normal;

      Append(rule->points, rule->count,
             ((StressPoint){POINT_ON_ARC,
                            sector->region,
                            {creal(place), cimag(place)},
                            normal,
                            corner->radius * sector->opening * gauss->weights[i],
                            .corner = number,
                            .leg = -1,
                            .fromCorner = corner->radius * normal}));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StressRuleCreate(StressCell cell, StressRule *rule)
{
  PetscFunctionBegin;
  *rule = (StressRule){.cell = cell};
  if (cell.borders & ALL_EDGES) PetscCall(FindCorners(rule));
  for (PetscInt border = 0; border < BORDER_NULL; border++) {
    const Mesh *mesh = &cell.boundary->outline.borders[border];

    for (PetscInt i = 0, row = 0; i < mesh->count && cell.borders >> border & 1;
         row += cell.physics->components * mesh->panels[i++].order)
      PetscCall(AddPanel(rule, (StressPanel){&mesh->panels[i], border, row, rule->count, 0}));
  }
  rule->firstOnArc = rule->count;
  for (PetscInt i = 0; i < rule->cornerCount; i++)
    if (CornerMoves(rule, &rule->corners[i])) PetscCall(AddArcs(rule, i));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StressRuleDestroy(StressRule *rule)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(rule->points));
  PetscCall(PetscFree(rule->panels));
  for (PetscInt i = 0; i < rule->cornerCount; i++) SpotsDestroy(&rule->corners[i].ties);
  rule->cornerCount = 0;
  PetscCall(PetscFree(rule->corners));
  PetscFunctionReturn(PETSC_SUCCESS);
}
