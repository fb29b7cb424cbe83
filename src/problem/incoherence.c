/* Finds the incoherent layers, and checks that adding powers across them has a meaning. */
#include "incoherence.h"

#define FEW_WAVELENGTHS 10 /* in the layer: thinner than that, its fringes are hard to average away */
#define OPAQUE_SHARE 1e-3  /* of the tolerance: a layer that passes less of the power passes none */
#define MOST_LOSS 0.1      /* k over n, in a layer that passes more */

PetscErrorCode IncoherenceCheckRequests(const Problem *problem)
{
  const char *prefix = Prefix(problem->owner);
  const int left = FirstIncoherentLayer(&problem->left),
            number = left ? left : FirstIncoherentLayer(ProblemSide(problem, PERI_RIGHT));
  const struct {
    bool given;
    const char *option;
  } others[] = {{problem->junction, "junction_at"},
                {SeeksResonances(problem), "resonances"},
                {problem->sources.count, problem->sourceOption},
                {problem->modes.count, ModeOption(problem)},
                {problem->listModes, "modes"},
                {HasBeams(problem), "beam_waist"},
                {problem->probes.count, "probes"},
                {GridSize(problem->grid), "grid"},
                {problem->angles.count, "far_field"},
                {problem->segments.count, "flux_through"},
                {problem->power, "power"},
                {problem->spectrum, "spectrum"},
                {problem->decayCells, "decay_cells"},
                {problem->pmlReference, "reference_closure"}};

  PetscFunctionBegin;
  if (!number) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < LENGTH(others); i++)
    CheckInput(!others[i].given,
               "-%s%slayer%d_incoherent gives only the efficiencies of plane waves, and does not go with -%s%s; leave "
               "out one of them",
               prefix, left ? "" : "junction_", number, prefix, others[i].option);
  CheckInput(problem->left.layerRepeat == 1,
             "-%slayer%d_incoherent does not go with -%slayer_repeat; list each layer in -%slayer_materials", prefix,
             number, prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt FaceAt(IncoherentLayers layers, double x2)
{
  PetscInt face = 0;

  while (face < layers.count && x2 < layers.at[face].middle) face++;
  return face;
}

bool IsCrossed(const Structure *structure, IncoherentLayers layers, PetscInt part)
{
  bool crossed = false;

  for (const IncoherentLayer *layer = layers.at; layer < layers.at + layers.count; layer++) {
    if (layer->part == part) return !layer->opaque;
    crossed |= !layer->opaque && structure->parts.all[layer->part].region == structure->parts.all[part].region;
  }
  return crossed && part != COVER;
}

/* Narrows the range of x2 that the layer has to itself. All outlines of one body must lie on one side of its middle. */
static PetscErrorCode ClearBodies(const Problem *problem, const Parts *parts, const IncoherentLayer *layer,
                                  double clear[2])
{
  const Arrangement *own = parts->sides;

  PetscFunctionBegin;
  for (const Body *body = own->bodies, *first = body; body < own->bodies + own->bodyCount; body++) {
    if (body->part != first->part) first = body;
    const bool above = cimag(first->low) > layer->middle;

    CheckInput(above ? cimag(body->low) > layer->middle : cimag(body->high) < layer->middle,
               "-%slayer%d_incoherent: %s reaches across the middle of that layer, x2 = %g; keep it near one face",
               Prefix(problem->owner), (int)layer->number + 1, parts->all[body->part].name, layer->middle);
    clear[above] = above ? fmin(clear[1], cimag(body->low)) : fmax(clear[0], cimag(body->high));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives the thickness that the layer has to itself. */
static PetscErrorCode Clearance(const Problem *problem, const Parts *parts, const IncoherentLayer *layer,
                                double *clearance)
{
  const Arrangement *own = parts->sides;
  const char *prefix = Prefix(problem->owner);
  const int number = (int)layer->number + 1;
  double clear[2] = {-INFINITY, INFINITY};

  PetscFunctionBegin;
  CheckInput(SurfaceIsFlat(&own->interfaces[number].surface),
             "-%slayer%d_incoherent needs a flat bottom; for a grating in its back, give that shape to a thin layer of "
             "the same material beneath it",
             prefix, number);
  for (PetscInt i = 0; i < own->interfaceCount; i++) {
    const Interface *interface = &own->interfaces[i];

    if (i < number) clear[1] = fmin(clear[1], interface->level + interface->surface.bottom);
    else clear[0] = fmax(clear[0], interface->level + interface->surface.top);
  }
  CheckInput(clear[0] < layer->middle && layer->middle < clear[1],
             "-%slayer%d_incoherent: an interface reaches the middle of that layer, x2 = %g; make it thicker, or leave "
             "the option out",
             prefix, number, layer->middle);
  PetscCall(ClearBodies(problem, parts, layer, clear));
  *clearance = clear[1] - clear[0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Examine(const Problem *problem, const Parts *parts, Cautions *cautions, IncoherentLayer *layer)
{
  const Medium medium = parts->design->media[layer->part];
  const char *prefix = Prefix(problem->owner);
  const int number = (int)layer->number + 1;
  double clearance = 0;

  PetscFunctionBegin;
  CheckInput(!IsConductor(medium), "-%slayer%d_incoherent: no wave enters a conductor; leave the option out", prefix,
             number);
  CheckInput(problem->left.layers[layer->number].material.form.kind == FORM_INDEX,
             "-%slayer%d_incoherent takes no fluid and no magnetic medium; leave the option out", prefix, number);
  for (const Medium *own = parts->design->media; own < parts->design->media + parts->count; own++)
    CheckInput(own->substance.isSheet || own->substance.condition != CONDITION_FINITE,
               "-%slayer%d_incoherent does not go with an impedance wall; give that wall's material by its index",
               prefix, number);
  PetscCall(Clearance(problem, parts, layer, &clearance));
  layer->survival = exp(-2 * cimag(medium.k) * clearance);
  layer->opaque = layer->survival < OPAQUE_SHARE * problem->tolerance;
  if (layer->opaque) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(cimag(medium.index) <= MOST_LOSS * creal(medium.index),
             "-%slayer%d_incoherent: powers do not add in a thin layer with as much loss as k = %.3g; leave the option "
             "out",
             prefix, number, cimag(medium.index));
  const double wavelengths = clearance * creal(medium.index) / problem->wavelength;
  if (wavelengths < FEW_WAVELENGTHS)
    Caution(cautions,
            "-%slayer%d_incoherent: the layer is under %d wavelengths thick, so a real one would show fringes, and "
            "pass evanescent waves",
            prefix, number, FEW_WAVELENGTHS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode IncoherentLayersFind(const Problem *problem, const Structure *structure, Cautions *cautions,
                                    IncoherentLayers *layers)
{
  const Interface *interfaces = structure->parts.sides->interfaces;

  PetscFunctionBegin;
  *layers = (IncoherentLayers){0};
  for (PetscInt i = 0; i < problem->left.layerCount; i++) {
    IncoherentLayer layer = {i, interfaces[i + 1].part, (interfaces[i].level + interfaces[i + 1].level) / 2,
                             .bottom = interfaces[i + 1].level};

    if (!problem->left.layers[i].incoherent) continue;
    CheckInput(!structure->hasDefect,
               "-%slayer%d_incoherent takes no defect, and no body that is single or missing: those change no order",
               Prefix(problem->owner), (int)i + 1);
    PetscCall(Examine(problem, &structure->parts, cautions, &layer));
    Append(layers->at, layers->count, layer);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
