#include "profile.h"
#include "base/events.h"
#include <petscviewer.h>

static const Shape *const shapes[] = {&ShapeFlat, &ShapeSine,    &ShapeBinary,   &ShapeTrapezoid, &ShapeSawtooth,
                                      &ShapeBump, &ShapeFourier, &ShapePolyline, &ShapeFile,      &ShapeFunction};

const char *const InterpolationNames[] = {"linear", "spline", NULL};
const char *const ClosureNames[] = {"none", "join", "tilt", NULL};

PetscErrorCode ProfileCreate(MPI_Comm comm, bool isDefect, PeriProfile *profile)
{
  PeriProfile created;

  PetscFunctionBegin;
  PetscCall(EventsRegister());
  PetscCall(PetscHeaderCreate(created, ClassIds[CLASS_PROFILE], "PeriProfile", isDefect ? "Defect" : "Periodic surface",
                              "Peri", comm, ProfileDestroy, PeriProfileView));
  created->isDefect = isDefect;
  created->span[0] = created->span[1] = NAN;
  PetscCall(PeriProfileSetType(created, isDefect ? PERIPROFILENONE : PERIPROFILEFLAT));
  *profile = created;
  PetscFunctionReturn(PETSC_SUCCESS);
}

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
  PetscCall(PetscFree(old->path));
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetType(PeriProfile profile, PeriProfileType type)
{
  const Shape *shape = NULL;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(shapes); i++)
    if (!strcmp(type, shapes[i]->name)) shape = shapes[i];
  CheckInput(shape || (profile->isDefect && !strcmp(type, PERIPROFILENONE)), "-%stype '%.40s' is unknown",
             Prefix(profile), type);
  if (shape && shape != profile->shape)
    for (PetscInt i = 0; i < SHAPE_PARAMETERS; i++) profile->parameters[i] = shape->parameters[i].preset;
  profile->shape = shape;
  profile->changed = true;
  PetscCall(PetscObjectChangeTypeName((PetscObject)profile, shape ? shape->name : PERIPROFILENONE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt ParameterCount(PeriProfile profile)
{
  PetscInt count = 0;

  while (profile->shape && count < SHAPE_PARAMETERS && profile->shape->parameters[count].name) count++;
  return count;
}

PetscErrorCode PeriProfileSetParameter(PeriProfile profile, const char name[], PetscReal value)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < ParameterCount(profile); i++) {
    if (strcmp(name, profile->shape->parameters[i].name) != 0) continue;
    PetscCall(CheckFinite(profile, name, 1, &value));
    if (profile->shape->parameters[i].positive) CheckPositive(profile, name, value);
    profile->parameters[i] = value;
    profile->changed = true;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "-%stype %s has no parameter '%.40s'", Prefix(profile),
          ((PetscObject)profile)->type_name, name);
}

