/* Checks, stores and gives back the wave, and each side's period, layers, bodies and coatings. */
#include "scat.h"

PetscErrorCode PeriScatSetPeriod(PeriScat scat, PetscReal period)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(period);
  PetscCall(CheckLength(scat, "period", period));
  ScatStatedSide(scat)->period = period;
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPeriod(PeriScat scat, PetscReal *period)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(period, ScatStatedSide(scat)->period);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetWave(PeriScat scat, PetscReal wavelength, PetscReal index)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(wavelength, index);
  PetscCall(CheckLength(scat, "wavelength", wavelength));
  PetscCall(CheckLength(scat, "index", index));
  if (wavelength != scat->problem.wavelength) scat->problem.frequency = NAN;
  ScatChange(scat)->wavelength = wavelength;
  scat->problem.index = index;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetWave(PeriScat scat, PetscReal *wavelength, PetscReal *index)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(wavelength, scat->problem.wavelength);
  Give(index, scat->problem.index);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetFrequency(PeriScat scat, PetscReal frequency)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(frequency);
  if (frequency != PETSC_DECIDE && frequency != PERI_DEFAULT) PetscCall(CheckLength(scat, "frequency", frequency));
  ScatChange(scat)->frequency = PositiveFromCaller(frequency);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetFrequency(PeriScat scat, PetscReal *frequency)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(frequency, PositiveToCaller(scat->problem.frequency));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetUnit(PeriScat scat, PeriUnit unit)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(unit);
  CheckInput((unsigned)unit <= PERI_UNIT_ANGSTROM, "-%sunit is out of range", Prefix(scat));
  ScatChange(scat)->unit = unit;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetUnit(PeriScat scat, PeriUnit *unit)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(unit, scat->problem.unit);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPolarization(PeriScat scat, PeriPolarization polarization)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(polarization);
  CheckInput((unsigned)polarization <= PERI_TE_AND_TM, "-%spolarization is out of range", Prefix(scat));
  ScatChange(scat)->polarization = polarization;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPolarization(PeriScat scat, PeriPolarization *polarization)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(polarization, scat->problem.polarization);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSurface(PeriScat scat, PeriProfile *surface)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(surface, ScatStatedSide(scat)->surface);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetDefect(PeriScat scat, PeriProfile *defect)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(defect, ScatStatedSide(scat)->defect);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of layers or coatings. */
