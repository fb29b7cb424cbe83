/* Draws the problem's parts. */
#include "drawing.h"
#include "fin_parts.h"
#include "geometry/assembly.h"
#include "geometry/copies.h"
#include "geometry/shapes.h"
#include "geometry/shapes_smooth.h"
#include "geometry/splice.h"
#include "part_media.h"
#include "read/units.h"
#include "sheet_parts.h"

#define SHORTEST_PERIOD 1e-4 /* in wavelengths */

/* A body beyond these bounds is taken for a mistake of units. Its scale is the period if it repeats, and otherwise the
   wavelength. */
#define THINNEST_BODY 1e-9        /* of its scale plus its distance from the origin */
#define LARGEST_PERIODIC_BODY 100 /* scales */
#define LARGEST_BODY 1e5

/* One side, as it is being drawn. */
typedef struct {
  const Problem *problem;
  const StatedSide *stated;
  PetscInt side, places; /* `places` counts the side's parts so far */
  Scales scales;
  Parts *parts;
} Drawing;

/* Adds the side's next part, and gives its number. Right of a junction, a part with the name and the substance of one
   on the left is that same part. */
static PetscErrorCode AddPart(Drawing *drawing, const char *stem, PetscInt ordinal, PetscInt *number)
{
  const Problem *problem = drawing->problem;
  const Material *material = PlaceMaterial(problem, drawing->side, drawing->places);
  Parts *parts = drawing->parts;
  Part part = {.side = drawing->side,
               .place = drawing->places++,
               .isBody = !strcmp(stem, "body"),
               .isCoating = !strcmp(stem, "coating")};
  Substance substance;
  char name[20];

  PetscFunctionBegin;
  snprintf(name, sizeof name, ordinal ? "%s%d" : "%s", stem, (int)ordinal);
  CheckInput(!ordinal || material->text, "-%s%s_material must be given", Prefix(drawing->stated->owner), name);
  PetscCall(ProblemSubstance(problem, material, problem->wavelength, &substance));
  for (*number = 0; *number < parts->count; ++*number) {
    if (strcmp(parts->all[*number].name, name) != 0 ||
        !SubstanceEqual(parts->design->media[*number].substance, substance))
      continue;
    parts->all[*number].rightPlace = part.place;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  snprintf(part.name, sizeof part.name, "%s%s", drawing->side ? "junction_" : "", name);
  PetscCall(PhysicsAddPart(parts->design, substance));
  part.region = parts->design->media[parts->count].region;
  parts->all[parts->count++] = part;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a layer's defect on the right of a junction may be measured from the level of the left side's layer. It may
   not if the left defect needs a step to close: the right one may need a step too, and would close from the left level
   only by chance. */
static bool MayTakeLeftLevel(const Drawing *drawing, PetscInt layer)
{
  const StatedSide *left = &drawing->problem->left;

  return drawing->side && layer <= DrawnLayerCount(left) &&
         DrawnLayer(left, layer - 1)->defect->closure == PERI_CLOSE_NONE;
}

static PetscErrorCode DrawInterfaces(Drawing *drawing, double defectPeriod)
{
  const StatedSide *stated = drawing->stated;
  Parts *parts = drawing->parts;
  Arrangement *own = &parts->sides[drawing->side];
  SurfaceRecipe recipe = {stated->surface,
                          stated->defect,
                          drawing->scales,
                          defectPeriod,
                          {PartsClip(parts, drawing->side, -INFINITY), PartsClip(parts, drawing->side, INFINITY)},
                          0,
                          0,
                          false,
                          FinsNeed(drawing->problem)};

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= DrawnLayerCount(stated); i++) {
    Interface *interface = &own->interfaces[own->interfaceCount++];

    if (i) {
      const StatedLayer *layer = DrawnLayer(stated, i - 1);
      const bool conformal = layer->bottom->shape == &ShapeConformal;

      CheckInput(!isnan(layer->thickness), "-%slayer_thicknesses must give one for each of -%slayer_materials",
                 Prefix(stated->owner), Prefix(stated->owner));
      if (!conformal) recipe.periodic = layer->bottom;
      recipe.level -= layer->thickness;
      if (!conformal || layer->defect->shape) {
        recipe.defect = layer->defect;
        recipe.leftLevel = MayTakeLeftLevel(drawing, i) ? parts->sides->interfaces[i].level - recipe.level : 0;
      }
    }
    recipe.onWall = MaterialIsWall(PlaceMaterial(drawing->problem, drawing->side, i + 1));
    interface->level = recipe.level;
    PetscCall(AddPart(drawing, i ? "layer" : "cover", i, &interface->part));
    PetscCall(SurfaceCreate(&recipe, &interface->surface));
  }
  PetscCall(AddPart(drawing, "substrate", 0, &parts->substrate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawOutline(const StatedBody *stated, PetscInt copy, const Canvas *canvas, Body *body)
{
  const double scale = stated->periodic ? canvas->scales.period : canvas->scales.wavelength;

  PetscFunctionBegin;
  PetscCall(CopyDraw(stated->outline, copy, canvas, &body->outline));
  CurveBounds(&body->outline, &body->low, &body->high);
  const PetscScalar size = body->high - body->low;
  CheckInput(fmin(creal(size), cimag(size)) > THINNEST_BODY * (scale + Modulus(body->high)) &&
                 Modulus(body->high) < FARTHEST_TILE * scale &&
                 Modulus(size) < (stated->periodic ? LARGEST_PERIODIC_BODY : LARGEST_BODY) * scale,
             "-%stype: the body, %g by %g at (%g, %g), is out of all proportion to the %s, %g", Prefix(stated->outline),
             creal(size), cimag(size), creal(body->low + size / 2), cimag(body->low + size / 2),
             stated->periodic ? "period" : "wavelength", scale);
  body->periodic = stated->periodic;
  PetscCall(RealListSet(&body->missing, stated->missing.count, stated->missing.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool Encloses(const Body *outer, const Body *inner)
{
  const double slack = CLOSING_SLACK * (Modulus(outer->low) + Modulus(outer->high));
  PetscScalar normal;

  for (const Arc *arc = inner->outline.arcs; arc < inner->outline.arcs + inner->outline.count; arc++)
    for (int end = 0; end < 2; end++)
      if (CurveLocate(&outer->outline, ArcPoint(arc, 0.5 * end), slack, &normal) == ABOVE_CURVE) return false;
  return true;
}

/* An outline within another of its file is meant as a hole, but painted with the same material it would vanish. */
static PetscErrorCode RefuseHoles(PeriProfile profile, PetscInt count, const Body bodies[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt j = 0; j < count; j++)
      CheckInput(
          i == j || !Encloses(&bodies[i], &bodies[j]),
          "-%sfile: outline %d lies within outline %d; for a hole, move it to the file of a later body, with the "
          "material that fills it, and delete any frame or background",
          Prefix(profile), (int)j + 1, (int)i + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawBodies(Drawing *drawing)
{
  const StatedSide *side = drawing->stated;
  Arrangement *own = &drawing->parts->sides[drawing->side];

  PetscFunctionBegin;
  for (PetscInt i = 0, part = 0; i < side->bodyCount; i++) {
    const StatedBody *stated = &side->bodies[i];
    const PetscInt count = ProfileOutlineCount(stated->outline);

    if (!count) continue;
    PetscCall(AddPart(drawing, "body", i + 1, &part));
    for (PetscInt j = 0; j < count * CopyCount(stated->outline); j++) {
      Body *body = &own->bodies[own->bodyCount++];

      body->part = part;
      PetscCall(DrawOutline(stated, j / count, &(Canvas){.scales = drawing->scales, .outline = j % count}, body));
    }
    PetscCall(RefuseHoles(stated->outline, count, own->bodies + own->bodyCount - count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define THINNEST_FILM 1e-9   /* of the period or the wavelength, whichever the shapes are drawn by */
#define THICKEST_COATING 100 /* likewise */

static PetscErrorCode DrawCoating(Drawing *drawing)
{
  const StatedSide *stated = drawing->stated;
  const char *prefix = Prefix(stated->owner);
  const double scale = drawing->scales.period;
  Coating *coating = &drawing->parts->sides[drawing->side].coating;
  Film film = {0};

  PetscFunctionBegin;
  *coating = (Coating){.vertical = stated->growth == PERI_GROWTH_VERTICAL, .prefix = prefix};
  for (PetscInt i = 0; i < DrawnCoatingCount(stated); i++) {
    const double thickness = DrawnCoating(stated, i)->thickness;

    CheckInput(!isnan(thickness), "-%scoating_thicknesses must give one for each of -%scoating_materials", prefix,
               prefix);
    CheckInput(thickness == 0 || thickness >= THINNEST_FILM * scale,
               "-%scoating_thicknesses %g is too thin to draw; give 0, or at least %g", prefix, thickness,
               THINNEST_FILM * scale);
    PetscCall(AddPart(drawing, "coating", i + 1, &film.part));
    film.height += thickness;
    if (thickness > 0) Append(coating->films, coating->count, film);
  }
  CheckInput(film.height <= THICKEST_COATING * scale,
             "-%scoating_thicknesses: the films, %g thick in all, are out of all proportion to the %s, %g; are all "
             "lengths in one unit?",
             prefix, film.height, scale == stated->period ? "period" : "wavelength", scale);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool RefersToPeriod(PeriProfile profile)
{
  const Shape *shape = profile->shape;

  if (!shape || shape == &ShapeConformal || !isnan(profile->period)) return false;
  if (profile->role != ROLE_DEFECT) return shape != &ShapeFlat;
  if (profile->count) return true;
  return shape->extent != EXTENT_OWN &&
         (isnan(profile->span[0]) || (shape->extent == EXTENT_PERIODIC && shape != &ShapeFlat));
}

/* The length that serves as the period while drawing. If no shape refers to the stated period, that may be the default
   in a unit that makes it absurd, so the wavelength stands in. A bare conductor always keeps the stated period, which
   is the width of its cells. */
static double ScaleOfPeriod(const Problem *problem, const StatedSide *stated)
{
  bool bare = !problem->junction && !problem->left.layerCount && !problem->left.coatingCount &&
              MaterialIsWall(&problem->substrate) && problem->substrate.form.kind != FORM_IMPEDANCE &&
              !ProfileIsGrating(problem->left.defect);

  for (PetscInt i = 0; i < 2 * (stated->layerCount + 1); i++)
    if (RefersToPeriod(StatedProfile(stated, i)) || (i % 2 == 0 && StatedSheetAt(stated, i)->hasSpan))
      return stated->period;
  for (const StatedBody *body = stated->bodies; body < stated->bodies + stated->bodyCount; body++) {
    if (body->outline->shape && body->periodic) return stated->period;
    bare &= !body->outline->shape;
  }
  return bare ? stated->period : Wavelength(problem);
}

static PetscErrorCode DrawSide(const Problem *problem, PetscInt side, double precision, Parts *parts)
{
  const StatedSide *stated = ProblemSide(problem, side);
  Drawing drawing = {problem,
                     stated,
                     side,
                     0,
                     {ScaleOfPeriod(problem, stated), Wavelength(problem), UnitLength(problem->unit), precision,
                      Prefix(stated->owner)},
                     parts};
  Arrangement *own = &parts->sides[side];
  PetscInt outlines = 0;

  PetscFunctionBegin;
  for (const StatedBody *body = stated->bodies; body < stated->bodies + stated->bodyCount; body++) {
    PetscCall(CopiesCheck(body->outline));
    outlines += (PetscInt)(ProfileOutlineCount(body->outline) * CopyCount(body->outline));
  }
  CheckInput(drawing.scales.period > SHORTEST_PERIOD * Wavelength(problem),
             "-%speriod %g is below %g of the wavelength in the medium, %g", Prefix(stated->owner), stated->period,
             SHORTEST_PERIOD, Wavelength(problem));
  own->period = stated->period;
  PetscCall(PetscCalloc1(DrawnLayerCount(stated) + 1, &own->interfaces));
  PetscCall(PetscCalloc1(outlines, &own->bodies));
  PetscCall(DrawInterfaces(&drawing, side ? problem->left.period : drawing.scales.period));
  PetscCall(DrawBodies(&drawing));
  PetscCall(DrawCoating(&drawing));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt MostParts(const StatedSide *side)
{
  return DrawnLayerCount(side) + 2 + side->bodyCount + DrawnCoatingCount(side);
}

PetscErrorCode ProblemDraw(const Problem *problem, double precision, Parts *parts)
{
  PetscFunctionBegin;
  *parts = (Parts){.modesMatter = WantsModes(problem),
                   .seeksResonances = SeeksResonances(problem),
                   .corrugates = problem->corrugates,
                   .blochWavenumber = BlochWavenumberOf(problem),
                   .joint = problem->junction ? problem->joint : INFINITY};
  PetscCall(PetscCalloc1(MostParts(&problem->left) + MostParts(ProblemSide(problem, PERI_RIGHT)), &parts->all));
  PetscCall(PhysicsCreate(problem->wavelength, problem->fields, &parts->design));
  for (PetscInt side = 0; side < PartsSides(parts); side++) PetscCall(DrawSide(problem, side, precision, parts));
  PetscCall(ProblemAddSheets(problem, parts));
  PetscCall(ProblemAddFins(problem, parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemLayOut(const Problem *problem, double precision, Structure *structure)
{
  Owned(PartsDestroy) Parts parts = {0};

  PetscFunctionBegin;
  *structure = (Structure){0};
  PetscCall(ProblemDraw(problem, precision, &parts));
  PetscCall(StructureCreate(&parts, structure));
  PetscFunctionReturn(PETSC_SUCCESS);
}
