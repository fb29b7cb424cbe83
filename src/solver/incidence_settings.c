/* Checks, stores and gives back the incidences. A refused value changes nothing. */
#include "scat.h"

/* Sets one of the three lists of incidences, and empties the others. */
static PetscErrorCode ReplaceIncidences(Problem *problem, RealList *list, PetscInt count, const double values[])
{
  problem->sources.count = problem->thetas.count = problem->modes.count = 0;
  problem->sourceCautions = (Cautions){""};
  problem->littrow = NAN;
  problem->modesByIndex = false;
  return RealListSet(list, count, values);
}

PetscErrorCode PeriScatSetSources(PeriScat scat, PetscInt count, const PetscReal points[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(2 * count, points);
  PetscCall(CheckFinite(scat, "source", 2 * count, points));
  PetscCall(ReplaceIncidences(ScatChange(scat), &scat->problem.sources, 2 * count, points));
  scat->problem.sourceOption = "source";
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSources(PeriScat scat, PetscInt *count, const PetscReal *points[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, PointCount(scat->problem.sources));
  Give(points, scat->problem.sources.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPlaneWaves(PeriScat scat, PetscInt count, const PetscReal theta[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(count, theta);
  PetscCall(CheckFinite(scat, "theta", count, theta));
  for (PetscInt i = 0; i < count; i++)
    CheckInput(theta[i] != 0 && fabs(theta[i]) < M_PI,
               "-%stheta %g must lie between 0 and pi, or -pi and 0 from below, in radians from the surface; for "
               "degrees from the normal use -%sangle",
               Prefix(scat), theta[i], Prefix(scat));
  PetscCall(ReplaceIncidences(ScatChange(scat), &scat->problem.thetas, count, theta));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetLittrow(PeriScat scat, PetscBool mounted, PetscInt order, PetscBool fromBelow)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(mounted, order, fromBelow);
  if (!mounted && isnan(scat->problem.littrow)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ReplaceIncidences(ScatChange(scat), &scat->problem.thetas, mounted ? 1 : 0,
                              &(double){fromBelow ? -M_PI_2 : M_PI_2}));
  if (mounted) scat->problem.littrow = order;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetLittrow(PeriScat scat, PetscBool *mounted, PetscInt *order, PetscBool *fromBelow)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  const bool isSet = !isnan(scat->problem.littrow);
  Give(mounted, (PetscBool)isSet);
  Give(order, isSet ? (PetscInt)scat->problem.littrow : 0);
  Give(fromBelow, (PetscBool)(isSet && scat->problem.thetas.values[0] < 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPlaneWaves(PeriScat scat, PetscInt *count, const PetscReal *theta[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, scat->problem.thetas.count);
  Give(theta, scat->problem.thetas.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetIncidentModes(PeriScat scat, PetscInt count, const PeriSide sides[], const PetscInt modes[])
{
  Owned(RealListDestroy) RealList pairs = {0};

  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(count, sides);
  CheckSameArray(count, modes);
  CheckInput(count >= 0, "-%smode cannot have a negative number of values", Prefix(scat));
  for (PetscInt i = 0; i < count; i++) {
    CheckInput((unsigned)sides[i] <= PERI_RIGHT && modes[i] >= 0, "-%smode %d, or its side, is out of range",
               Prefix(scat), (int)modes[i]);
    PetscCall(AppendPoint(&pairs, CMPLX(sides[i], modes[i])));
  }
  PetscCall(ReplaceIncidences(ScatChange(scat), &scat->problem.modes, pairs.count, pairs.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetIncidentModes(PeriScat scat, PetscInt *count, PeriSide sides[], PetscInt modes[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  const PetscInt stated = scat->problem.modesByIndex ? 0 : PointCount(scat->problem.modes);
  Give(count, stated);
  for (PetscInt i = 0; i < stated; i++) {
    if (sides) sides[i] = IncidentSide(&scat->problem, i);
    if (modes) modes[i] = (PetscInt)StatedMode(&scat->problem, i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetIncidentModesNear(PeriScat scat, PetscInt count, const PeriSide sides[],
                                            const PetscReal indices[])
{
  Owned(RealListDestroy) RealList pairs = {0};

  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(count, sides);
  CheckSameArray(count, indices);
  CheckInput(count >= 0, "-%smode_near cannot have a negative number of values", Prefix(scat));
  for (PetscInt i = 0; i < count; i++) {
    CheckInput((unsigned)sides[i] <= PERI_RIGHT, "the side of -%smode_near %g is out of range", Prefix(scat),
               indices[i]);
    CheckInput(indices[i] >= 0 && isfinite(indices[i]),
               "-%smode_near needs the modulus of an effective index, not %g; -%smode_side gives the direction",
               Prefix(scat), indices[i], Prefix(scat));
    PetscCall(AppendPoint(&pairs, CMPLX(sides[i], indices[i])));
  }
  PetscCall(ReplaceIncidences(ScatChange(scat), &scat->problem.modes, pairs.count, pairs.values));
  scat->problem.modesByIndex = count > 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetIncidentModesNear(PeriScat scat, PetscInt *count, PeriSide sides[], PetscReal indices[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  const PetscInt stated = scat->problem.modesByIndex ? PointCount(scat->problem.modes) : 0;
  Give(count, stated);
  for (PetscInt i = 0; i < stated; i++) {
    if (sides) sides[i] = IncidentSide(&scat->problem, i);
    if (indices) indices[i] = StatedMode(&scat->problem, i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetAzimuths(PeriScat scat, PetscInt count, const PetscReal azimuths[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(count, azimuths);
  PetscCall(CheckFinite(scat, "azimuth", count, azimuths));
  for (PetscInt i = 0; i < count; i++)
    CheckInput(fabs(azimuths[i]) <= 2 * M_PI, "-%sazimuth %g must lie between -360 and 360 degrees", Prefix(scat),
               azimuths[i] * 180 / M_PI);
  PetscCall(RealListSet(&ScatChange(scat)->azimuths, count, azimuths));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetAzimuths(PeriScat scat, PetscInt *count, const PetscReal *azimuths[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, scat->problem.azimuths.count);
  Give(azimuths, scat->problem.azimuths.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetAxialIndex(PeriScat scat, PetscReal index)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(index);
  index = SignedFromCaller(index);
  CheckInput(!(fabs(index) > LARGEST_INDEX), "-%saxial_index %g is beyond that of any medium", Prefix(scat), index);
  ScatChange(scat)->axialIndex = index;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetAxialIndex(PeriScat scat, PetscReal *index)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(index, SignedToCaller(scat->problem.axialIndex));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetJonesVector(PeriScat scat, PetscScalar s, PetscScalar p)
{
  const double parts[] = {creal(s), cimag(s), creal(p), cimag(p)}, size = fmax(cabs(s), cabs(p));

  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(parts[0], parts[1], parts[2], parts[3]);
  PetscCall(CheckFinite(scat, "jones", LENGTH(parts), parts));
  if (size > 0) PetscCall(CheckLength(scat, "jones", size));
  ScatChange(scat)->jones[0] = s;
  scat->problem.jones[1] = p;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetJonesVector(PeriScat scat, PetscScalar *s, PetscScalar *p)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(s, scat->problem.jones[0]);
  Give(p, scat->problem.jones[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetDipole(PeriScat scat, PetscReal direction)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(direction);
  direction = SignedFromCaller(direction);
  if (!isnan(direction)) PetscCall(CheckFinite(scat, "dipole", 1, &direction));
  ScatChange(scat)->dipole = direction;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetDipole(PeriScat scat, PetscReal *direction)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(direction, SignedToCaller(scat->problem.dipole));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetBeam(PeriScat scat, PetscReal waist, PetscReal x1, PetscReal x2)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(waist, x1, x2);
  waist = PositiveFromCaller(waist);
  if (!isnan(waist)) CheckPositive(scat, "beam_waist", waist);
  PetscCall(CheckFinite(scat, "beam_focus", 2, (const double[]){x1, x2}));
  ScatChange(scat)->beam = (Beam){isnan(waist) ? 0 : waist, CMPLX(x1, x2)};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetBeam(PeriScat scat, PetscReal *waist, PetscReal *x1, PetscReal *x2)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(waist, HasBeams(&scat->problem) ? scat->problem.beam.waist : PETSC_DECIDE);
  Give(x1, creal(scat->problem.beam.focus));
  Give(x2, cimag(scat->problem.beam.focus));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetIncidenceCount(PeriScat scat, PetscInt *count)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, IncidenceCount(&scat->problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}
