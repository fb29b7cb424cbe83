/* Automatic Gauss panels: each as long as the highest order allows, with no more nodes than it needs. */
#include "mesher.h"
#include "hard_corner.h"

/* The limits on a panel's nodes, and the thresholds below, are empirical. */
#define LOWEST_ORDER 4
#define HIGHEST_ORDER 36
#define HIGHEST_LONG_ORDER 56 /* in the PML and on long edges, where it takes fewer nodes for each wavelength */
#define LONG_EDGE 24          /* k times the length from which an edge is long */
#define WORTH_GRADING 14      /* the order above which a joint gets a graded panel */
#define LOOSE_GRADING 11      /* the same in a loose mesh, whose graded panels are cheap */
#define SHORTEST 1e-13        /* of a panel, as a share of its arc */
#define NEARBY 30             /* arc lengths: a singular point beyond is covered by the least order, see WithOrder() */

/* The range of a graded panel's power. Below it grading gains nothing, and above it the nodes come too close.
   Empirical. */
#define LEAST_GRADING 1.2
#define MOST_GRADING 6.5
#define MOST_GRADED_EXPONENT 4.5 /* between media, the power may rise until power times exponent is this */
#define STEEPEST_GRADING 16      /* but no higher than this */

/* One edge being meshed. */
typedef struct {
  const Discretisation *how;
  Accuracy accuracy;
  const Edge *edge;
  const Joint *joints[2]; /* at its ends, or NULL */
  HardCorner corners[2];
  Singularities near;
  const PMLZone *pml;
  PetscInt highest;
} ArcMeshing;

/* Rounds the order up; highest + 1 marks a panel that is too long. The least order resolves a singular point NEARBY
   lengths away, whose Bernstein radius is about 4 NEARBY. */
static Panel WithOrder(const ArcMeshing *task, Panel panel, double order)
{
  const double lowest = fmax(LOWEST_ORDER, task->accuracy.nepers / log(4 * NEARBY));

  panel.order = (PetscInt)ceil(Clamp(order, lowest, task->highest + 1));
  return panel;
}

/* The ungraded panel between two parameters, which may descend. */
static Panel UngradedPanel(const ArcMeshing *task, double from, double to)
{
  const Accuracy accuracy = task->accuracy;
  const Panel panel = {.arc = ArcPart(&task->edge->arc, fmin(from, to), fmax(from, to)), .sign = 1, .power = 1};

  if (task->pml) {
    const PMLZone *pml = task->pml;
    const double H = pml->stretch.H, relevance = pml->relevance(pml->context, from);

    return WithOrder(task, panel,
                     OrderInPML(accuracy, pml->k, pml->gap, relevance, panel.arc.start - H, panel.arc.end - H));
  }
  double order = OrderOfPanel(accuracy, &task->near, task->edge, &panel.arc, 1);
  for (PetscInt end = 0; end < 2; end++)
    if (task->joints[end] && (from == end || to == end))
      order = fmax(order, OrderOfJoint(accuracy, task->joints[end], Modulus(panel.arc.end - panel.arc.start), 1));
  for (PetscInt end = 0; end < 2; end++)
    if (task->corners[end].carried)
      order = fmax(order, OrderBesideTip(accuracy, &task->corners[end], fabs(from - end), fabs(to - end)));
  return WithOrder(task, panel, order);
}

#define LARGEST_EXPONENT 1000   /* caps pi over the angle, which is infinite at a cusp */
#define WHOLE_POWER_SLACK 1e-12 /* a power this near to a whole number is rounded to it */

/* The panel of least order from an end of the arc, among the ungraded one and those graded by t^q. A power q with q nu
   whole makes a conducting corner's leading terms polynomials. Between media, a whole q keeps the regular terms so. */
static Panel GradedPanel(const ArcMeshing *task, double from, double to)
{
  const Joint *joint = task->joints[from == 1];
  const double nu = joint->penetrable ? 1 : fmin(joint->exponent, LARGEST_EXPONENT);
  const double most =
      joint->penetrable ? Clamp(MOST_GRADED_EXPONENT / joint->exponent, MOST_GRADING, STEEPEST_GRADING) : MOST_GRADING;
  Panel best = UngradedPanel(task, from, to),
        panel = {.arc = ArcPart(&task->edge->arc, from, to), .sign = from == 1 ? -1 : 1};
  const double length = Modulus(panel.arc.end - panel.arc.start);

  for (PetscInt whole = (PetscInt)ceil(LEAST_GRADING * nu); whole <= most * nu; whole += (PetscInt)ceil(nu / 2)) {
    panel.power = fabs(remainder(whole / nu, 1)) < WHOLE_POWER_SLACK ? rint(whole / nu) : whole / nu;
    const double singular = OrderOfJoint(task->accuracy, joint, length, panel.power);
    if (singular >= best.order - 1) continue;
    const double regular = OrderOfPanel(task->accuracy, &task->near, task->edge, &panel.arc, panel.power);
    panel = WithOrder(task, panel, fmax(singular, regular));
    if (panel.order < best.order) best = panel;
    if (regular >= singular) break;
  }
  return best;
}

