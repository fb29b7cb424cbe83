/* Divides the panels that the cuts cross, and meshes each cut from one crossing to the next. The true field is smooth
   where a cut meets an edge, so those corners need no grading. */
#include "cuts.h"

/* These are empirical. */
#define SAMPLES 8         /* intervals of a panel, at whose ends its slope is tested */
#define LEAST_SINE 0.15   /* of the angle between a cut and a panel that it crosses */
#define CLEARANCE 0.005   /* of a panel's length: the least distance of a cut from its ends */
#define GRADED_SHARE 0.25 /* of a graded panel, from its corner, that no cut may cross. None crosses a tip */
#define SPARE_NODES                                                                                                    \
  0.16 /* for each neper, on a piece of a panel, beyond its order times the square root of its share */

#define BISECTIONS 56 /* enough to reach rounding */

static double Across(Point point, bool upright)
{
  return upright ? point.x1 : creal(point.x2);
}

static double AcrossAt(const Panel *panel, bool upright, double s)
{
  return Across(PanelPoint(panel, s == 0   ? panel->arc.start
                                  : s == 1 ? panel->arc.end
                                           : ArcPoint(&panel->arc, s)),
                upright);
}

static bool Crosses(const Panel *panel, bool upright, double place)
{
  return (AcrossAt(panel, upright, 0) <= place) != (AcrossAt(panel, upright, 1) <= place);
}

static double CrossingParameter(const Panel *panel, bool upright, double place)
{
  const bool startsBefore = AcrossAt(panel, upright, 0) <= place;
  double low = 0, high = 1;

  if (AcrossAt(panel, upright, 0) == place) return 0;
  for (PetscInt i = 0; i < BISECTIONS; i++)
    *((AcrossAt(panel, upright, (low + high) / 2) <= place) == startsBefore ? &low : &high) = (low + high) / 2;
  return (low + high) / 2;
}

static bool AllowsCut(const Panel *panel, bool upright, double place)
{
  const double start = AcrossAt(panel, upright, 0), end = AcrossAt(panel, upright, 1),
               clearance = CLEARANCE * Modulus(panel->arc.end - panel->arc.start),
               bulge = ArcIsStraight(&panel->arc) ? 0 : 2 * ArcBulge(&panel->arc, 1);

  if (place < fmin(start, end) - clearance - bulge || place > fmax(start, end) + clearance + bulge) return true;
  if (fmin(fabs(start - place), fabs(end - place)) < clearance) return false;
  for (PetscInt i = 0; i <= SAMPLES; i++) {
    const PetscScalar slope = ArcSlope(&panel->arc, (double)i / SAMPLES);

    if (copysign(1, end - start) * Across(PanelVector(panel, slope), upright) < LEAST_SINE * Modulus(slope))
      return false;
  }
  return panel->power == 1 || !Crosses(panel, upright, place) ||
         (!panel->exponentCount && CrossingParameter(panel, upright, place) > GRADED_SHARE);
}

static bool IsLevelPort(PetscInt border)
{
  return border == BORDER_LID || border == BORDER_BASE;
}

bool CutIsClean(const Outline *outline, bool upright, double place)
{
  bool meets = false;

  for (PetscInt border = 0; border < BORDER_BACK; border++)
    for (PetscInt i = 0; i < outline->borders[border].count && !(upright && IsLevelPort(border)); i++) {
      if (!AllowsCut(&outline->borders[border].panels[i], upright, place)) return false;
      meets |= Crosses(&outline->borders[border].panels[i], upright, place);
    }
  return meets;
}

/* Where a cut meets the boundary of a region. */
typedef struct {
  double along; /* first, to sort by */
  PetscInt region;
  bool enters;
} Meeting;

typedef struct {
  PetscInt count;
  Meeting *at;
} Meetings;

static void MeetingsDestroy(Meetings *meetings)
{
  FreeArray(&meetings->at);
}

