/* Checks the sources, the directions, and what a junction cannot give. */
#include "requests.h"
#include "orders.h"

#define NEAR_GRAZING 0.05 /* the sine of an order's angle with the surface, below which a junction gets a warning */
#define ALONG_ORDER 1e-9  /* radians: a far-field angle this near to an order's is that angle, typed to ten digits */
#define ON_EDGE 256       /* roundings of a coordinate, within which a source counts as lying on an edge */

static PetscErrorCode CheckSource(const Problem *problem, const Structure *structure, PetscScalar source)
{
  const char *prefix = Prefix(problem->owner), *option = problem->sourceOption;
  const double x1 = creal(source), x2 = cimag(source), slack = ON_EDGE * StructureRounding(structure, x1);
  Whereabouts where;

  PetscFunctionBegin;
  CheckInput(fabs(x1) < FARTHEST_TILE * structure->period, "-%s%s %g,%g is more than %g periods from the origin",
             prefix, option, x1, x2, FARTHEST_TILE);
  PetscCall(StructureLocate(structure, source, slack, &where));
  CheckInput(where.region != CONDUCTOR && where.edge < 0, "-%s%s %g,%g lies %s; it must be %s", prefix, option, x1, x2,
             where.edge < 0    ? "in the conductor"
             : structure->bare ? "on the conductor"
                               : "on an interface",
             structure->bare ? "above the surface" : "within a medium");
  const Medium medium = RegionMedium(StructureDesign(structure), where.region);
  CheckInput(!problem->power || (cimag(medium.weights[0]) == 0 && cimag(medium.weights[1]) == 0),
             "-%spower: %s, a source in a lossy medium emits without bound, and -%s%s %g,%g lies in %s", prefix,
             PhysicsCouples(StructureDesign(structure)) ? "with an axial index"
             : problem->fields.first == FIELD_B3        ? "in TM"
                                                        : "with a complex permeability or density",
             prefix, option, x1, x2, structure->parts.all[where.region].name);
  CheckInput(!problem->power || isnan(problem->dipole) || HasRealIndex(medium),
             "-%spower: a dipole has a finite power only in a medium with a real index, and -%s%s %g,%g lies in %s",
             prefix, prefix, option, x1, x2, structure->parts.all[where.region].name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A negative angle points into the substrate, which must then be transparent. */
static PetscErrorCode CheckDirection(const Problem *problem, const Structure *structure, double angle,
                                     const char *option, const char *meaning)
{
  const char *prefix = Prefix(problem->owner);

  PetscFunctionBegin;
  CheckInput(angle < 0 || HasRealIndex(HalfMedium(StructureDesign(structure), ABOVE)),
             "-%s%s %g: -%scover has loss, so no field reaches far into it; use -%sprobes", prefix, option, angle,
             prefix, prefix);
  CheckInput(angle > 0 || HasRealIndex(HalfMedium(StructureDesign(structure), BELOW)),
             "-%s%s %g must lie between 0 and pi: %s needs a -%ssubstrate with a real index", prefix, option, angle,
             meaning, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each side's orders fill only part of the plane. Along the boundary of that part the field does not fall like
   1/sqrt(r), so the far field is infinite at an order's own angle, which is refused. Sets `grazes` if an order of
   this side has |beta| < NEAR_GRAZING k. */
static PetscErrorCode CheckOrders(const Problem *problem, const Structure *tiling, double theta, bool *grazes)
{
  const Diffraction wave = DiffractionOf(StructureDesign(tiling), tiling->period, theta);

  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) {
    const Medium medium = HalfMedium(StructureDesign(tiling), half);
    const PetscInt last = tiling->flat ? 0 : GrazingOrder(&wave, half, 1);

    for (PetscInt order = tiling->flat ? 0 : GrazingOrder(&wave, half, -1); order <= last && IsTransparent(medium);
         order++) {
      const PetscScalar beta = VerticalWavenumber(&wave, half, order, NULL);

      *grazes |= Modulus(beta) < NEAR_GRAZING * creal(medium.k);
      for (PetscInt i = 0; i < problem->angles.count && cimag(beta) == 0; i++)
        CheckInput(
            fabs(problem->angles.values[i] - OrderAngle(&wave, half, order)) > ALONG_ORDER,
            "-%sfar_field %.10g is along order %d, where the far field of a junction is infinite; leave that angle "
            "out, or change -%sfar_field_fan by one",
            Prefix(problem->owner), problem->angles.values[i], (int)order, Prefix(problem->owner));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckWavesOnJunction(const Problem *problem, const Structure *structure, Cautions *cautions)
{
  const char *prefix = Prefix(problem->owner);
  bool grazes = false;

  PetscFunctionBegin;
  CheckInput(!problem->pmlReference, "-%sreference_closure pml does not take a junction", prefix);
  CheckInput(!problem->power,
             "-%spower: on a junction a wave from afar has no one set of orders to take power from; use "
             "-%sflux_through, and -%smodes "
             "for what each mode carries",
             prefix, prefix, prefix);
  CheckInput(!HasBeams(problem) || !problem->angles.count,
             "-%sfar_field: on a junction a beam has no one reflection to set the far field apart from; use -%sprobes "
             "or -%sflux_through",
             prefix, prefix, prefix);
  for (PetscInt i = 0; i < 2 * PlaneWaveCount(problem); i++) {
    const bool warned = grazes;

    PetscCall(CheckOrders(problem, StructureSide(structure, i % 2), problem->thetas.values[i / 2], &grazes));
    if (grazes && !warned)
      Caution(cautions,
              "at theta = %.9g an order grazes the %s of the junction, so the PML hardly absorbs it, and the field far "
              "along it "
              "is sensitive to the angle",
              problem->incidents[i / 2].theta, i % 2 ? "right" : "left");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckOrdersOnly(const Problem *problem, const Structure *structure)
{
  const char *prefix = Prefix(problem->owner);
  const struct {
    bool given;
    const char *option;
  } others[] = {{problem->junction, "junction_at"},
                {problem->probes.count, "probes"},
                {problem->spectrum, "spectrum"},
                {GridSize(problem->grid), "grid"},
                {problem->angles.count, "far_field"},
                {problem->segments.count, "flux_through"},
                {problem->power, "power"},
                {problem->listModes, "modes"},
                {problem->decayCells, "decay_cells"}};

  PetscFunctionBegin;
  CheckInput(PlaneWaveCount(problem), "-%sorders_only needs plane waves: -%sangle or -%stheta, without a beam", prefix,
             prefix, prefix);
  for (PetscInt i = 0; i < LENGTH(others); i++)
    CheckInput(!others[i].given, "-%sorders_only does not go with -%s%s; leave out one of them", prefix, prefix,
               others[i].option);
  CheckInput(!structure->hasDefect,
             "-%sorders_only takes no defect, and no body that is single or missing: those change no order", prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckResonances(const Problem *problem, const Structure *structure)
{
  const char *prefix = Prefix(problem->owner);
  const struct {
    bool given;
    const char *option;
  } others[] = {{problem->sources.count, problem->sourceOption},
                {problem->thetas.count, "angle or -theta"},
                {problem->modes.count, ModeOption(problem)},

                {problem->spectrum, "spectrum"},
                {problem->angles.count, "far_field"},
                {problem->segments.count, "flux_through"},
                {problem->listModes, "modes"},
                {problem->decayCells, "decay_cells"},
                {problem->gradient, "gradient"},
                {problem->ordersOnly, "orders_only"},
                {problem->pmlReference, "reference_closure"},
                {problem->cellType != PERI_CELL_PANEL, "cell_type"}};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(others); i++)
    CheckInput(!others[i].given, "-%sresonances does not go with -%s%s; leave out one of them", prefix, prefix,
               others[i].option);
  CheckInput(isnan(problem->window.blochWavenumber) || !structure->hasDefect,
             "-%sbloch_wavenumber takes no defect or junction, and no body that is single or missing; leave it out",
             prefix);
  CheckInput(
      problem->fields.critical == 0,
      "-%saxial_index is all but the index of a medium, for which -%sresonances has no method; change it by a percent",
      prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckDerivatives(const Problem *problem)
{
  const char *prefix = Prefix(problem->owner);

  PetscFunctionBegin;
  CheckInput(problem->cellType == PERI_CELL_PANEL,
             "-%sderivatives does not go with -%scell_type; leave out one of them", prefix, prefix);
  CheckInput(!problem->pmlReference, "-%sderivatives does not go with -%sreference_closure; leave out one of them",
             prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemCheckRequests(const Problem *problem, const Structure *structure, Cautions *cautions)
{
  const char *prefix = Prefix(problem->owner);

  PetscFunctionBegin;
  if (SeeksResonances(problem)) PetscCall(CheckResonances(problem, structure));
  else CheckInput(isnan(problem->window.blochWavenumber), "-%sbloch_wavenumber needs -%sresonances", prefix, prefix);
  for (PetscInt i = 0; i < problem->thetas.count; i++)
    PetscCall(CheckDirection(problem, structure, problem->incidents[i].theta, "theta",
                             "a wave from below, as by -from_below,"));
  for (PetscInt i = 0; i < problem->angles.count; i++)
    PetscCall(CheckDirection(problem, structure, problem->angles.values[i], "far_field", "a far field below"));
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    PetscCall(CheckSource(problem, structure, PointAt(problem->sources, i)));
  CheckInput(isnan(problem->dipole) || problem->sources.count, "-%sdipole needs -%ssource", prefix, prefix);
  CheckInput(!HasBeams(problem) || problem->thetas.count, "-%sbeam_waist needs -%sangle or -%stheta", prefix, prefix,
             prefix);
  for (PetscInt side = 0; side < 2; side++)
    CheckInput(!(fabs(problem->planes[side]) > FARTHEST_TILE * StructureSide(structure, side)->period),
               "-%smode_planes is more than %g periods from the origin", prefix, FARTHEST_TILE);
  if (problem->ordersOnly) PetscCall(CheckOrdersOnly(problem, structure));
  if (problem->derivatives) PetscCall(CheckDerivatives(problem));
  if (problem->junction && problem->thetas.count) PetscCall(CheckWavesOnJunction(problem, structure, cautions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