PetscErrorCode PeriProfileSetSpan(PeriProfile defect, PetscReal from, PetscReal to)
{
  PetscFunctionBegin;
  CheckInput(defect->isDefect, "only a defect has a span");
  CheckInput(isfinite(from) && isfinite(to) && from < to, "-%sspan needs a,b with a < b, not %g,%g", Prefix(defect),
             from, to);
  defect->span[0] = from;
  defect->span[1] = to;
  defect->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetShift(PeriProfile profile, PetscReal x1, PetscReal x2)
{
  PetscFunctionBegin;
  PetscCall(CheckFinite(profile, "shift", 2, (const double[]){x1, x2}));
  profile->shift = CMPLX(x1, x2);
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetClosure(PeriProfile profile, PeriClosure closure)
{
  PetscFunctionBegin;
  CheckInput((unsigned)closure <= PERI_CLOSE_TILT, "-%sclose is out of range", Prefix(profile));
  profile->closure = closure;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetSmoothing(PeriProfile profile, PetscReal deviation)
{
  PetscFunctionBegin;
  if (deviation != 0) CheckPositive(profile, "smooth", deviation);
  profile->smoothing = deviation;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TypeFromOptions(PeriProfile profile, OptionItems items)
{
  const char *names[LENGTH(shapes) + 2] = {NULL};
  int count = 0, choice = 0;

  PetscFunctionBegin;
  if (profile->isDefect) names[count++] = PERIPROFILENONE;
  for (PetscInt i = 0; i < LENGTH(shapes); i++) {
    if (shapes[i] == profile->shape) choice = count;
    if (shapes[i] != &ShapeFunction || profile->height) names[count++] = shapes[i]->name;
  }
  PetscCall(OptionChoice(items, "-type", "Shape", names, &choice));
  PetscCall(PeriProfileSetType(profile, names[choice]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ShapeFromOptions(PeriProfile profile, OptionItems items)
{
  int closure = profile->closure;
  double pair[2];
  bool given;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < ParameterCount(profile); i++) {
    const ShapeParameter *parameter = &profile->shape->parameters[i];
    double value = profile->parameters[i];
    char name[64];

    snprintf(name, sizeof name, "-%s", parameter->name);
    PetscCall(OptionReal(items, name, parameter->help, &value));
    if (!isnan(value)) PetscCall(PeriProfileSetParameter(profile, parameter->name, value));
  }
  if (profile->shape->options) PetscCall(profile->shape->options(profile, items));
  PetscCall(OptionTuple(items, "-shift", "x1,x2 by which to move the shape", 2, pair, &given));
  if (given) PetscCall(PeriProfileSetShift(profile, pair[0], pair[1]));
  PetscCall(OptionChoice(items, "-close", "How to close ends that do not meet", ClosureNames, &closure));
  PetscCall(PeriProfileSetClosure(profile, (PeriClosure)closure));
  if (!profile->isDefect) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OptionTuple(items, "-span", "a,b: the stretch replaced, -T/2,T/2 by default", 2, pair, &given));
  if (given) PetscCall(PeriProfileSetSpan(profile, pair[0], pair[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProfileSetFromOptions(PeriProfile profile)
{
  PetscFunctionBegin;
  PetscObjectOptionsBegin((PetscObject)profile);
  PetscCall(TypeFromOptions(profile, PetscOptionsObject));
  if (profile->shape) PetscCall(ShapeFromOptions(profile, PetscOptionsObject));
  PetscOptionsEnd();
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileView(PeriProfile profile, PetscViewer viewer)
{
  PetscFunctionBegin;
  if (!viewer) PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)profile), &viewer));
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)profile, viewer));
  for (PetscInt i = 0; i < ParameterCount(profile); i++)
    PetscCall(
        PetscViewerASCIIPrintf(viewer, "  %s %.15g\n", profile->shape->parameters[i].name, profile->parameters[i]));
  if (profile->shape && profile->shape->extent == EXTENT_OWN)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  %d points, %s\n", (int)profile->points.count / 2,
                                     InterpolationNames[profile->interpolation]));
  if (profile->shift != 0)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  shift %.15g, %.15g\n", creal(profile->shift), cimag(profile->shift)));
  if (!isnan(profile->span[0]))
    PetscCall(PetscViewerASCIIPrintf(viewer, "  span %.15g, %.15g\n", profile->span[0], profile->span[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *ProfileOrigin(PeriProfile profile)
{
  if (profile->shape == &ShapeFile) return "file";
  return profile->shape == &ShapePolyline ? "vertices" : "type";
}

PetscErrorCode ProfileDraw(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  Canvas unshifted = *canvas;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < ParameterCount(profile); i++)
    CheckInput(!isnan(profile->parameters[i]), "-%stype %s needs -%s%s", Prefix(profile), profile->shape->name,
               Prefix(profile), profile->shape->parameters[i].name);
  if (!canvas->periodic) {
    unshifted.from -= creal(profile->shift);
    unshifted.to -= creal(profile->shift);
  }
  profile->smoothed.terms = 0;
  PetscCall(profile->shape->draw(profile, &unshifted, curve));
  CheckInput(curve->count, "-%s%s describes no curve", Prefix(profile), ProfileOrigin(profile));
  for (PetscInt i = 0; i < curve->count; i++) curve->arcs[i] = ArcMoved(&curve->arcs[i], profile->shift);
  PetscFunctionReturn(PETSC_SUCCESS);
}