static PetscErrorCode FindMeetings(const Outline *outline, bool upright, double place, Meetings *meetings)
{
  PetscScalar n1;
  double n2;

  PetscFunctionBegin;
  for (const Mesh *mesh = outline->borders; mesh < outline->borders + BORDER_NULL; mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      if (!Crosses(panel, upright, place)) continue;
      const double s = CrossingParameter(panel, upright, place);

      PanelNormal(panel, ArcSlope(&panel->arc, s), &n1, &n2);
      Append(meetings->at, meetings->count,
             ((Meeting){AcrossAt(panel, !upright, s), panel->region, (upright ? n2 : creal(n1)) < 0}));
    }
  if (meetings->count) qsort(meetings->at, meetings->count, sizeof *meetings->at, CompareReals);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the panels of a cut's piece within one region. The field falls steeply from where it enters an opaque one. */
static PetscErrorCode MeshPiece(const Plan *plan, const Singularities *near, Arc line, PetscInt region, Mesh *mesh)
{
  Edge edge = {.arc = line, .left = region, .right = region, .law = LAW_PORT, .next = {0, 1}};
  Owned(SingularitiesDestroy) Singularities all = {0};

  PetscFunctionBegin;
  PetscCall(SingularitiesAddMoved(&all, near, -INFINITY, INFINITY, 0));
  for (PetscInt end = 0; end < 2 && IsOpaque(PlanDesign(plan)->media[region]); end++)
    Append(all.points, all.count, ((Singularity){.kind = SINGULAR_FOOT, .position = end ? line.end : line.start}));
  PetscCall(plan->how.scheme->meshEdges(&plan->how, PlanDesign(plan), &all, &(Edges){1, &edge}, mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddCut(const Plan *plan, const Singularities *near, const Outline *whole, Cuts cuts, PetscInt cut,
                             Outline *sliced)
{
  const double place = cuts.places.values[cut];
  const PetscInt parts = PlanDesign(plan)->count;
  Owned(MeetingsDestroy) Meetings meetings = {0};
  Owned(MeshDestroy) Mesh mesh = {0};

  PetscFunctionBegin;
  PetscCall(FindMeetings(whole, cuts.upright, place, &meetings));
  for (const Meeting *from = meetings.at, *end = from + meetings.count; from < end; from++) {
    const Meeting *to = from;

    if (!from->enters) continue;
    while (to < end && (to->enters || to->along == from->along)) to++;
    PetscCheck(to < end && to->region == from->region, PETSC_COMM_SELF, PETSC_ERR_PLIB,
               "a cut at %g does not leave a region that it enters", place);
    PetscCall(MeshPiece(plan, near,
                        cuts.upright ? ArcLine(CMPLX(place, from->along), CMPLX(place, to->along))
                                     : ArcLine(CMPLX(from->along, place), CMPLX(to->along, place)),
                        from->region, &mesh));
  }
  for (Panel *panel = mesh.panels; panel < mesh.panels + mesh.count; panel++) {
    /* The left of an upright cut is the slice before it, and the left of a level one the slice after. */
    panel->region += parts * (cut + !cuts.upright);
    panel->beyond += parts * (cut + cuts.upright);
    panel->law = LAW_INTERFACE;
  }
  PetscCall(OutlinePlaceEdges(sliced, &mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the part of a panel between two parameters, in the slice that holds it. Each part of a graded panel keeps
   its order, and the one at the corner keeps its grading. */
static PetscErrorCode AddPiece(const Plan *plan, const Panel *panel, double from, double to, Cuts cuts, Mesh *mesh)
{
  const PetscInt parts = PlanDesign(plan)->count;
  const double middle = AcrossAt(panel, cuts.upright, (from + to) / 2);
  Panel piece = *panel;

  PetscFunctionBegin;
  if (to - from < 1) {
    piece.arc = ArcPart(&panel->arc, from, to);
    if (panel->power == 1)
      piece.order = PetscMin(panel->order,
                             (PetscInt)ceil(panel->order * sqrt(to - from) + SPARE_NODES * plan->resolution.nepers));
    if (from > 0) piece.power = 1;
    piece.atVertex[0] &= from == 0;
    piece.atVertex[1] &= to == 1;
  }
  for (PetscInt i = 0; i < cuts.places.count && cuts.places.values[i] < middle; i++) {
    piece.region += parts;
    if (piece.beyond != CONDUCTOR) piece.beyond += parts;
  }
  PetscCall(MeshAppend(mesh, piece));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddPieces(const Plan *plan, const Panel *panel, Cuts cuts, Mesh *mesh)
{
  const bool rises = AcrossAt(panel, cuts.upright, 0) < AcrossAt(panel, cuts.upright, 1);
  double from = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < cuts.places.count; i++) {
    const double place = cuts.places.values[rises ? i : cuts.places.count - 1 - i],
                 to = Crosses(panel, cuts.upright, place) ? CrossingParameter(panel, cuts.upright, place) : 0;

    if (to == 0) continue;
    PetscCall(AddPiece(plan, panel, from, to, cuts, mesh));
    from = to;
  }
  PetscCall(AddPiece(plan, panel, from, 1, cuts, mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OutlineCut(const Plan *plan, const Singularities *near, const Outline *whole, Cuts cuts, Outline *sliced)
{
  PetscFunctionBegin;
  *sliced = (Outline){.components = whole->components,
                      .width = whole->width,
                      .ceilings = {whole->ceilings[ABOVE], whole->ceilings[BELOW]}};
  for (PetscInt border = 0; border < BORDER_COUNT; border++)
    for (PetscInt i = 0; i < whole->borders[border].count; i++) {
      const Panel *panel = &whole->borders[border].panels[i];

      PetscCall(border == BORDER_NULL ? AddPiece(plan, panel, 0, 1, cuts, &sliced->borders[border])
                                      : AddPieces(plan, panel, cuts, &sliced->borders[border]));
    }
  for (PetscInt cut = 0; cut < cuts.places.count; cut++) PetscCall(AddCut(plan, near, whole, cuts, cut, sliced));
  PetscFunctionReturn(PETSC_SUCCESS);
}
