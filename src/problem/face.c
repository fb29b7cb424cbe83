/* Cuts one face out of the stated problem. */
#include "face.h"
#include "geometry/shapes.h"
#include "geometry/shapes_smooth.h"
#include "places.h"

#define PLANE_PERIOD 0.4 /* wavelengths: a period at which a plane has only order 0, and no Wood anomaly */

static bool IsInside(const void *address, const void *start, size_t size)
{
  return (uintptr_t)address - (uintptr_t)start < size;
}

static bool IsPlane(const StatedSide *side)
{
  for (PetscInt i = 0; i < side->bodyCount; i++)
    if (side->bodies[i].outline->shape) return false;
  return !side->layerCount && !side->coatingCount && side->surface->shape == &ShapeFlat && !side->sheets->hasSpan;
}

void *FaceCounterpart(const Face *face, const void *address)
{
  const Problem *stated = face->stated, *own = &face->problem;
  const StatedSide *side = &stated->left;
  const bool top = !face->first, bottom = face->end == side->layerCount;
  const struct {
    const void *from, *to;
    size_t size;
  } copies[] = {/* the first that holds the address counts */
                {top ? &stated->cover : &side->layers[face->first - 1].material, &own->cover, sizeof(Material)},
                {bottom ? &stated->substrate : &side->layers[face->end].material, &own->substrate, sizeof(Material)},
                {top ? side->sheets : side->layers[face->first - 1].sheets, own->left.sheets, sizeof(StatedSheet)},
                {side->sheets, side->sheets, sizeof(StatedSheet)},
                {&stated->cover, &stated->cover, sizeof(Material)},
                {&stated->substrate, &stated->substrate, sizeof(Material)},
                {&stated->index, top ? &own->index : &stated->index, sizeof(double)},
                {&side->period, IsPlane(&own->left) ? &side->period : &own->left.period, sizeof(double)},
                {side->layers + face->first, own->left.layers, own->left.layerCount * sizeof(StatedLayer)},
                {side->bodies, own->left.bodies, side->bodyCount * sizeof(StatedBody)},
                {stated, own, sizeof(Problem)}};

  for (PetscInt i = 0; i < LENGTH(copies); i++)
    if (IsInside(address, copies[i].from, copies[i].size))
      return (char *)copies[i].to + ((const char *)address - (const char *)copies[i].from);
  for (PetscInt i = 0; i < side->bodyCount; i++)
    if (IsInside(address, side->bodies[i].outline, sizeof *face->outlines))
      return (char *)&face->outlines[i] + ((const char *)address - (const char *)side->bodies[i].outline);
  return (void *)address;
}

void FaceSetIndex(Face *face, const Material *material, double index)
{
  Material *own = FaceCounterpart(face, material);

  if (own == material) return;
  own->index = index;
  own->disperses = false;
  if (own == &face->problem.cover) face->problem.index = index;
}

static PetscErrorCode CopyBodies(const Parts *parts, IncoherentLayers layers, PetscInt number, Face *face)
{
  const StatedSide *stated = &face->stated->left;
  StatedSide *side = &face->problem.left;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(side->bodyCount, &side->bodies));
  PetscCall(PetscMalloc1(side->bodyCount, &face->outlines));
  for (PetscInt i = 0; i < side->bodyCount; i++) {
    side->bodies[i] = stated->bodies[i];
    side->bodies[i].outline = &face->outlines[i];
    face->outlines[i] = *stated->bodies[i].outline;
    if (number) face->outlines[i].shift -= I * layers.at[number - 1].bottom;
    for (const Body *body = parts->sides->bodies; body < parts->sides->bodies + parts->sides->bodyCount; body++)
      if (BodyProfile(face->stated, &parts->all[body->part]) == stated->bodies[i].outline &&
          FaceAt(layers, cimag(body->low)) != number)
        face->outlines[i].shape = NULL;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A conformal bottom has the shape of the interface above it. */
static void SetCover(const Structure *structure, const IncoherentLayer *layer, Face *face)
{
  const StatedSide *stated = &face->stated->left;
  PetscInt interface = layer->number + 1;

  while (DrawnProfile(stated, interface, false)->shape == &ShapeConformal) interface--;
  face->problem.left.surface = DrawnProfile(stated, interface, false);
  face->problem.left.sheets[0] = stated->layers[layer->number].sheets[0];
  face->problem.left.coatingCount = 0;
  face->problem.cover = stated->layers[layer->number].material;
  face->problem.index = Modulus(StructureDesign(structure)->media[layer->part].index);
}

PetscErrorCode FaceCreate(const Problem *stated, const Structure *structure, IncoherentLayers layers, PetscInt number,
                          Face *face)
{
  Problem *problem = &face->problem;
  StatedSide *side = &problem->left;

  PetscFunctionBegin;
  *face = (Face){stated, *stated, NULL, number ? layers.at[number - 1].number + 1 : 0,
                 number < layers.count ? layers.at[number].number : stated->left.layerCount};
  problem->thetas = problem->azimuths = (RealList){0};
  problem->derivatives = NULL;
  problem->littrow = problem->frequency = NAN;
  problem->ordersOnly = true;
  side->layers = NULL;
  side->bodies = NULL;
  side->layerCount = face->end - face->first;
  PetscCall(PetscMalloc1(side->layerCount, &side->layers));
  PetscCall(PetscArraycpy(side->layers, stated->left.layers + face->first, side->layerCount));
  PetscCall(CopyBodies(&structure->parts, layers, number, face));
  if (number) SetCover(structure, &layers.at[number - 1], face);
  if (number < layers.count) problem->substrate = stated->left.layers[face->end].material;
  if (IsPlane(side)) side->period = PLANE_PERIOD * problem->wavelength / problem->index;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FaceDestroy(Face *face)
{
  RealListDestroy(&face->problem.thetas);
  RealListDestroy(&face->problem.azimuths);
  FreeArray(&face->problem.derivatives);
  FreeArray(&face->problem.left.layers);
  FreeArray(&face->problem.left.bodies);
  FreeArray(&face->outlines);
}
