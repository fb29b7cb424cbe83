/* A profile's storage, its copy for the right side of a junction, its view and its drawing. */
#include "profile.h"
#include "base/viewers.h"

const char *const InterpolationNames[] = {"linear", "spline", NULL};
const char *const ClosureNames[] = {"none", "join", "tilt", NULL};

PetscErrorCode ProfileDestroy(PeriProfile *profile)
{
  PeriProfile old = *profile;

  PetscFunctionBegin;
  *profile = NULL;
  if (!old || --((PetscObject)old)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree(old->cosines.values));
  PetscCall(PetscFree(old->sines.values));
  PetscCall(PetscFree(old->points.values));
  PetscCall(PetscFree(old->corners.values));
  PetscCall(PetscFree(old->offsets.values));
  PetscCall(PetscFree(old->starts.values));
  PetscCall(PetscFree(old->bends.values));
  PetscCall(PetscFree(old->path));
  PetscCall(PetscFree(old->copies.path));
  BodyTableDestroy(&old->copies.table);
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProfileSetShape(PeriProfile profile, const Shape *shape)
{
  PetscFunctionBegin;
  CheckInput(!shape || (shape->extent == EXTENT_CLOSED) == (profile->role == ROLE_BODY), "-%stype cannot be %s",
             Prefix(profile), shape->name);
  if (shape && shape != profile->shape)
    for (PetscInt i = 0; i < SHAPE_PARAMETERS; i++) profile->parameters[i] = shape->parameters[i].preset;
  profile->shape = shape;
  profile->changed = true;
  PetscCall(PetscObjectChangeTypeName((PetscObject)profile, shape ? shape->name : PERIPROFILENONE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InheritPoints(PeriProfile from, PeriProfile profile)
{
  PetscFunctionBegin;
  PetscCall(RealListSet(&profile->points, from->points.count, from->points.values));
  PetscCall(RealListSet(&profile->starts, from->starts.count, from->starts.values));
  PetscCall(RealListSet(&profile->bends, from->bends.count, from->bends.values));
  PetscCall(PetscFree(profile->path));
  PetscCall(PetscStrallocpy(from->path, &profile->path));
  profile->scan = from->scan;
  profile->scan.cautions = (Cautions){""};
  profile->inherited = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InheritCopies(const Copies *from, Copies *copies)
{
  PetscFunctionBegin;
  copies->count = from->count;
  copies->step = from->step;
  if (copies->path && !copies->inherited) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree(copies->path));
  PetscCall(PetscStrallocpy(from->path, &copies->path));
  BodyTableDestroy(&copies->table);
  copies->table = from->table;
  copies->table.numbers = (RealList){0};
  copies->table.cautions = (Cautions){""};
  PetscCall(RealListSet(&copies->table.numbers, from->table.numbers.count, from->table.numbers.values));
  copies->inherited = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProfileInherit(PeriProfile from, PeriProfile profile)
{
  PetscFunctionBegin;
  PetscCall(ProfileSetShape(profile, from->shape));
  PetscCall(PetscArraycpy(profile->parameters, from->parameters, SHAPE_PARAMETERS));
  PetscCall(PetscArraycpy(profile->span, from->span, 2));
  PetscCall(RealListSet(&profile->cosines, from->cosines.count, from->cosines.values));
  PetscCall(RealListSet(&profile->sines, from->sines.count, from->sines.values));
  PetscCall(RealListSet(&profile->corners, from->corners.count, from->corners.values));
  if (profile->inherited || !profile->path) PetscCall(InheritPoints(from, profile));
  profile->interpolation = from->interpolation;
  profile->height = from->height;
  profile->context = from->context;
  profile->velocity = from->velocity;
  profile->velocityContext = from->velocityContext;
  PetscCall(RealListSet(&profile->offsets, from->offsets.count, from->offsets.values));
  profile->period = from->period;
  profile->count = from->count;
  profile->shift = from->shift;
  profile->rounding = from->rounding;
  PetscCall(InheritCopies(&from->copies, &profile->copies));
  profile->closure = from->closure;
  profile->smoothing = from->smoothing;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt ProfileParameterCount(PeriProfile profile)
{
  PetscInt count = 0;

  while (profile->shape && count < SHAPE_PARAMETERS && profile->shape->parameters[count].name) count++;
  return count;
}

PetscErrorCode PeriProfileView(PeriProfile profile, PetscViewer viewer)
{
  PetscBool text;

  PetscFunctionBegin;
  EnterProfile(profile);
  PetscCall(ViewerForText(profile, &viewer, &text));
  if (!text) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)profile, viewer));
  for (PetscInt i = 0; i < ProfileParameterCount(profile); i++)
    PetscCall(
        PetscViewerASCIIPrintf(viewer, "  %s %.15g\n", profile->shape->parameters[i].name, profile->parameters[i]));
  if (profile->shape && profile->shape->origin)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  %d points, %s\n", (int)profile->points.count / 2,
                                     InterpolationNames[profile->interpolation]));
  if (profile->shift != 0)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  shift %.15g, %.15g\n", creal(profile->shift), cimag(profile->shift)));
  if (!isnan(profile->rounding)) PetscCall(PetscViewerASCIIPrintf(viewer, "  rounding %.15g\n", profile->rounding));
  if (!isnan(profile->span[0]))
    PetscCall(PetscViewerASCIIPrintf(viewer, "  span %.15g, %.15g\n", profile->span[0], profile->span[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *ProfileOrigin(PeriProfile profile)
{
  return profile->shape && profile->shape->origin ? profile->shape->origin : "type";
}

static void NamePeriod(PeriProfile profile, const char *prefix)
{
  snprintf(profile->treatment.periodOption, sizeof profile->treatment.periodOption, "-%speriod",
           ProfileIsGrating(profile) ? Prefix(profile)
           : prefix                  ? prefix
                                     : "");
}

PetscErrorCode ProfileDraw(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  Canvas unshifted = *canvas;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < ProfileParameterCount(profile); i++)
    CheckInput(!isnan(profile->parameters[i]), "-%stype %s needs -%s%s", Prefix(profile), profile->shape->name,
               Prefix(profile), profile->shape->parameters[i].name);
  if (!canvas->periodic) {
    unshifted.from -= creal(profile->shift);
    unshifted.to -= creal(profile->shift);
  }
  profile->smoothed.terms = 0;
  profile->treatment = (Treatment){.scale = {1, 1}, .stretch = 1};
  NamePeriod(profile, canvas->scales.periodPrefix);
  PetscCall(profile->shape->draw(profile, &unshifted, curve));
  CheckInput(curve->count, "-%s%s describes no curve", Prefix(profile), ProfileOrigin(profile));
  CurveMove(curve, profile->shift);
  PetscFunctionReturn(PETSC_SUCCESS);
}
