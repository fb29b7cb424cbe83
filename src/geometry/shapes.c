/* The list of shapes, and the calls that choose from it. */
#include "shapes.h"
#include "base/events.h"
#include "copies.h"
#include "shapes_closed.h"
#include "shapes_faceted.h"
#include "shapes_sampled.h"
#include "shapes_smooth.h"

const Shape ShapeConformal = {.name = PERIPROFILECONFORMAL};

static const Shape *const shapes[] = {&ShapeFlat,     &ShapeSine,      &ShapeBinary,    &ShapeTrapezoid,
                                      &ShapeSawtooth, &ShapeBump,      &ShapeFourier,   &ShapePolyline,
                                      &ShapeFile,     &ShapeFunction,  &ShapeConformal, &ShapeCircle,
                                      &ShapeEllipse,  &ShapeRectangle, &ShapePolygon,   &ShapeOutlineFile};

static bool Suits(const Shape *shape, PeriProfile profile)
{
  if (shape == &ShapeConformal) return profile->role == ROLE_LAYER;
  return (shape->extent == EXTENT_CLOSED) == (profile->role == ROLE_BODY);
}

static bool MayBeAbsent(Role role)
{
  return role == ROLE_DEFECT || role == ROLE_BODY;
}

PetscErrorCode ProfileCreate(MPI_Comm comm, Role role, PeriProfile *profile)
{
  static const char *const titles[] = {"Periodic surface", "Defect", "Bottom of a layer", "Body"};
  PeriProfile created;

  PetscFunctionBegin;
  PetscCall(EventsRegister());
  PetscCall(PetscHeaderCreate(created, ClassIds[CLASS_PROFILE], "PeriProfile", titles[role], "Peri", comm,
                              ProfileDestroy, PeriProfileView));
  created->role = role;
  created->scan = (Scan){.periods = 1, .scale = {NAN, NAN}, .crop = {NAN, NAN}};
  created->span[0] = created->span[1] = created->period = created->rounding = NAN;
  created->copies.count = 1;
  PetscCall(PeriProfileSetType(created, MayBeAbsent(role) ? PERIPROFILENONE : PERIPROFILEFLAT));
  *profile = created;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetType(PeriProfile profile, PeriProfileType type)
{
  const Shape *shape = NULL;

  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameText(type);
  CheckGiven(type);
  for (PetscInt i = 0; i < LENGTH(shapes); i++)
    if (!strcmp(type, shapes[i]->name) && Suits(shapes[i], profile)) shape = shapes[i];
  CheckInput(shape || (MayBeAbsent(profile->role) && !strcmp(type, PERIPROFILENONE)), "-%stype '%.40s' is unknown",
             Prefix(profile), type);
  PetscCall(ProfileSetShape(profile, shape));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TypeFromOptions(PeriProfile profile, OptionItems items)
{
  const char *names[LENGTH(shapes) + 2] = {NULL};
  int count = 0, choice = 0;

  PetscFunctionBegin;
  if (MayBeAbsent(profile->role)) names[count++] = PERIPROFILENONE;
  for (PetscInt i = 0; i < LENGTH(shapes); i++) {
    if (shapes[i] == profile->shape) choice = count;
    if (Suits(shapes[i], profile) && (shapes[i] != &ShapeFunction || profile->height)) names[count++] = shapes[i]->name;
  }
  PetscCall(OptionChoice(items, "-type", "The type of shape", "PeriProfileSetType", names, &choice));
  PetscCall(PeriProfileSetType(profile, names[choice]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExtentFromOptions(PeriProfile defect, OptionItems items)
{
  double span[2], period = defect->period;
  PetscInt count = defect->count ? defect->count : PETSC_DECIDE;
  bool given;

  PetscFunctionBegin;
  PetscCall(OptionTuple(items, "-span",
                        "a,b: the stretch of x1 that it replaces; -T/2,T/2 by default, or the ends of its points",
                        "PeriProfileSetSpan", 2, span, &given));
  if (given) PetscCall(PeriProfileSetSpan(defect, span[0], span[1]));
  PetscCall(OptionPositive(items, "-period", "Makes the defect a finite grating with this period",
                           "PeriProfileSetGrating", &period));
  PetscCall(OptionInteger(items, "-count", "The number of that grating's periods, in place of a span",
                          "PeriProfileSetGrating", &count));
  PetscCall(PeriProfileSetGrating(defect, period, count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ShapeFromOptions(PeriProfile profile, OptionItems items)
{
  int closure = profile->closure;
  double pair[2], rounding = profile->rounding;
  bool given;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < ProfileParameterCount(profile); i++) {
    const ShapeParameter *parameter = &profile->shape->parameters[i];
    double value = profile->parameters[i];
    char name[64];

    snprintf(name, sizeof name, "-%s", parameter->name);
    PetscCall(OptionReal(items, name, parameter->help, "PeriProfileSetParameter", &value));
    if (!isnan(value)) PetscCall(PeriProfileSetParameter(profile, parameter->name, value));
  }
  if (profile->role == ROLE_BODY) PetscCall(CopiesFromOptions(profile, items));
  if (profile->shape->options) PetscCall(profile->shape->options(profile, items));
  PetscCall(OptionTuple(items, profile->role == ROLE_BODY ? "-center" : "-shift",
                        "x1,x2: moves the shape; 0,0 by default", "PeriProfileSetShift", 2, pair, &given));
  if (given) PetscCall(PeriProfileSetShift(profile, pair[0], pair[1]));
  PetscCall(OptionReal(items, "-rounding",
                       "The radius of an arc in each corner; none by default, but a defect takes that of its interface",
                       "PeriProfileSetRounding", &rounding));
  if (!isnan(rounding)) PetscCall(PeriProfileSetRounding(profile, rounding));
  if (profile->role == ROLE_BODY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OptionChoice(items, "-close", "How to close ends that do not meet", "PeriProfileSetClosure", ClosureNames,
                         &closure));
  PetscCall(PeriProfileSetClosure(profile, (PeriClosure)closure));
  if (profile->role == ROLE_DEFECT) PetscCall(ExtentFromOptions(profile, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ProfileOptions(PeriProfile profile, OptionItems items)
{
  PetscFunctionBegin;
  PetscCall(TypeFromOptions(profile, items));
  if (profile->shape && profile->shape->draw) PetscCall(ShapeFromOptions(profile, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProfileSetFromOptions(PeriProfile profile)
{
  PetscFunctionBegin;
  ReadOptionsOf(profile, ProfileOptions(profile, PetscOptionsObject));
  PetscFunctionReturn(PETSC_SUCCESS);
}
