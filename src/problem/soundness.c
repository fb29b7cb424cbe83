/* Checks the structure's corners and contacts, and finds what is doubtful in it. */
#include "soundness.h"
#include "cell/hard_corner.h"
#include "conformal.h"
#include "drawing.h"
#include "geometry/cusp.h"
#include "geometry/exponent.h"
#include "geometry/proportions.h"

#define MOST_TRAVEL 100     /* radians for each neper: a mesh cannot follow a plasmon with less loss into a cusp */
#define MOST_PHASE 2000     /* radians: nor such a plasmon through a gap, if it travels farther there */
#define LEAST_EXPONENT 0.05 /* the least Re a for a field like r^a at a corner that has no tips */
#define CRITICAL 1e-3       /* the least distance of a ratio of permittivities from -1 */
#define FORGOTTEN_PERIOD 50 /* the wavelength above which a deep surface of period 1 is likelier a slip than meant */
#define FAINT_LOSS 1e-4     /* Im n over Re n, below which a user may take the substrate for transparent */

#define NO_ENERGY 1e-6   /* an exponent below this is 0, but for the error of finding it */
#define SHOWN_ZERO 1e-7  /* in periods: a smaller coordinate is rounding, and a message shows it as 0 */
#define ADVISED_GAP 1e-3 /* in wavelengths: a gap that the mesh resolves */

#define GAP_ADVICE "add loss, or move or resize one of them to leave a gap of %.1g"

static const char *RegionName(const Structure *structure, PetscInt region)
{
  return region == CONDUCTOR ? "a conductor" : structure->parts.all[region].name;
}

/* What goes before the name of the part that an edge bounds: the outline of a body has the body's name. */
static const char *EdgePhrase(const Structure *structure, const Edge *edge)
{
  return structure->parts.all[edge->strand].isBody || structure->parts.all[edge->strand].isCoating ? ""
                                                                                                   : "the bottom of ";
}

/* A point for a message, with coordinates that are only rounding set to 0. */
static PetscScalar Tidy(const Structure *structure, PetscScalar point)
{
  const double least = SHOWN_ZERO * structure->period;

  return CMPLX(fabs(creal(point)) < least ? 0 : creal(point), fabs(cimag(point)) < least ? 0 : cimag(point));
}

