/* Gives back all of a profile's settings, and checks and stores those that belong to no one shape. */
#include "profile.h"

PetscErrorCode PeriProfileGetType(PeriProfile profile, PeriProfileType *type)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(type, ((PetscObject)profile)->type_name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindParameter(PeriProfile profile, const char *name, PetscInt *place)
{
  PetscFunctionBegin;
  CheckGiven(name);
  for (*place = 0; *place < ProfileParameterCount(profile); ++*place)
    if (!strcmp(name, profile->shape->parameters[*place].name)) PetscFunctionReturn(PETSC_SUCCESS);
  SETERRQ(CallComm(), PETSC_ERR_USER_INPUT, "-%stype %s has no parameter '%.40s'", Prefix(profile),
          ((PetscObject)profile)->type_name, name);
}

PetscErrorCode PeriProfileSetParameter(PeriProfile profile, const char name[], PetscReal value)
{
  PetscInt place = 0;

  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameText(name);
  CheckSame(value);
  PetscCall(FindParameter(profile, name, &place));
  PetscCall(CheckFinite(profile, name, 1, &value));
  if (profile->shape->parameters[place].positive) CheckPositive(profile, name, value);
  profile->parameters[place] = value;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetParameter(PeriProfile profile, const char name[], PetscReal *value)
{
  PetscInt place = 0;

  PetscFunctionBegin;
  EnterProfile(profile);
  PetscCall(FindParameter(profile, name, &place));
  Give(value, profile->parameters[place]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetFourier(PeriProfile profile, PetscInt *cosineCount, const PetscReal *cosines[],
                                     PetscInt *sineCount, const PetscReal *sines[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(cosineCount, profile->cosines.count);
  Give(cosines, profile->cosines.values);
  Give(sineCount, profile->sines.count);
  Give(sines, profile->sines.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetVertices(PeriProfile profile, PetscInt *count, const PetscReal *points[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(count, PointCount(profile->points));
  Give(points, profile->points.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetFile(PeriProfile profile, const char *path[], PeriInterpolation *interpolation)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(path, !strcmp(((PetscObject)profile)->type_name, PERIPROFILEFILE) ? profile->path : NULL);
  Give(interpolation, profile->interpolation);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetInterpolation(PeriProfile profile, PeriInterpolation interpolation)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(interpolation);
  CheckInput((unsigned)interpolation <= PERI_SPLINE, "-%sinterpolation is out of range", Prefix(profile));
  profile->interpolation = interpolation;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetInterpolation(PeriProfile profile, PeriInterpolation *interpolation)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(interpolation, profile->interpolation);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetVelocities(PeriProfile profile, PetscInt *count, PeriVelocityFunction *velocity,
                                        void **context)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(count, profile->offsets.count);
  Give(velocity, profile->velocity);
  Give(context, profile->velocityContext);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetFunction(PeriProfile profile, PeriHeightFunction *height, void **context,
                                      PetscInt *cornerCount, const PetscReal *corners[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(height, profile->height);
  Give(context, profile->context);
  Give(cornerCount, profile->corners.count);
  Give(corners, profile->corners.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetColumns(PeriProfile profile, PetscInt *x1, PetscInt *x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(x1, profile->scan.columns[0] ? profile->scan.columns[0] : PETSC_DECIDE);
  Give(x2, profile->scan.columns[1] ? profile->scan.columns[1] : PETSC_DECIDE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetScale(PeriProfile profile, PetscReal *x1, PetscReal *x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(x1, SignedToCaller(profile->scan.scale[0]));
  Give(x2, SignedToCaller(profile->scan.scale[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetCrop(PeriProfile profile, PetscReal *from, PetscReal *to)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(from, SignedToCaller(profile->scan.crop[0]));
  Give(to, SignedToCaller(profile->scan.crop[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetPeriods(PeriProfile surface, PetscInt *count)
{
  PetscFunctionBegin;
  EnterProfile(surface);
  Give(count, surface->scan.periods);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetSpan(PeriProfile defect, PetscReal from, PetscReal to)
{
  PetscFunctionBegin;
  EnterProfile(defect);
  CheckSame(from, to);
  from = SignedFromCaller(from);
  to = SignedFromCaller(to);
  CheckInput(defect->role == ROLE_DEFECT, "only a defect has a span");
  CheckInput((isnan(from) && isnan(to)) || (isfinite(from) && isfinite(to) && from < to),
             "-%sspan needs a,b with a < b, not %g,%g", Prefix(defect), from, to);
  defect->span[0] = from;
  defect->span[1] = to;
  defect->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetSpan(PeriProfile defect, PetscReal *from, PetscReal *to)
{
  PetscFunctionBegin;
  EnterProfile(defect);
  Give(from, SignedToCaller(defect->span[0]));
  Give(to, SignedToCaller(defect->span[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetGrating(PeriProfile defect, PetscReal period, PetscInt count)
{
  PetscFunctionBegin;
  EnterProfile(defect);
  CheckSame(period, count);
  period = PositiveFromCaller(period);
  CheckInput(defect->role == ROLE_DEFECT, "only a defect can be a finite grating");
  if (!isnan(period)) CheckPositive(defect, "period", period);
  CheckInput(count == PETSC_DECIDE || count > 0, "-%scount must be at least 1, not %d", Prefix(defect), (int)count);
  defect->period = period;
  defect->count = PetscMax(count, 0);
  defect->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetGrating(PeriProfile defect, PetscReal *period, PetscInt *count)
{
  PetscFunctionBegin;
  EnterProfile(defect);
  Give(period, PositiveToCaller(defect->period));
  Give(count, defect->count ? defect->count : PETSC_DECIDE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetShift(PeriProfile profile, PetscReal x1, PetscReal x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(x1, x2);
  PetscCall(CheckFinite(profile, "shift", 2, (const double[]){x1, x2}));
  profile->shift = CMPLX(x1, x2);
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetShift(PeriProfile profile, PetscReal *x1, PetscReal *x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(x1, creal(profile->shift));
  Give(x2, cimag(profile->shift));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetRounding(PeriProfile profile, PetscReal radius)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(radius);
  const double own = SignedFromCaller(radius);
  CheckInput(isnan(own) || (radius >= 0 && radius < LARGEST_LENGTH), "-%srounding must be from 0 to 1e50, not %g",
             Prefix(profile), radius);
  profile->rounding = own;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetRounding(PeriProfile profile, PetscReal *radius)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(radius, SignedToCaller(profile->rounding));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetClosure(PeriProfile profile, PeriClosure closure)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(closure);
  CheckInput((unsigned)closure <= PERI_CLOSE_TILT, "-%sclose is out of range", Prefix(profile));
  profile->closure = closure;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetClosure(PeriProfile profile, PeriClosure *closure)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(closure, profile->closure);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetSmoothing(PeriProfile profile, PetscReal deviation)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(deviation);
  if (deviation != 0) CheckPositive(profile, "smooth", deviation);
  profile->smoothing = deviation;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileGetSmoothing(PeriProfile profile, PetscReal *deviation)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  Give(deviation, profile->smoothing);
  PetscFunctionReturn(PETSC_SUCCESS);
}
