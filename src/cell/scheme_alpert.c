/* The paper's scheme: the trapezoidal rule on a graded mesh round the whole boundary, with Alpert's correction for
   the logarithm and trigonometric interpolation to its extra points.

   Each smooth segment has `points` nodes, at the midpoints t = (j + 1/2)/points, so that none lies on a corner. In the
   outline, a segment is a run of arcs of which the first carries the order. */
#include "boundary.h"
#include "numerics/alpert_rule.h"

#define STENCIL 20 /* nodes from which a Gauss node takes its density */
#define GROUP 8    /* nodes to a Gauss panel */
#define GAUSS_ORDER 16

typedef struct {
  const Panel *arcs;
  PetscInt count, side, first; /* `first` is its first node */
  double span;
  bool backward; /* whether the way round the cell runs against its numbering */
} Segment;

/* The segments in order round the cell, with the interior on the left. */
typedef struct {
  const Boundary *boundary;
  PetscInt count, points;
  Segment *segments;
} Loop;

static PetscErrorCode MeshCurve(const Discretisation *how, const Singularities *near, const Curve *curve, Mesh *mesh)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < curve->count; i++) {
    const Arc *arc = &curve->arcs[i];
    bool smooth = false;

    if (i) {
      const Joint joint = JointBetween(arc - 1, arc);
      const double rate = Modulus(ArcSlope(arc, 0)) / arc->span / (Modulus(ArcSlope(arc - 1, 1)) / arc[-1].span);

      smooth =
          fabs(joint.exponent - 1) + fabs(rate - 1) < 1e-9 && joint.jumps[0] * fmin(arc->span, arc[-1].span) < 1e-6;
    }
    PetscCall(MeshAppend(mesh, (Panel){.arc = *arc, .sign = 1, .power = 1, .order = smooth ? 0 : how->points}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshLayer(const Discretisation *how, const Layer *layer, Mesh *mesh)
{
  Curve path;

  PetscFunctionBegin;
  PetscCall(StretchDraw(layer->stretch, &path));
  for (PetscInt i = 0; i < path.count; i++)
    PetscCall(MeshAppend(mesh, (Panel){.arc = path.arcs[i], .sign = 1, .power = 1, .order = i ? 0 : how->points}));
  PetscCall(CurveDestroy(&path));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LoopCreate(const Boundary *boundary, Loop *loop)
{
  static const PetscInt way[SIDE_COUNT] = {SIDE_FLOOR, SIDE_RIGHT, SIDE_LID, SIDE_LEFT};
  const PetscInt points = boundary->how.points;

  PetscFunctionBegin;
  *loop = (Loop){.boundary = boundary, .points = points};
  PetscCall(PetscCalloc1(boundary->size / points, &loop->segments));
  for (PetscInt turn = 0; turn < SIDE_COUNT; turn++) {
    const PetscInt side = way[turn], count = SideSize(boundary, side) / points;
    const Mesh *mesh = &boundary->outline.sides[side];

    for (PetscInt i = 0, number = -1; i < mesh->count; i++) {
      number += mesh->panels[i].order > 0;
      Segment *segment = &loop->segments[loop->count + (turn < 2 ? number : count - 1 - number)];
      if (!segment->count)
        *segment = (Segment){&mesh->panels[i], 0, side, boundary->first[side] + number * points, 0, turn >= 2};
      segment->count++;
      segment->span += mesh->panels[i].arc.span;
    }
    loop->count += count;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The point at `place` node spacings from the segment's start, and its outward normal times its speed. It is measured
   from the nearer end, since graded nodes come closer to a corner than absolute coordinates can tell. */
static Node SegmentNode(const Loop *loop, const Segment *segment, double place, PetscScalar *n1, double *n2)
{
  const bool fromEnd = 2 * place > loop->points;
  const PetscInt step = fromEnd ? -1 : 1;
  const Panel *panel = &segment->arcs[fromEnd ? segment->count - 1 : 0];
  double rate;
  double distance = segment->span * Sigmoid((fromEnd ? loop->points - place : place) / loop->points,
                                            loop->boundary->how.grading, &rate);

  for (PetscInt passed = 1; passed < segment->count && distance > panel->arc.span; passed++, panel += step)
    distance -= panel->arc.span;
  const double share = distance / panel->arc.span, s = fromEnd ? 1 - share : share;
  rate *= segment->span / panel->arc.span;
  PanelNormal(panel, rate * ArcSlope(&panel->arc, s), n1, n2);
  return PanelNode(panel, s, fromEnd ? share : 1 - share, rate, 1.0 / loop->points);
}

/* Positions count node spacings round the loop; node j of the loop stands at j + 1/2. */
static Node LoopNode(const Loop *loop, double position, PetscScalar *n1, double *n2)
{
  const PetscInt number = (PetscInt)floor(position / loop->points);
  const Segment *segment = &loop->segments[(number + loop->count) % loop->count];
  const double place = position - (double)number * loop->points;

  return SegmentNode(loop, segment, segment->backward ? loop->points - place : place, n1, n2);
}

static PetscInt LoopIndex(const Loop *loop, PetscInt j)
{
  const PetscInt wrapped = (j + loop->boundary->size) % loop->boundary->size, place = wrapped % loop->points;
  const Segment *segment = &loop->segments[wrapped / loop->points];

  return segment->first + (segment->backward ? loop->points - 1 - place : place);
}

static PetscInt GroupCount(const Loop *loop)
{
  return (loop->points + GROUP - 1) / GROUP;
}

/* A Gauss panel whose parameter is the segment's t, between two places. */
static Panel GaussPanel(const Loop *loop, const Segment *segment, double from, double to)
{
  Panel panel = segment->arcs[0];
  PetscScalar values[ARC_TERMS], n1;
  double n2, size = 0;
  const Target start = SegmentNode(loop, segment, from, &n1, &n2).target,
               end = SegmentNode(loop, segment, to, &n1, &n2).target;
  const Point origin = 2 * to > loop->points ? end.anchor : start.anchor;

  for (PetscInt j = 0; j < ARC_TERMS; j++) {
    const Point offset =
        TargetFrom(SegmentNode(loop, segment, from + (to - from) * ArcSamplePlace(j), &n1, &n2).target, origin);

    values[j] = panel.upright ? offset.x2 : CMPLX(offset.x1, creal(offset.x2));
    size = fmax(size, Modulus(values[j]));
  }
  panel.arc = ArcThrough(values, 8 * DBL_EPSILON * size);
  panel.order = GAUSS_ORDER;
  for (PetscInt which = 0; which < 2; which++) {
    const Point point = PointDifference(TargetPoint(which ? end : start), panel.base);

    *(which ? &panel.arc.end : &panel.arc.start) = panel.upright ? point.x2 : CMPLX(point.x1, creal(point.x2));
  }
  return panel;
}

/* The loop's segment that starts at a node. */
static PetscInt SegmentNumber(const Loop *loop, PetscInt first)
{
  PetscInt number = 0;

  while (loop->segments[number].first != first) number++;
  return number;
}

static PetscErrorCode Prepare(Boundary *boundary)
{
  PetscScalar n1;
  double n2;
  Loop loop;

  PetscFunctionBegin;
  PetscCall(LoopCreate(boundary, &loop));
  const double width = (double)loop.points / GroupCount(&loop);
  for (PetscInt first = 0; first < boundary->size; first += loop.points) {
    const Segment *segment = &loop.segments[SegmentNumber(&loop, first)];

    for (PetscInt j = 0; j < loop.points; j++)
      boundary->nodes[first + j] = SegmentNode(&loop, segment, j + 0.5, &n1, &n2);
    for (PetscInt group = 1; group <= GroupCount(&loop); group++)
      PetscCall(MeshAppend(
          &boundary->gauss.sides[segment->side],
          GaussPanel(&loop, segment, (group - 1) * width, group == GroupCount(&loop) ? loop.points : group * width)));
  }
  PetscCall(PetscFree(loop.segments));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* row = factor times the density at a position, by Lagrange interpolation from the nodes around it. */
static void Interpolate(const Loop *loop, double position, double factor, Block density, Block row)
{
  const PetscInt first = (PetscInt)floor(position - 0.5) - STENCIL / 2 + 1;

  for (PetscInt j = 0; j < STENCIL; j++) {
    double weight = factor;

    for (PetscInt l = 0; l < STENCIL; l++)
      if (l != j) weight *= (position - 0.5 - (first + l)) / (j - l);
    BlockAdd(weight, BlockRows(density, LoopIndex(loop, first + j), 1), row);
  }
}

static PetscErrorCode Resample(const Boundary *boundary, Block density, bool isFlux, Block resampled)
{
  const GaussRule *rule = GaussGet(boundary->quadrature.gauss, GAUSS_ORDER);
  PetscInt row = 0;
  Loop loop;

  PetscFunctionBegin;
  PetscCall(LoopCreate(boundary, &loop));
  const PetscInt groups = GroupCount(&loop);
  for (PetscInt first = 0; first < boundary->size; first += loop.points) {
    const PetscInt number = SegmentNumber(&loop, first);

    for (PetscInt i = 0; i < groups * GAUSS_ORDER; i++) {
      const PetscInt group = i / GAUSS_ORDER;
      const double t = (group + rule->nodes[i % GAUSS_ORDER]) / groups;

      Interpolate(&loop, loop.points * (number + (loop.segments[number].backward ? 1 - t : t)),
                  isFlux ? 1.0 / groups : 1, density, BlockRows(resampled, row++, 1));
    }
  }
  PetscCall(PetscFree(loop.segments));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One row of the matrices, in the loop's order. */
typedef struct {
  const Loop *loop;
  const AlpertRule *rule;
  double *cardinals; /* for each extra point, the trigonometric interpolant's weight on the node so many places on */
  PetscScalar *n1, *single, *dipole, laplace;
  double *n2;
} Row;

/* The Laplace kernel (x - y).n / (2 pi rho^2) of an entry that the batch has not yet evaluated. */
static PetscScalar LaplaceKernel(const Batch *batch, PetscInt i)
{
  const PetscScalar dx2 = SplitAt(&batch->dx2, i);

  return SplitAt(&batch->dipole, i) / (2 * M_PI * (Square(batch->dx1[i]) + dx2 * dx2));
}

static Point Separation(Target x, Target y)
{
  return PointDifference(TargetFrom(x, y.anchor), y.offset);
}

static void AddTrapezoid(Row *row, PetscInt own, Target target)
{
  const Boundary *boundary = row->loop->boundary;
  const PetscInt last = boundary->size - row->rule->gap;
  Batch batch;

  for (PetscInt first = row->rule->gap; first <= last; first += BATCH_SIZE) {
    const PetscInt count = PetscMin(BATCH_SIZE, last + 1 - first);

    for (PetscInt i = 0; i < count; i++) {
      const PetscInt j = LoopIndex(row->loop, own + first + i);

      BatchSet(&batch, i, Separation(target, boundary->targets[j]), row->n1[j], row->n2[j]);
      row->laplace += LaplaceKernel(&batch, i);
    }
    BatchEvaluate(boundary->quadrature.k, count, false, &batch);
    for (PetscInt i = 0; i < count; i++) {
      row->single[first + i] += SplitAt(&batch.single, i);
      row->dipole[first + i] += SplitAt(&batch.dipole, i);
    }
  }
}

static double ExtraPoint(const AlpertRule *rule, PetscInt i)
{
  return i % 2 ? rule->nodes[i / 2] : -rule->nodes[i / 2];
}

/* Falls evenly round the loop, and jumps up by 1 at position 0. */
static double Sawtooth(double position, PetscInt size)
{
  return floor(position / size) - position / size;
}

/* Under a plane wave the unknown u jumps where a wall enters the PML, which a trigonometric interpolant cannot follow.
   So that jump, read off the two nodes beside it, is carried by a sawtooth. It is zero for a source. */
static void CarryJumps(Row *row, PetscInt own, const Batch *batch)
{
  const Loop *loop = row->loop;
  const PetscInt size = loop->boundary->size;
  PetscScalar missed[2] = {0, 0};
  PetscInt places[2], count = 0;

  for (PetscInt number = 1; number < loop->count; number++) {
    if (loop->segments[number].side > SIDE_RIGHT || loop->segments[number - 1].side != loop->segments[number].side)
      continue;
    places[count] = (number * loop->points - own + size) % size;
    for (PetscInt i = 0; i < 2 * row->rule->size; i++)
      missed[count] += row->rule->weights[i / 2] * SplitAt(&batch->dipole, i) *
                       Sawtooth(0.5 + ExtraPoint(row->rule, i) - places[count], size);
    for (PetscInt j = 0; j < size; j++) missed[count] -= row->dipole[j] * Sawtooth(0.5 + j - places[count], size);
    count++;
  }
  for (PetscInt i = 0; i < count; i++) {
    row->dipole[places[i]] += missed[i];
    row->dipole[(places[i] + size - 1) % size] -= missed[i];
  }
}

static void AddCorrection(Row *row, PetscInt own, Target target)
{
  const PetscInt size = row->loop->boundary->size, count = 2 * row->rule->size;
  Batch batch;

  for (PetscInt i = 0; i < count; i++) {
    PetscScalar n1;
    double n2;
    const Node node = LoopNode(row->loop, own + 0.5 + ExtraPoint(row->rule, i), &n1, &n2);

    BatchSet(&batch, i, Separation(target, node.target), n1, n2);
    row->laplace += row->rule->weights[i / 2] * LaplaceKernel(&batch, i);
  }
  BatchEvaluate(row->loop->boundary->quadrature.k, count, false, &batch);
  for (PetscInt i = 0; i < count; i++) {
    const PetscScalar single = row->rule->weights[i / 2] * SplitAt(&batch.single, i);
    const PetscScalar dipole = row->rule->weights[i / 2] * SplitAt(&batch.dipole, i);

    for (PetscInt j = 0; j < size; j++) {
      row->single[j] += single * row->cardinals[i * size + j];
      row->dipole[j] += dipole * row->cardinals[i * size + j];
    }
  }
  CarryJumps(row, own, &batch);
}

/* The jump term is -D0[1], the Laplace dipole layer of a constant, by the same rule. It cancels the rule's error
   near corners. */
static void AssembleRow(Row *row, PetscInt own, const Operators *operators)
{
  const Boundary *boundary = row->loop->boundary;
  const PetscInt i = LoopIndex(row->loop, own);
  const double spacing = 1.0 / row->loop->points;

  if (i < operators->firstRow || i >= operators->firstRow + operators->rowCount) return;
  row->laplace = 0;
  for (PetscInt j = 0; j < boundary->size; j++) row->single[j] = row->dipole[j] = 0;
  AddCorrection(row, own, boundary->targets[i]);
  AddTrapezoid(row, own, boundary->targets[i]);
  row->dipole[0] -= row->laplace;
  for (PetscInt ahead = 0; ahead < boundary->size; ahead++) {
    const PetscInt side = row->loop->segments[(own + ahead) % boundary->size / row->loop->points].side;
    const PetscInt j = LoopIndex(row->loop, own + ahead) - boundary->first[side];

    if (operators->single[side].values)
      At(operators->single[side], i - operators->firstRow, j) = spacing * row->single[ahead];
    if (operators->dipole[side].values)
      At(operators->dipole[side], i - operators->firstRow, j) = spacing * row->dipole[ahead];
  }
}

static PetscErrorCode Assemble(const Boundary *boundary, const Operators *operators)
{
  const PetscInt size = boundary->size;
  Loop loop;
  Row row = {.loop = &loop, .rule = AlpertRuleOfOrder(boundary->how.alpertOrder)};

  PetscFunctionBegin;
  PetscCall(LoopCreate(boundary, &loop));
  PetscCall(PetscMalloc5(2 * row.rule->size * size, &row.cardinals, size, &row.n1, size, &row.n2, size, &row.single,
                         size, &row.dipole));
  for (PetscInt j = 0; j < size; j++) {
    const PetscInt index = LoopIndex(&loop, j), nearest = 2 * j > size ? j - size : j;

    (void)LoopNode(&loop, j + 0.5, &row.n1[index], &row.n2[index]);
    for (PetscInt i = 0; i < 2 * row.rule->size; i++) {
      const double x = ExtraPoint(row.rule, i), angle = M_PI * (x - nearest) / size;
      const double wave = sin(M_PI * (x - rint(x))) * (((PetscInt)rint(x) - nearest) % 2 ? -1 : 1);

      row.cardinals[i * size + j] = wave / (size * (size % 2 ? sin(angle) : tan(angle)));
    }
  }
  for (PetscInt own = 0; own < size; own++) AssembleRow(&row, own, operators);
  PetscCall(PetscFree5(row.cardinals, row.n1, row.n2, row.single, row.dipole));
  PetscCall(PetscFree(loop.segments));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Scheme SchemeAlpert = {"alpert", true, MeshCurve, MeshLayer, Prepare, Assemble, Resample};
