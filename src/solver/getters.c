/* Hands out the results of a solve. */
#include "scat.h"

/* Gives the results that hold an incidence, and turns it into its column there. */
static PetscErrorCode Find(PeriScat scat, PetscInt *incidence, const Results **results)
{
  PetscFunctionBegin;
  CheckScatSolved(scat);
  if (SeeksResonances(&scat->problem)) {
    CheckIndex(*incidence, scat->solvedCones->resonances.count, "resonances");
    *results = &scat->solvedCones->results;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  CheckIndex(*incidence, IncidenceCount(&scat->problem), "incidences");
  *results = &scat->solvedCones[scat->cones.places[*incidence].cone].results;
  *incidence = scat->cones.places[*incidence].column;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One column of a block of results. An empty block is refused with the name of the setter that asks for it, unless
   `setter` is NULL. */
static PetscErrorCode Column(PeriScat scat, Block block, PetscInt incidence, const char *setter,
                             const PetscScalar *values[])
{
  PetscFunctionBegin;
  CheckCall(block.rows || !setter, PETSC_ERR_ORDER, "call %s() before the solve", setter);
  Give(values, &At(block, 0, incidence));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetProbes(PeriScat scat, PetscInt incidence, const PetscScalar *values[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->probes.values, incidence, "PeriScatSetProbes", values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetGrid(PeriScat scat, PetscInt incidence, const PetscScalar *values[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->grid.values, incidence, "PeriScatSetGrid", values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetFarField(PeriScat scat, PetscInt incidence, const PetscScalar *values[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->farField, incidence, "PeriScatSetFarField", values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetFlux(PeriScat scat, PetscInt incidence, PetscInt *count, const PetscReal *points[],
                               const PetscReal *weights[], const PetscScalar *values[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->flux, incidence, NULL, values));
  Give(count, results->fluxWeights.count);
  Give(points, results->fluxPoints.values);
  Give(weights, results->fluxWeights.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetOrders(PeriScat scat, PetscInt half, PetscInt incidence, PetscInt *first, PetscInt *count,
                                const PetscScalar *coefficients[], const PetscReal *efficiencies[])
{
  const PetscInt side = ScatResolve(&scat);
  const Results *results;

  PetscFunctionBegin;
  PetscCall(Find(scat, &incidence, &results));
  const Orders *orders = &results->sides[side].orders[half];
  PetscCall(Column(scat, results->sides[side].absorbedShares, incidence, "PeriScatSetPlaneWaves", NULL));
  PetscCall(Column(scat, orders->coefficients, incidence, NULL, coefficients));
  if (HasIncoherentLayer(&scat->problem)) Give(coefficients, NULL);
  Give(first, orders->first[incidence]);
  Give(count, orders->count[incidence]);
  Give(efficiencies, orders->efficiencies + incidence * orders->coefficients.rows);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetOrders(PeriScat scat, PetscInt incidence, PetscInt *first, PetscInt *count,
                                 const PetscScalar *coefficients[], const PetscReal *efficiencies[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(GetOrders(scat, ABOVE, incidence, first, count, coefficients, efficiencies));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetTransmittedOrders(PeriScat scat, PetscInt incidence, PetscInt *first, PetscInt *count,
                                            const PetscScalar *coefficients[], const PetscReal *efficiencies[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(GetOrders(scat, BELOW, incidence, first, count, coefficients, efficiencies));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopyRealColumn(PeriScat scat, Block block, PetscInt incidence, const char *setter,
                                     PetscReal values[])
{
  PetscFunctionBegin;
  PetscCall(Column(scat, block, incidence, setter, NULL));
  for (PetscInt i = 0; i < block.rows && values; i++) values[i] = creal(At(block, i, incidence));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The same for a row for each part. What the pockets of fins absorb counts for the cover. */
static PetscErrorCode CopyPartColumn(PeriScat scat, Block block, PetscInt incidence, const char *setter,
                                     PetscReal values[])
{
  const Parts *parts = &scat->structure.parts;

  PetscFunctionBegin;
  PetscCall(Column(scat, block, incidence, setter, NULL));
  for (PetscInt i = 0; i < block.rows && values; i++)
    if (i < PartsShown(parts)) values[i] = creal(At(block, i, incidence));
    else values[COVER] += creal(At(block, i, incidence));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetAbsorbedShares(PeriScat scat, PetscInt incidence, PetscReal shares[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSide(scat);
  const PetscInt side = ScatResolve(&scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(CopyPartColumn(scat, results->sides[side].absorbedShares, incidence, "PeriScatSetPlaneWaves", shares));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSegmentPowers(PeriScat scat, PetscInt incidence, PetscReal powers[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(CopyRealColumn(scat, results->segments, incidence, "PeriScatSetSegments", powers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetProbeGradient(PeriScat scat, PetscInt incidence, const PetscScalar *along1[],
                                        const PetscScalar *along2[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  for (PetscInt axis = 0; axis < 2; axis++)
    PetscCall(Column(scat, results->probes.gradients[axis], incidence, "PeriScatSetProbes() and PeriScatSetGradient",
                     axis ? along2 : along1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetGridGradient(PeriScat scat, PetscInt incidence, const PetscScalar *along1[],
                                       const PetscScalar *along2[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  for (PetscInt axis = 0; axis < 2; axis++)
    PetscCall(Column(scat, results->grid.gradients[axis], incidence, "PeriScatSetGrid() and PeriScatSetGradient",
                     axis ? along2 : along1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPartCount(PeriScat scat, PetscInt *count)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSetUp(scat);
  Give(count, PartsShown(&scat->structure.parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPart(PeriScat scat, PetscInt part, const char *name[], PetscScalar *index)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSetUp(scat);
  CheckIndex(part, PartsShown(&scat->structure.parts), "parts");
  Give(name, scat->structure.parts.all[part].name);
  Give(index, scat->physics->media[part].substance.index);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPower(PeriScat scat, PetscInt incidence, PetscReal *emitted, PetscReal *radiated,
                                PetscReal *guided)
{
  const PetscScalar *powers;
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->powers, incidence, "PeriScatSetPower", &powers));
  Give(emitted, creal(powers[POWER_EMITTED]));
  Give(radiated, creal(powers[POWER_RADIATED]));
  Give(guided, creal(powers[POWER_GUIDED]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPowerParts(PeriScat scat, PetscInt incidence, PetscReal *up, PetscReal *down,
                                     PetscReal absorbed[])
{
  const PetscScalar *powers;
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->powers, incidence, "PeriScatSetPower", &powers));
  Give(up, creal(powers[POWER_UP]));
  Give(down, creal(powers[POWER_DOWN]));
  PetscCall(CopyPartColumn(scat, results->absorbed, incidence, NULL, absorbed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetGuidedModes(PeriScat scat, PetscInt *count, const PetscReal *wavenumbers[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  const PetscInt side = ScatResolve(&scat);
  CheckScatSolved(scat);
  Give(count, scat->solvedCones->results.sides[side].modeList.wavenumbers.count);
  Give(wavenumbers, scat->solvedCones->results.sides[side].modeList.wavenumbers.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetGuidedPower(PeriScat scat, PetscInt incidence, PetscInt mode, PetscReal *left,
                                      PetscReal *right)
{
  const PetscScalar *powers;
  const Results *results;

  PetscFunctionBegin;
  EnterSide(scat);
  const PetscInt side = ScatResolve(&scat);
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->powers, incidence, "PeriScatSetPower", &powers));
  CheckCall(mode >= 0 && mode < results->sides[side].modeList.wavenumbers.count, PETSC_ERR_ARG_OUTOFRANGE,
            "no guided mode has index %d", (int)mode);
  Give(left, side == PERI_LEFT ? creal(powers[POWER_MODES + 2 * mode + PERI_LEFT]) : 0);
  Give(right,
       side == SideTiling(&scat->structure, PERI_RIGHT) ? creal(powers[POWER_MODES + 2 * mode + PERI_RIGHT]) : 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetModeCount(PeriScat scat, PeriSide side, PetscInt *count, PetscInt *bound, PetscReal *plane)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);
  CheckIndex((PetscInt)side, 2, "sides");
  CheckCall(WantsModes(&scat->problem), PETSC_ERR_ORDER, "call PeriScatSetModes() before the solve");
  Give(count, scat->solvedCones->results.sides[side].modeList.count);
  Give(bound, scat->solvedCones->results.sides[side].modeList.boundCount);
  Give(plane, scat->solvedCones->results.sides[side].modeList.plane);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetMode(PeriScat scat, PeriSide side, PetscInt mode, PeriModeKind *kind, PetscScalar *wavenumber,
                               PetscReal *effectiveIndex)
{
  PetscInt count = 0;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(PeriScatGetModeCount(scat, side, &count, NULL, NULL));
  CheckIndex(mode, count, "modes");
  const Mode *own = &scat->solvedCones->results.sides[side].modeList.modes[mode];
  Give(kind, own->kind);
  Give(wavenumber, own->wavenumber);
  Give(effectiveIndex, own->effectiveIndex);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetModeAmplitudes(PeriScat scat, PetscInt incidence, PeriSide side,
                                         const PetscScalar *amplitudes[], PetscReal powers[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(PeriScatGetModeCount(scat, side, NULL, NULL, NULL));
  PetscCall(Find(scat, &incidence, &results));
  PetscCall(Column(scat, results->sides[side].amplitudes, incidence, NULL, amplitudes));
  PetscCall(CopyRealColumn(scat, results->sides[side].modePowers, incidence, NULL, powers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetError(PeriScat scat, PetscReal *estimate, PeriOutcome *outcome, const char *cause[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);
  Give(estimate, scat->verdict.estimate);
  Give(outcome, scat->verdict.outcome);
  Give(cause, scat->verdict.cause);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetCautions(PeriScat scat, const char *text[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(text, scat->cautions.text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetVerification(PeriScat scat, PetscReal *difference, PetscReal *estimate)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);
  CheckCall(scat->problem.verify, PETSC_ERR_ORDER, "call PeriScatSetVerify() before the solve");
  Give(difference, scat->verdict.difference);
  Give(estimate, scat->verdict.unverified);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetGridBox(PeriScat scat, PetscReal box[4])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSetUp(scat);
  CheckCall(GridSize(scat->problem.grid), PETSC_ERR_ORDER, "call PeriScatSetGrid() before the set-up");
  if (box) PetscCall(PetscArraycpy(box, scat->problem.grid.box, 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetDecay(PeriScat scat, PetscInt incidence, PetscReal left[], PetscReal right[])
{
  const Results *results;

  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(Find(scat, &incidence, &results));
  const Block decay = results->decay;
  const PetscInt count = decay.rows / 2;
  PetscCall(Column(scat, decay, incidence, "PeriScatSetDecayCells", NULL));
  PetscCall(CopyRealColumn(scat, BlockRows(decay, 0, count), incidence, NULL, left));
  PetscCall(CopyRealColumn(scat, BlockRows(decay, count, count), incidence, NULL, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSpectrum(PeriScat scat, PeriSide side, PetscInt *count, const PetscScalar *eigenvalues[],
                                   const PetscReal *residuals[], const PetscReal *conditions[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);
  CheckIndex((PetscInt)side, 2, "sides");
  CheckCall(scat->problem.spectrum, PETSC_ERR_ORDER, "call PeriScatSetSpectrum() before the solve");
  const Spectrum *spectrum = &scat->solvedCones->results.spectra[side];
  Give(count, spectrum->count);
  Give(eigenvalues, spectrum->eigenvalues);
  Give(residuals, spectrum->residuals);
  Give(conditions, spectrum->conditions);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetBlochFields(PeriScat scat, PetscInt *count, const PetscScalar *values[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckScatSolved(scat);
  CheckCall(scat->problem.blochModes && GridSize(scat->problem.grid), PETSC_ERR_ORDER,
            "ask PeriScatSetSpectrum() for Bloch modes, on a grid, before the solve");
  Give(count, scat->solvedCones->results.blochFields.columns);
  Give(values, scat->solvedCones->results.blochFields.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}
