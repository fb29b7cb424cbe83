/* Describes the profiles' figures, the parts' indices, and the outlines. */
#include "describe_structure.h"
#include "problem/drawing.h"
#include "problem/layout.h"

#define PERIODS_BESIDE 1.5      /* that a picture of the structure shows on each side of the defect */
#define PERIODS_BESIDE_TILE 0.9 /* the same beside one period, if there is no defect */

#define CHORDS_A_TERM 4 /* that draw a curved arc, for each term of its series */

static PetscErrorCode DescribeFigures(const Surface *surface, PeriProfile profile, Record *parent)
{
  const ProfileFigures figures = surface->figures[profile->role == ROLE_DEFECT];
  const Treatment *treatment = &profile->treatment;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, profile->role == ROLE_DEFECT ? "defect" : "surface", RECORD_GROUP, &group));
  if (profile->role == ROLE_DEFECT)
    PetscCall(RecordColumn(group, "span", RECORD_REAL, 2, (const double[]){surface->from, surface->to}, NULL));
  if (!ProfileIsLocal(profile))
    PetscCall(RecordNumber(group, "period", RECORD_REAL,
                           (profile->role == ROLE_DEFECT && surface->grating ? surface->grating : surface)->period));
  PetscCall(RecordNumber(group, "depth", RECORD_REAL, figures.depth));
  PetscCall(RecordNumber(group, "corners", RECORD_INTEGER, figures.corners));
  if (profile->shape->extent != EXTENT_OWN) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordColumn(group, "scale", RECORD_REAL, 2, treatment->scale, NULL));
  if (profile->role != ROLE_DEFECT) PetscCall(RecordNumber(group, "stretch", RECORD_REAL, treatment->stretch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeParts(const Findings *findings, Record *root)
{
  const Problem *problem = findings->settings.problem;
  const Parts *parts = &findings->structure->parts;
  Record *list, *group;
  char reading[512];

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "parts", RECORD_LIST, &list));
  for (PetscInt i = 0; i < PartsShown(parts); i++) {
    const Material *material = PartMaterial(problem, &parts->all[i]);
    const Part *part = &parts->all[i];

    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(RecordText(group, "name", part->name));
    if (material) PetscCall(RecordText(group, "material", MaterialText(material)));
    if (material && material->citation) PetscCall(RecordText(group, "citation", material->citation));
    if (material && MaterialIsFile(material)) {
      MaterialDescribe(material, problem->unit, reading, sizeof reading);
      PetscCall(RecordText(group, "read_as", reading));
    }
    if (part->region == CONDUCTOR) continue;
    PetscCall(RecordNumber(group, "n", RECORD_REAL, creal(findings->physics->media[i].substance.index)));
    PetscCall(RecordNumber(group, "k", RECORD_REAL, cimag(findings->physics->media[i].substance.index)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeProfiles(const Findings *findings, Record *root)
{
  const Problem *problem = findings->settings.problem;
  Record *group = NULL;

  PetscFunctionBegin;
  if (findings->cautions->text[0]) PetscCall(RecordText(root, "cautions", findings->cautions->text));
  for (PetscInt side = 0; side < StructureSides(findings->structure); side++) {
    const Surface *surface = &findings->structure->parts.sides[side].interfaces->surface;

    PetscCall(RecordAdd(side ? group : root, side ? "junction" : "profiles", RECORD_GROUP, &group));
    PetscCall(DescribeFigures(surface, ProblemSide(problem, side)->surface, group));
    if (surface->hasDefect) PetscCall(DescribeFigures(surface, ProblemSide(problem, side)->defect, group));
  }
  if (!findings->structure->bare) PetscCall(DescribeParts(findings, root));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AppendArc(const Arc *arc, PetscInt first, RealList *points)
{
  const PetscInt chords = ArcIsStraight(arc) ? 1 : CHORDS_A_TERM * arc->terms;

  PetscFunctionBegin;
  for (PetscInt j = first; j <= chords; j++) PetscCall(AppendPoint(points, ArcPoint(arc, (double)j / chords)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first wall or sheet that has an edge's law, or -1 if none has. */
static PetscInt PartOfLaw(const Physics *physics, PetscInt law)
{
  for (PetscInt i = 0; i < physics->count; i++)
    if (physics->media[i].law == law) return i;
  return -1;
}

/* Adds the table "edges". Each point has the number of its edge, the regions to the left and right of that edge, and
   the part whose condition holds on it. A fin has one region on both sides, and the condition of its wall. */
static PetscErrorCode DescribeEdges(const Structure *structure, double from, double to, Record *root)
{
  static const char *const names[] = {"edge", "left", "right", "part"};
  const Parts *parts = &structure->parts;
  RealList points = {0}, labels[LENGTH(names)] = {{0}};
  Record *table;
  Edges edges;

  PetscFunctionBegin;
  PetscCall(StructureEdgesAround(structure, 0, from, to, &edges));
  for (PetscInt i = 0, number = 0; i < edges.count; i++) {
    const Edge *edge = &edges.edges[i];
    const PetscInt part = PartOfLaw(parts->design, edge->law), left = RegionShown(parts, edge->left),
                   right = RegionShown(parts, edge->right);
    const double values[] = {number, left, right, part < PartsShown(parts) ? part : parts->substrate};

    if (left == right && edge->law == LAW_INTERFACE) continue; /* a side of a pocket */
    number++;
    PetscCall(AppendArc(&edge->arc, 0, &points));
    for (PetscInt j = 0; j < LENGTH(names); j++)
      while (labels[j].count < PointCount(points)) Append(labels[j].values, labels[j].count, values[j]);
  }
  PetscCall(RecordAdd(root, "edges", RECORD_TABLE, &table));
  table->bulky = true;
  PetscCall(DescribePoints(points, table));
  for (PetscInt j = 0; j < LENGTH(names); j++) {
    PetscCall(RecordColumn(table, names[j], RECORD_INTEGER, labels[j].count, labels[j].values, NULL));
    PetscCall(PetscFree(labels[j].values));
  }
  PetscCall(PetscFree(points.values));
  PetscCall(EdgesDestroy(&edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One side's top surface. Points beyond the joint are moved onto it. */
static PetscErrorCode AppendSurface(const Parts *parts, PetscInt side, double from, double to, RealList *points)
{
  const PetscInt first = points->count;
  Curve cover;

  PetscFunctionBegin;
  PetscCall(SurfaceCover(&parts->sides[side].interfaces->surface, PartsClip(parts, side, from),
                         PartsClip(parts, side, to), &cover));
  for (PetscInt i = 0; i < cover.count; i++) PetscCall(AppendArc(&cover.arcs[i], i > 0, points));
  for (PetscInt i = first; i < points->count; i += 2) points->values[i] = PartsClip(parts, side, points->values[i]);
  PetscCall(CurveDestroy(&cover));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeOutline(const Structure *structure, double from, double to, Record *root)
{
  RealList points = {0};
  Record *table;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(structure); side++)
    PetscCall(AppendSurface(&structure->parts, side, from, to, &points));
  PetscCall(RecordAdd(root, "surface", RECORD_TABLE, &table));
  table->bulky = true;
  PetscCall(DescribePoints(points, table));
  PetscCall(PetscFree(points.values));
  if (!structure->bare) PetscCall(DescribeEdges(structure, from, to, root));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The structure's height, less that of the incoherent layers, which a picture leaves out. */
static double CoherentHeight(const Findings *findings)
{
  const StatedSide *side = &findings->settings.problem->left;
  double height = findings->structure->top - findings->structure->bottom;

  for (PetscInt i = 0; i < side->layerCount; i++) height -= side->layers[i].incoherent * side->layers[i].thickness;
  return height;
}

PetscErrorCode DescribeStructure(const Findings *findings, Record **root)
{
  const Structure *structure = findings->structure;
  const Surface *surface = &structure->parts.sides->interfaces->surface;
  const double T =
      StructureIsStack(structure) ? fmax(structure->period, CoherentHeight(findings) / 2) : LongestPeriod(structure);
  const double from =
      structure->hasDefect ? structure->defectLeft - PERIODS_BESIDE * T : surface->left - PERIODS_BESIDE_TILE * T;
  const double to =
      structure->hasDefect ? structure->defectRight + PERIODS_BESIDE * T : surface->right + PERIODS_BESIDE_TILE * T;

  PetscFunctionBegin;
  PetscCall(DescribeHeading("periscat structure", root));
  PetscCall(DescribeProfiles(findings, *root));
  PetscCall(DescribeParameters(findings->settings, *root));
  PetscCall(DescribeOutline(structure, from, to, *root));
  PetscFunctionReturn(PETSC_SUCCESS);
}