/* Refuses a cusp whose plasmon does not die on its way to the contact, or not within the reach of a mesh. */
static PetscErrorCode CheckCusp(const Problem *problem, const Structure *structure, const Edges *edges, PetscInt count,
                                const Sector sectors[])
{
  const Cusp cusp = VertexCusp(StructureDesign(structure), edges, count, sectors);
  const Edge *one = &edges->edges[sectors[cusp.sector].end / 2],
             *other = &edges->edges[sectors[(cusp.sector + 1) % count].end / 2];
  const PetscScalar vertex = Tidy(structure, EndPoint(edges, sectors->end));

  PetscFunctionBegin;
  CheckInput(PlasmonTravel(cusp.trip) <= MOST_TRAVEL,
             "%s%s and %s%s touch at (%g, %g), where a plasmon grows ever shorter and %s; " GAP_ADVICE,
             EdgePhrase(structure, one), structure->parts.all[one->strand].name, EdgePhrase(structure, other),
             structure->parts.all[other->strand].name, creal(vertex), cimag(vertex),
             cimag(cusp.trip) == 0 ? "the field has no bound" : "loses too little to be resolved",
             ADVISED_GAP * Wavelength(problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For a message about one component. Under conical incidence every wave has both. */
static const char *PolarizationNamed(const Physics *physics, const char *alone)
{
  return PhysicsCouples(physics) ? "under conical incidence" : alone;
}

/* Refuses a vertex with such a cusp, or at which the field goes like r^a with too small a Re a. */
static PetscErrorCode CheckVertex(const Problem *problem, const Structure *structure, const Edges *edges, PetscInt end)
{
  Sector sectors[MOST_SECTORS];
  const PetscInt count = EdgesSectors(edges, end, sectors);
  const PetscScalar vertex = Tidy(structure, EndPoint(edges, end));
  const Edge *edge = &edges->edges[end / 2];
  HardCorner corner;

  PetscFunctionBegin;
  CheckInput(count < MOST_SECTORS, "%d or more edges of the bodies meet at (%g, %g); move some apart", MOST_SECTORS,
             creal(vertex), cimag(vertex));
  CheckInput(!HasCuspOfFiniteLaw(StructureDesign(structure), count, sectors),
             "an impedance wall touches another wall at (%g, %g), or in TM a sheet touches a curve, and the field "
             "there may have no bound; leave a gap of %.1g",
             creal(vertex), cimag(vertex), ADVISED_GAP * Wavelength(problem));
  PetscCall(CheckCusp(problem, structure, edges, count, sectors));
  if (IsCornerOfIdealWall(count, sectors)) PetscFunctionReturn(PETSC_SUCCESS);
  HardCornerSet(StructureDesign(structure), count, sectors, &corner);
  const double exponent =
      creal(corner.carried ? corner.exponents.values[0] : ContactExponent(StructureDesign(structure), count, sectors));
  CheckInput(exponent >= (corner.carried ? NO_ENERGY : LEAST_EXPONENT),
             "%s, the corner between %s and %s at (%g, %g) has %s, as the field goes like r^%.2f there for this "
             "ratio of permittivities; "
             "add loss, round the corner with its shape's _rounding option, or change the material or -%swavelength",
             PolarizationNamed(StructureDesign(structure), "in TM"), RegionName(structure, edge->left),
             RegionName(structure, edge->right), creal(vertex), cimag(vertex),
             exponent < NO_ENERGY ? "no solution of finite energy" : "too strong a singularity to resolve", exponent,
             Prefix(problem->owner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refuses a gap that is so narrow that its plasmon is as hard to follow as a cusp's. */
static PetscErrorCode CheckGaps(const Problem *problem, const Structure *structure, const Edges *edges)
{
  PetscScalar place = NAN;
  Gaps gaps;

  PetscFunctionBegin;
  PetscCall(EdgesGaps(edges, &gaps));
  for (const Gap *gap = gaps.gaps; gap < gaps.gaps + gaps.count; gap++) {
    const PetscScalar trip = FilmTrip(StructureDesign(structure), edges, gap->faces);

    if (PlasmonTravel(trip) > MOST_TRAVEL && M_PI * creal(trip) > MOST_PHASE * sqrt(2 * gap->width * gap->curvature))
      place = Tidy(structure, gap->middle);
  }
  PetscCall(PetscFree(gaps.gaps));
  CheckInput(isnan(creal(place)),
             "two edges all but touch at (%g, %g), where a plasmon is too short to be resolved; " GAP_ADVICE,
             creal(place), cimag(place), ADVISED_GAP * Wavelength(problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In TM an interface has no solution where the ratio of p = 1/permittivity across it is -1. */
static PetscErrorCode CheckEdges(const Problem *problem, const Structure *structure, const Edges *edges)
{
  const Physics *design = StructureDesign(structure);

  PetscFunctionBegin;
  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
    for (PetscInt i = 0; i < design->components && edge->law == LAW_INTERFACE; i++)
      CheckInput(Modulus(RegionMedium(design, edge->right).p[i] / RegionMedium(design, edge->left).p[i] + 1) > CRITICAL,
                 "%s, %s and %s have opposite %s, for which an interface has no solution; add loss, or "
                 "change the material or -%swavelength",
                 PolarizationNamed(design, design->fields.first + i == FIELD_E3 ? "in TE" : "in TM"),
                 RegionName(structure, edge->left), RegionName(structure, edge->right),
                 design->fields.first + i == FIELD_E3 ? "permeabilities" : "permittivities", Prefix(problem->owner));
  for (PetscInt end = 0; end < 2 * edges->count; end++)
    if (LeadsVertex(edges, end)) PetscCall(CheckVertex(problem, structure, edges, end));
  PetscCall(CheckGaps(problem, structure, edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckStretch(const Problem *problem, const Structure *structure, double from, double to)
{
  Edges edges;

  PetscFunctionBegin;
  PetscCall(StructureEdgesAround(structure, 0, from, to, &edges));
  const PetscErrorCode outcome = CheckEdges(problem, structure, &edges);
  PetscCall(EdgesDestroy(&edges));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemCheckSound(const Problem *problem, const Structure *structure)
{
  double seams[2][2];

  PetscFunctionBegin;
  if (structure->bare) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(problem->cellType == PERI_CELL_PANEL,
             "-%scell_type alpert takes only a bare conductor; leave it out for a substrate, layers, bodies, a "
             "junction or a finite grating",
             Prefix(problem->owner));
  for (PetscInt i = 0; i < StructureSeams(structure, seams); i++)
    PetscCall(CheckStretch(problem, structure, seams[i][0], seams[i][1]));
  for (PetscInt i = 0; i < TILINGS; i++) {
    const Structure *tiling = &structure->tilings[i];

    if (StructureHasTiling(structure, i))
      PetscCall(CheckStretch(problem, tiling, StructureStart(tiling), StructureStart(tiling) + tiling->period));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a layer's defect lies across the joint, each part measured from its own side's level, and those differ. */
static bool StepsAtJoint(const Parts *parts, PetscInt layer)
{
  if (layer >= parts->sides[PERI_LEFT].interfaceCount) return false;
  const Interface *left = &parts->sides[PERI_LEFT].interfaces[layer],
                  *right = &parts->sides[PERI_RIGHT].interfaces[layer];

  return right->surface.hasDefect && right->surface.lift == 0 && right->surface.from < parts->joint &&
         parts->joint < right->surface.to && fabs(left->level - right->level) > CLOSING_SLACK * fabs(left->level);
}

static void CautionOnLayers(const Problem *problem, const Structure *structure, PetscInt side, Cautions *cautions)
{
  const StatedSide *stated = ProblemSide(problem, side);

  for (PetscInt i = 0; i < stated->layerCount; i++) {
    const Surface *bottom = &structure->parts.sides[side].interfaces[i + 1].surface;
    PeriProfile defect = stated->layers[i].defect;

    if (ConformalWallShare(problem, structure, side, i) < BARE_SHARE)
      Caution(cautions,
              "-%stype conformal is a vertical shift, so the layer leaves the upright walls bare; -%scoating_materials "
              "covers them",
              Prefix(stated->layers[i].bottom), Prefix(stated->owner));
    if (bottom->lift != 0 && defect->closure != PERI_CLOSE_NONE)
      Caution(cautions, "-%sclose has no effect, since the defect closes when measured from the left side's level",
              Prefix(defect));
    if (side == PERI_RIGHT && defect->closure != PERI_CLOSE_NONE && StepsAtJoint(&structure->parts, i + 1)) {
      PeriProfile left = DrawnLayer(&problem->left, i)->defect; /* whose closure the right side inherits */

      Caution(cautions,
              "with -%sclose the layer's defect is measured from each side's own level, so it has a step at the joint; "
              "for a taper, leave that option out",
              Prefix(left->closure != PERI_CLOSE_NONE ? left : defect));
    }
  }
}

/* Depths that suggest lengths in different units. */
static void CautionOnUnits(const Problem *problem, const Structure *structure, Cautions *cautions)
{
  const Surface *surface = &structure->parts.sides->interfaces->surface;
  const char *prefix = Prefix(problem->owner);

  for (PetscInt i = 0; i < 1 + surface->hasDefect; i++)
    if (ProblemProfile(problem, i)->shape->extent != EXTENT_OWN &&
        IsAbsurdlyDeep(surface->figures[i].depth, problem->left.period, Wavelength(problem)))
      Caution(cautions, "the %s is %.6g deep, beside a -%speriod of %.6g: are all lengths in one unit?",
              i ? "defect" : "surface", surface->figures[i].depth, prefix, problem->left.period);
  if (problem->left.period == 1 && Wavelength(problem) > FORGOTTEN_PERIOD && surface->figures->depth > 1)
    Caution(
        cautions,
        "the surface is %.6g deep and the wavelength is %.6g, but -%speriod is 1, its default: is it in the same unit?",
        surface->figures->depth, problem->wavelength, prefix);
}

void ProblemCautions(const Problem *problem, const Structure *structure, Cautions *cautions)
{
  const PetscScalar below = HalfMedium(StructureDesign(structure), BELOW).index;
  const char *prefix = Prefix(problem->owner);

  for (PetscInt i = 0; ProblemProfile(problem, i); i++) {
    PeriProfile profile = ProblemProfile(problem, i);

    if (profile->shape && profile->shape->draw) CautionsAppend(cautions, &profile->treatment.cautions);
  }
  for (const Part *part = structure->parts.all; part < structure->parts.all + structure->parts.count; part++)
    if (PartMaterial(problem, part))
      MaterialCautions(PartMaterial(problem, part), problem->wavelength, problem->unit, cautions);
  for (PetscInt side = 0; side < StructureSides(structure); side++) CautionOnLayers(problem, structure, side, cautions);
  CautionsAppend(cautions, &problem->sourceCautions);
  CautionsAppend(cautions, &problem->probeCautions);
  CautionOnUnits(problem, structure, cautions);
  if (structure->hasDefect && !structure->differs && !problem->sources.count)
    Caution(cautions, problem->junction
                          ? "the two sides of the junction are the same, so it scatters nothing"
                          : "the defect is the same as the surface that it replaces, so it scatters nothing");
  if (cimag(below) > 0 && cimag(below) < FAINT_LOSS * creal(below) && (problem->thetas.count || problem->power))
    Caution(cautions,
            "the substrate has no end, so with k = %.3g it absorbs all that enters it; for transmitted power give "
            "-%ssubstrate %.12g",
            cimag(below), prefix, creal(below));
}