#define TIP_MARGIN 3        /* more nepers, since an error at a hard corner does not fade on its way out; empirical */
#define LEAST_TIP_GRADING 3 /* the range of a tip's power; empirical */
#define MOST_TIP_GRADING 8
#define LEAST_COMPRESSED 0.05 /* the Re nu below which a corner magnifies compression's error too much; empirical */

/* The distance from the vertex at this end of the edge to the nearest other singular point. */
static double Clearance(const ArcMeshing *task, PetscScalar vertex)
{
  double clearance = Modulus(task->edge->arc.end - task->edge->arc.start);

  for (const Singularity *point = task->near.points; point < task->near.points + task->near.count; point++)
    if (SingularityDistance(point, vertex) > SHORTEST * Modulus(vertex))
      clearance = fmin(clearance, SingularityDistance(point, vertex));
  return clearance;
}

/* The tip of least order from an end of the arc. Each power that it holds takes a node. */
static Panel TipPanel(const ArcMeshing *task, double from, double to)
{
  const HardCorner *corner = &task->corners[from == 1];
  Panel panel = {
      .arc = ArcPart(&task->edge->arc, from, to), .sign = from == 1 ? -1 : 1, .exponentCount = corner->carried};
  const double length = Modulus(panel.arc.end - panel.arc.start), clearance = Clearance(task, panel.arc.start);
  Accuracy accuracy = task->accuracy;
  double least = INFINITY;

  panel.keptWhole = creal(corner->exponents.values[0]) < LEAST_COMPRESSED;
  accuracy.nepers += TIP_MARGIN;
  for (PetscInt power = LEAST_TIP_GRADING; power <= MOST_TIP_GRADING; power++) {
    const double singular = OrderOfTip(accuracy, corner, task->joints[from == 1], clearance, length, power);

    if (singular >= least) continue;
    const double regular = OrderOfPanel(accuracy, &task->near, task->edge, &panel.arc, power);
    if (regular >= least) break;
    least = fmax(singular, regular);
    panel.power = power;
  }
  return WithOrder(task, panel, fmax(least, LOWEST_ORDER) + corner->carried);
}

#define LENGTH_BISECTIONS 3 /* after halving, these find the longest panel to an eighth of its length */

/* The longest panel from `from` toward `to` that is within the highest order; `to` becomes its end. */
static Panel LongestPanel(const ArcMeshing *task, Panel (*make)(const ArcMeshing *, double, double), double from,
                          double *to)
{
  double step = *to - from, failed = step;
  Panel panel = make(task, from, *to);

  if (panel.order <= task->highest) return panel;
  while (panel.order > task->highest && fabs(step) > SHORTEST) {
    failed = step;
    step /= 2;
    panel = make(task, from, from + step);
  }
  for (PetscInt refinement = 0; refinement < LENGTH_BISECTIONS; refinement++) {
    const double trial = (step + failed) / 2;
    const Panel longer = make(task, from, from + trial);

    if (longer.order <= task->highest) {
      panel = longer;
      step = trial;
    } else failed = trial;
  }
  *to = from + step;
  return panel;
}

static PetscErrorCode AppendPanel(const ArcMeshing *task, Panel panel, Mesh *mesh, PetscInt *unknowns)
{
  panel.order += task->how->extraNodes;
  panel.region = task->edge->left;
  panel.law = task->edge->law;
  panel.beyond = task->edge->right;
  *unknowns += panel.order;
  return MeshAppend(mesh, panel);
}

