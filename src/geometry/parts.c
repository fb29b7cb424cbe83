/* The parts' storage, and their extent. */
#include "parts.h"

PetscErrorCode PartsDestroy(Parts *parts)
{
  PetscFunctionBegin;
  for (Arrangement *side = parts->sides; side < parts->sides + 2; side++) {
    for (PetscInt i = 0; i < side->interfaceCount; i++) PetscCall(SurfaceDestroy(&side->interfaces[i].surface));
    for (PetscInt i = 0; i < side->bodyCount; i++) {
      PetscCall(CurveDestroy(&side->bodies[i].outline));
      PetscCall(PetscFree(side->bodies[i].missing.values));
    }
    PetscCall(PetscFree(side->interfaces));
    PetscCall(PetscFree(side->bodies));
    PetscCall(PetscFree(side->coating.films));
  }
  PetscCall(PetscFree(parts->all));
  PetscCall(PhysicsDestroy(&parts->design));
  *parts = (Parts){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool ArrangementHasStrips(const Arrangement *side)
{
  bool found = false;

  for (PetscInt i = 0; i < side->interfaceCount; i++) found |= side->interfaces[i].sheets->hasSpan;
  for (PetscInt i = 0; i < side->bodyCount; i++) found |= side->bodies[i].periodic && side->bodies[i].sheet.hasSpan;
  return found;
}

const Coating *PartsCoating(const Parts *parts)
{
  for (PetscInt side = 0; side < PartsSides(parts); side++)
    if (parts->sides[side].coating.count) return &parts->sides[side].coating;
  return NULL;
}

double PartsFilmReach(const Parts *parts)
{
  double reach = 0;

  for (PetscInt side = 0; side < PartsSides(parts); side++)
    if (!parts->sides[side].coating.vertical) reach = fmax(reach, CoatingHeight(&parts->sides[side].coating));
  return reach;
}

#define SPREAD_SHARE 0.8137 /* of the period; any number will do that is far from simple fractions */

/* It is a power of 2, and so adds nothing to the derivatives of the defects' ends. */
double PartsSpreadStep(const Parts *parts)
{
  const double period =
      fmax(parts->sides->interfaces->surface.period, parts->sides[PartsSides(parts) - 1].interfaces->surface.period);

  return exp2(ceil(log2(SPREAD_SHARE * period)));
}

double PartsPrecision(const Parts *parts)
{
  double precision = 0;

  for (const Arrangement *own = parts->sides; own < parts->sides + PartsSides(parts); own++)
    for (PetscInt i = 0; i < own->interfaceCount; i++)
      precision = fmax(precision, own->interfaces[i].surface.precision);
  return precision;
}

static void Widen(const Parts *parts, PetscInt side, double from, double to, double ends[2])
{
  ends[0] = fmin(ends[0], PartsClip(parts, side, from));
  ends[1] = fmax(ends[1], PartsClip(parts, side, to));
}

void PartsDefectExtent(const Parts *parts, double ends[2])
{
  ends[0] = parts->joint;
  ends[1] = PartsSides(parts) > 1 ? parts->joint : -INFINITY;
  for (PetscInt side = 0; side < PartsSides(parts); side++) {
    const Arrangement *own = &parts->sides[side];

    for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++)
      if (interface->surface.hasDefect)
        Widen(parts, side, interface->surface.defectLeft, interface->surface.defectRight, ends);
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++)
      for (PetscInt i = 0; i < (body->periodic ? body->missing.count : 1); i++) {
        const double shift = body->periodic ? body->missing.values[i] * own->interfaces->surface.period : 0;

        Widen(parts, side, creal(body->low) + shift, creal(body->high) + shift, ends);
      }
  }
  ends[0] -= PartsFilmReach(parts) + parts->spread;
  ends[1] += PartsFilmReach(parts) + parts->spread;
}