static PetscErrorCode CheckSameList(PetscInt count, const char *const materials[], const PetscReal thicknesses[])
{
  PetscFunctionBegin;
  CheckSameArray(count, thicknesses);
  for (PetscInt i = 0; i < count; i++) {
    const char *material = materials ? materials[i] : NULL;

    CheckSameText(material);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetLayers(PeriScat scat, PetscInt count, const char *const materials[],
                                 const PetscReal thicknesses[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(CheckSameList(count, materials, thicknesses));
  PetscCall(StatedSideSetLayers(ScatStatedSide(scat), count, materials, thicknesses));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetLayers(PeriScat scat, PetscInt *count, const char *materials[], PetscReal thicknesses[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  const StatedSide *side = ScatStatedSide(scat);
  Give(count, side->layerCount);
  for (PetscInt i = 0; i < side->layerCount; i++) {
    if (materials) materials[i] = side->layers[i].material.text;
    if (thicknesses) thicknesses[i] = side->layers[i].thickness;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetLayerRepeat(PeriScat scat, PetscInt repeat)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(repeat);
  PetscCall(StatedSideSetRepeat(ScatStatedSide(scat), "layer_repeat", repeat, &ScatStatedSide(scat)->layerRepeat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetLayerRepeat(PeriScat scat, PetscInt *repeat)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(repeat, ScatStatedSide(scat)->layerRepeat);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetLayerIncoherent(PeriScat scat, PetscInt layer, PetscBool incoherent)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(layer, incoherent);
  CheckIndex(layer, ScatStatedSide(scat)->layerCount, "layers");
  ScatStatedSide(scat)->layers[layer].incoherent = incoherent;
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetLayerIncoherent(PeriScat scat, PetscInt layer, PetscBool *incoherent)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckIndex(layer, ScatStatedSide(scat)->layerCount, "layers");
  Give(incoherent, FlagToCaller(ScatStatedSide(scat)->layers[layer].incoherent));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetLayer(PeriScat scat, PetscInt layer, PeriProfile *bottom, PeriProfile *defect)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckIndex(layer, ScatStatedSide(scat)->layerCount, "layers");
  Give(bottom, ScatStatedSide(scat)->layers[layer].bottom);
  Give(defect, ScatStatedSide(scat)->layers[layer].defect);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetBody(StatedSide *side, PetscInt body, const char *text, bool periodic, RealList missing)
{
  Owned(MaterialDestroy) Material material = {0};
  char name[32];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "body%d_material", (int)body + 1);
  PetscCall(MaterialSet(side->owner, name, name, text, NULL, &material));
  if (body == side->bodyCount) PetscCall(StatedSideAddBody(side));
  PetscCall(StatedSideSetCopies(side, &side->bodies[body], periodic, missing));
  PetscCall(MaterialMove(&material, &side->bodies[body].material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetBody(PeriScat scat, PetscInt body, const char material[], PetscBool periodic,
                               PetscInt missingCount, const PetscInt missing[])
{
  Owned(RealListDestroy) RealList copies = {0};

  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(body, periodic);
  CheckSameText(material);
  CheckSameArray(missingCount, missing);
  StatedSide *side = ScatStatedSide(scat);
  CheckCall(body >= 0 && body <= side->bodyCount, PETSC_ERR_ARG_OUTOFRANGE,
            "there are %d bodies, so the next cannot have index %d", (int)side->bodyCount, (int)body);
  for (PetscInt i = 0; i < missingCount; i++) Append(copies.values, copies.count, missing[i]);
  PetscCall(SetBody(side, body, material, periodic, copies));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedBody(PeriScat scat, PetscInt body, const char *material[], PetscBool *periodic,
                                     PetscInt *missingCount, PetscInt missing[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckIndex(body, ScatStatedSide(scat)->bodyCount, "bodies");
  const StatedBody *stated = &ScatStatedSide(scat)->bodies[body];
  Give(material, stated->material.text);
  Give(periodic, FlagToCaller(stated->periodic));
  Give(missingCount, stated->missing.count);
  for (PetscInt i = 0; missing && i < stated->missing.count; i++) missing[i] = (PetscInt)stated->missing.values[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetBodyCount(PeriScat scat, PetscInt *count)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(count, ScatStatedSide(scat)->bodyCount);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetBody(PeriScat scat, PetscInt body, PeriProfile *outline)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckIndex(body, ScatStatedSide(scat)->bodyCount, "bodies");
  Give(outline, ScatStatedSide(scat)->bodies[body].outline);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetCoatings(PeriScat scat, PetscInt count, const char *const materials[],
                                   const PetscReal thicknesses[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(CheckSameList(count, materials, thicknesses));
  PetscCall(StatedSideSetCoatings(ScatStatedSide(scat), count, materials, thicknesses));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetCoatings(PeriScat scat, PetscInt *count, const char *materials[], PetscReal thicknesses[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  const StatedSide *side = ScatStatedSide(scat);
  Give(count, side->coatingCount);
  for (PetscInt i = 0; i < side->coatingCount; i++) {
    if (materials) materials[i] = side->coatings[i].material.text;
    if (thicknesses) thicknesses[i] = side->coatings[i].thickness;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetCoatingRepeat(PeriScat scat, PetscInt repeat)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(repeat);
  PetscCall(StatedSideSetRepeat(ScatStatedSide(scat), "coating_repeat", repeat, &ScatStatedSide(scat)->coatingRepeat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetCoatingRepeat(PeriScat scat, PetscInt *repeat)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(repeat, ScatStatedSide(scat)->coatingRepeat);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetCoatingGrowth(PeriScat scat, PeriGrowth growth)
{
  PetscFunctionBegin;
  EnterSide(scat);
  CheckSame(growth);
  CheckInput((unsigned)growth <= PERI_GROWTH_VERTICAL, "-%scoating_growth is out of range", Prefix(scat));
  ScatStatedSide(scat)->growth = growth;
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetCoatingGrowth(PeriScat scat, PeriGrowth *growth)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(growth, ScatStatedSide(scat)->growth);
  PetscFunctionReturn(PETSC_SUCCESS);
}