static PetscErrorCode MeshArc(const ArcMeshing *task, Mesh *mesh, PetscInt *unknowns)
{
  const Panel whole = UngradedPanel(task, 0, 1);
  const PetscInt first = mesh->count;
  double from = 0, to = 1, reach[2] = {0.5, 0.5};
  bool graded[2];
  Panel ends[2];

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    graded[end] = task->joints[end] &&
                  OrderOfJoint(task->accuracy, task->joints[end], Modulus(task->edge->arc.end - task->edge->arc.start),
                               1) > (task->accuracy.loose ? LOOSE_GRADING : WORTH_GRADING);
    graded[end] |= task->corners[end].carried > 0;
    if (graded[end])
      ends[end] = LongestPanel(task, task->corners[end].carried ? TipPanel : GradedPanel, end, &reach[end]);
  }
  if (whole.order <= (task->accuracy.loose ? LOOSE_GRADING : task->highest)) graded[0] = graded[1] = false;
  if (graded[0]) {
    PetscCall(AppendPanel(task, ends[0], mesh, unknowns));
    from = reach[0];
  }
  if (graded[1]) to = reach[1];
  while (from < to && *unknowns <= task->how->mostUnknowns) {
    double next = to;
    const Panel panel = LongestPanel(task, UngradedPanel, from, &next);

    PetscCall(AppendPanel(task, panel, mesh, unknowns));
    from = next;
  }
  if (graded[1]) PetscCall(AppendPanel(task, ends[1], mesh, unknowns));
  if (mesh->count == first) PetscFunctionReturn(PETSC_SUCCESS);
  mesh->panels[first].atVertex[0] = task->joints[0];
  mesh->panels[mesh->count - 1].atVertex[!graded[1]] = task->joints[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The wavenumber of the wave that shows only near the edge's singular points: an opaque medium's, or one that its law
   binds; or 0. For several, it has the greatest modulus and the least imaginary part, so that it varies as fast and
   reaches as far as any. */
static PetscScalar Skin(const Physics *design, const Edge *edge)
{
  const Medium left = RegionMedium(design, edge->left), right = RegionMedium(design, edge->right);
  const PetscScalar bound = BoundWavenumber(design, edge->law, left, right);
  const PetscScalar waves[] = {IsOpaque(left) ? left.k : 0, IsOpaque(right) ? right.k : 0,
                               BoundWaveIsLocal(bound, left, right) ? bound : 0};
  double fastest = 0, decay = INFINITY;

  for (PetscInt i = 0; i < LENGTH(waves); i++) {
    fastest = fmax(fastest, Modulus(waves[i]));
    if (waves[i] != 0) decay = fmin(decay, fabs(cimag(waves[i])));
  }
  return fastest == 0 ? 0 : CMPLX(sqrt(fmax(0, fastest * fastest - decay * decay)), decay);
}

PetscErrorCode PanelMeshEdges(const Discretisation *how, const Physics *design, const Singularities *near,
                              const Edges *edges, Mesh *mesh)
{
  ArcMeshing task = {.how = how, .accuracy = how->accuracy};
  PetscInt unknowns = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(near->count, &task.near.points));
  for (PetscInt i = 0; i < edges->count && unknowns <= how->mostUnknowns; i++) {
    const Arc *arc = &edges->edges[i].arc;
    const double reach = NEARBY * 2 * (Modulus(arc->series[1]) + ArcBulge(arc, 1));
    Joint joints[2];
    Sector sectors[MOST_SECTORS];

    task.edge = &edges->edges[i];
    task.accuracy.skin = Skin(design, task.edge);
    task.highest = how->accuracy.k * Modulus(arc->end - arc->start) > LONG_EDGE ? HIGHEST_LONG_ORDER : HIGHEST_ORDER;
    task.near.count = 0;
    for (PetscInt j = 0; j < near->count; j++)
      if (fabs(creal(near->points[j].position - arc->start)) < reach &&
          SingularityDistance(&near->points[j], arc->start) < reach)
        task.near.points[task.near.count++] = near->points[j];
    for (PetscInt end = 0; end < 2; end++) {
      const bool inner = task.edge->next[end] != 2 * i + end;

      if (inner) joints[end] = JointAt(design, edges, 2 * i + end);
      task.joints[end] = inner ? &joints[end] : NULL;
      task.corners[end].carried = 0;
      if (inner && joints[end].penetrable)
        HardCornerSet(design, EdgesSectors(edges, 2 * i + end, sectors), sectors, &task.corners[end]);
    }
    if (task.corners[0].carried || task.corners[1].carried)
      task.highest = HIGHEST_ORDER; /* so that ExtendedSize() fits a rule */
    PetscCall(MeshArc(&task, mesh, &unknowns));
  }
  PetscCall(PetscFree(task.near.points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only the complex end point matters, so the panels lie on the straight path to it. */
PetscErrorCode PanelMeshPML(const Discretisation *how, const PMLZone *pml, Mesh *mesh)
{
  const Edge path = {.arc = ArcLine(pml->stretch.H, pml->stretch.H + StretchThickness(pml->stretch))};
  const ArcMeshing task = {
      .how = how, .accuracy = how->accuracy, .edge = &path, .pml = pml, .highest = HIGHEST_LONG_ORDER};
  PetscInt unknowns = 0;

  return MeshArc(&task, mesh, &unknowns);
}
