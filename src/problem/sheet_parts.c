/* Makes a part of each stated sheet, and puts it on the curves of its profile. */
#include "sheet_parts.h"
#include "base/options.h"
#include "geometry/copies.h"

typedef struct {
  const Problem *problem;
  PetscInt side;
  Parts *parts;
} Laying;

/* Right of a junction, a sheet with the name and the substance of one on the left is that same part. */
static PetscErrorCode FindPart(const Laying *laying, PetscInt profile, PetscInt *number)
{
  const StatedSide *stated = ProblemSide(laying->problem, laying->side);
  const char *stem = Prefix(StatedProfile(stated, profile)) + strlen(Prefix(stated->owner));
  Parts *parts = laying->parts;
  Part part = {.region = CONDUCTOR, .side = laying->side, .place = -1 - profile};
  Substance substance;

  PetscFunctionBegin;
  PetscCall(
      ProblemSubstance(laying->problem, PartMaterial(laying->problem, &part), laying->problem->wavelength, &substance));
  snprintf(part.name, sizeof part.name, "%ssheet", stem);
  for (*number = 0; *number < parts->count; ++*number) {
    Part *known = &parts->all[*number];

    if (known->side == part.side && known->place == part.place) PetscFunctionReturn(PETSC_SUCCESS);
    if (strcmp(known->name, part.name) != 0 || !SubstanceEqual(parts->design->media[*number].substance, substance))
      continue;
    known->rightPlace = part.place;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  snprintf(part.name, sizeof part.name, "%s%ssheet", laying->side ? "junction_" : "", stem);
  PetscCall(PhysicsAddPart(parts->design, substance));
  PetscCall(PetscRealloc((parts->count + 1) * sizeof part, &parts->all));
  parts->all[parts->count++] = part;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A span as wide as the period of a curve that repeats is the whole curve. */
static PetscErrorCode PlaceSheet(const Laying *laying, PetscInt profile, bool repeats, Sheet *sheet)
{
  const StatedSide *side = ProblemSide(laying->problem, laying->side);
  const StatedSheet *stated = StatedSheetAt(side, profile);
  const double excess = repeats ? (stated->span[1] - stated->span[0]) / side->period - 1 : -1;
  const char *prefix = Prefix(StatedProfile(side, profile));

  PetscFunctionBegin;
  if (!stated->material.text) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(!stated->hasSpan || excess < CLOSING_SLACK,
             "-%ssheet_span %g,%g is wider than -%speriod %g; for a sheet without gaps, leave it out", prefix,
             stated->span[0], stated->span[1], Prefix(side->owner), side->period);
  *sheet = (Sheet){.hasSpan = stated->hasSpan && excess < -CLOSING_SLACK, .span = {stated->span[0], stated->span[1]}};
  PetscCall(FindPart(laying, profile, &sheet->part));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceOnInterface(const Laying *laying, PetscInt number)
{
  const StatedSide *stated = ProblemSide(laying->problem, laying->side);
  const PetscInt profile = number ? 2 * (1 + (number - 1) % stated->layerCount) : 0;
  const char *prefix = Prefix(StatedProfile(stated, profile + 1));
  Interface *interface = &laying->parts->sides[laying->side].interfaces[number];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) PetscCall(PlaceSheet(laying, profile + i, !i, &interface->sheets[i]));
  if (!interface->sheets[1].part) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(interface->surface.hasDefect || StatedSheetAt(stated, profile + 1)->material.inherited,
             "-%ssheet needs a defect to lie on; for a level one give -%stype flat and -%sspan", prefix, prefix,
             prefix);
  interface->surface.differs |= interface->surface.hasDefect;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceOnSide(const Laying *laying)
{
  const StatedSide *stated = ProblemSide(laying->problem, laying->side);
  Body *body = laying->parts->sides[laying->side].bodies;

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= DrawnLayerCount(stated); i++) PetscCall(PlaceOnInterface(laying, i));
  for (PetscInt i = 0; i < stated->bodyCount; i++) {
    PeriProfile outline = stated->bodies[i].outline;

    for (PetscInt j = 0; j < ProfileOutlineCount(outline) * CopyCount(outline); j++, body++)
      PetscCall(PlaceSheet(laying, 2 * (stated->layerCount + 1) + i, body->periodic, &body->sheet));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Films pass through all that has the cover's material, and would not see a sheet within it. */
static PetscErrorCode CheckCoated(const Problem *problem, const Parts *parts)
{
  const Medium *media = parts->design->media;

  PetscFunctionBegin;
  for (PetscInt i = COVER + 1; i < parts->count && PartsCoating(parts) && media[parts->count - 1].substance.isSheet;
       i++)
    CheckInput(
        !SubstanceEqual(media[i].substance, media[COVER].substance),
        "-%scoating_materials does not go with -%s%s while %s has the cover's material; make the two differ by 1e-9",
        Prefix(problem->owner), Prefix(problem->owner), parts->all[parts->count - 1].name, parts->all[i].name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemAddSheets(const Problem *problem, Parts *parts)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < PartsSides(parts); side++) PetscCall(PlaceOnSide(&(Laying){problem, side, parts}));
  PetscCall(CheckCoated(problem, parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}
