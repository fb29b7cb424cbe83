/* Reports the profiles and the parts. */
#include "report_structure.h"
#include "geometry/copies.h"
#include "problem/conformal.h"
#include "problem/drawing.h"
#include "read/units.h"

/* PETSc would print 2 as "2.", so the line is formatted here. */
__attribute__((format(printf, 2, 3))) static void Extend(char line[LINE_SIZE], const char *format, ...)
{
  va_list arguments;

  va_start(arguments, format);
  vsnprintf(line + strlen(line), LINE_SIZE - strlen(line), format, arguments);
  va_end(arguments);
}

static PetscErrorCode ReportTreatment(PeriProfile profile, PetscViewer viewer)
{
  const Treatment *treatment = &profile->treatment;
  const Scan *scan = &profile->scan;
  char line[LINE_SIZE] = "";

  PetscFunctionBegin;
  Extend(line, "  From %d points", (int)PointCount(profile->points));
  if (scan->units[0] > 0 && scan->units[1] > 0 && UnitName(scan->units[0]) && UnitName(scan->units[1]))
    Extend(line, " with x1 in %s and x2 in %s", UnitName(scan->units[0]), UnitName(scan->units[1]));
  if (treatment->scale[0] != 1 || treatment->scale[1] != 1)
    Extend(line, ", scaled by %.6g in x1 and %.6g in x2", treatment->scale[0], treatment->scale[1]);
  if (!isnan(scan->crop[0])) Extend(line, ", cropped to %.6g,%.6g", scan->crop[0], scan->crop[1]);
  if (treatment->stretch != 1) Extend(line, ", stretched by %.8g in x1", treatment->stretch);
  if (treatment->tilt != 0) Extend(line, ", tilted by %.3g", -treatment->tilt);
  if (scan->periods > 1) Extend(line, ", averaged over %d periods", (int)scan->periods);
  if (profile->smoothed.terms)
    Extend(line, ", smoothed to %d %s within %.3g of them%s", (int)profile->smoothed.terms,
           profile->interpolation == PERI_SPLINE ? "harmonics" : "vertices", profile->smoothed.deviation,
           profile->closure == PERI_CLOSE_TILT ? ", apart from the tilt" : "");
  Print("%s\n", line);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ExtendByValue(char line[LINE_SIZE], const char *name, PetscScalar value)
{
  Extend(line, cimag(value) == 0 ? "%s %.10g" : "%s %.10g%+.10gi", name, creal(value), cimag(value));
}

static void ExtendByForm(char line[LINE_SIZE], const Material *material, Substance substance)
{
  const FormKind kind = material->form.kind;

  if (FormNumberCount(kind) == 4) {
    ExtendByValue(line, kind == FORM_FLUID ? "speed" : "permittivity", material->form.values[0]);
    ExtendByValue(line, kind == FORM_FLUID ? " m/s, density" : ", permeability", material->form.values[1]);
  } else if (substance.condition == CONDITION_FINITE)
    ExtendByValue(line, substance.isSheet ? "conductivity times Z0" : "impedance over the cover's", substance.value);
  else Extend(line, kind == FORM_RIGID ? "rigid" : "soft");
}

static PetscErrorCode ReportPart(const Findings *findings, PetscInt number, PetscViewer viewer)
{
  const Problem *problem = findings->settings.problem;
  const Part *part = &findings->structure->parts.all[number];
  const Substance substance = findings->physics->media[number].substance;
  const PetscScalar index = substance.index;
  const Material *material = PartMaterial(problem, part);
  const StatedSide *stated = ProblemSide(problem, part->side);
  char line[LINE_SIZE] = "";

  PetscFunctionBegin;
  Extend(line, "  %s: ", part->name);
  if (material && material->form.kind != FORM_INDEX) ExtendByForm(line, material, substance);
  else if (part->region == CONDUCTOR) Extend(line, "conductor");
  else Extend(line, cimag(index) == 0 ? "index %.10g" : "index %.10g%+.10gi", creal(index), cimag(index));
  if (part->place < 0 && StatedSheetAt(stated, -1 - part->place)->hasSpan)
    Extend(line, ", from x1 = %.6g to %.6g", StatedSheetAt(stated, -1 - part->place)->span[0],
           StatedSheetAt(stated, -1 - part->place)->span[1]);
  if (part->place > 0 && part->place <= DrawnLayerCount(stated))
    Extend(line, ", thickness %.6g", DrawnLayer(stated, part->place - 1)->thickness);
  if (part->isCoating)
    Extend(line, ", %s thickness %.6g", GrowthNames[stated->growth], PartCoating(problem, part)->thickness);
  if (part->isBody && ProfileOutlineCount(BodyProfile(problem, part)) > 1)
    Extend(line, ", in %d outlines", (int)ProfileOutlineCount(BodyProfile(problem, part)));
  if (part->isBody && CopyCount(BodyProfile(problem, part)) > 1)
    Extend(line, ", %g copies", CopyCount(BodyProfile(problem, part)));
  if (material && material->disperses) Extend(line, ", from %.200s", material->text);
  if (material && material->citation) Extend(line, " (%s)", material->citation);
  Print("%s\n", line);
  if (!material || !MaterialIsFile(material)) PetscFunctionReturn(PETSC_SUCCESS);
  MaterialDescribe(material, problem->unit, line, sizeof line);
  Print("    read as %s\n", line);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportSurface(const Findings *findings, PetscInt side, PetscViewer viewer)
{
  const Problem *problem = findings->settings.problem;
  const StatedSide *stated = ProblemSide(problem, side);
  const ProfileFigures figures = findings->structure->parts.sides[side].interfaces->surface.figures[0];
  const double wavelengths =
      stated->period / (Wavelength(problem) * findings->physics->wavelength / problem->wavelength);
  char line[LINE_SIZE] = "";

  PetscFunctionBegin;
  if (side) Extend(line, "Right of x1 = %.6g, surface %s", problem->joint, stated->surface->shape->name);
  else
    Extend(line, "Surface %s, %s", stated->surface->shape->name,
           IsSound(problem)                    ? "sound"
           : findings->physics->fields.maxwell ? "E and B"
           : problem->polarization == PERI_TE  ? "TE"
                                               : "TM");
  if (StructureIsStack(StructureSide(findings->structure, side)))
    Extend(line, ": nothing varies along x1 but the defect");
  else
    Extend(line, ": period %.6g%s%s (%.6g wavelength%s), depth %.6g, %d corner%s", stated->period,
           problem->unit ? " " : "", problem->unit ? UnitNames[problem->unit] : "", wavelengths,
           wavelengths == 1 ? "" : "s", figures.depth, (int)figures.corners, figures.corners == 1 ? "" : "s");
  for (PetscInt i = 0; side && i < stated->layerCount; i++)
    Extend(line, i ? ", %.6g" : "; layers of %.6g", stated->layers[i].thickness);
  if (side && stated->layerRepeat > 1) Extend(line, ", %d times", (int)stated->layerRepeat);
  for (PetscInt i = 0; side && i < stated->coatingCount; i++)
    Extend(line, i ? ", %.6g" : "; coatings of %.6g", stated->coatings[i].thickness);
  if (side && stated->coatingRepeat > 1) Extend(line, ", %d times", (int)stated->coatingRepeat);
  if (side && stated->coatingCount) Extend(line, ", with %s growth", GrowthNames[stated->growth]);
  Print("%s\n", line);
  if (stated->surface->shape->extent == EXTENT_OWN) PetscCall(ReportTreatment(stated->surface, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportDefect(const Surface *surface, PeriProfile defect, PetscViewer viewer)
{
  const ProfileFigures figures = surface->figures[1];
  char line[LINE_SIZE] = "";

  PetscFunctionBegin;
  Extend(line, "Defect %s: from x1 = %.6g to %.6g", defect->shape->name, surface->from, surface->to);
  if (surface->statedGrating && surface->grating)
    Extend(line, ", %.6g periods of %.6g", (surface->to - surface->from) / surface->grating->period,
           surface->grating->period);
  Extend(line, ", depth %.6g, %d corner%s", figures.depth, (int)figures.corners, figures.corners == 1 ? "" : "s");
  Print("%s%s\n", line, surface->differs ? "" : "; it is the same as the surface, and scatters nothing");
  if (defect->shape->extent == EXTENT_OWN) PetscCall(ReportTreatment(defect, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Says where a layer was built otherwise than its options may suggest. */
static PetscErrorCode ReportLayer(const Findings *findings, PetscInt side, PetscInt layer, PetscViewer viewer)
{
  const double share = ConformalWallShare(findings->settings.problem, findings->structure, side, layer);
  char line[LINE_SIZE] = "";

  PetscFunctionBegin;
  Extend(line, "  %slayer%d", side ? "junction_" : "", (int)layer + 1);
  if (findings->structure->parts.sides[side].interfaces[layer + 1].surface.lift != 0)
    Print("%s: its defect is measured from the left side's level, from which it closes\n", line);
  if (share < BARE_SHARE)
    Print("%s is conformal, a vertical shift, and so leaves the upright walls bare; -coating_materials covers them\n",
          line);
  else if (share < 1)
    Print("%s is conformal, a vertical shift, and so leaves the steep walls nearly bare, with %.2f of its thickness; "
          "-coating_materials covers them evenly\n",
          line, share);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReportProfiles(const Findings *findings, PetscViewer viewer)
{
  const Structure *structure = findings->structure;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < StructureSides(structure); side++) {
    const Surface *surface = &structure->parts.sides[side].interfaces->surface;

    PetscCall(ReportSurface(findings, side, viewer));
    const Surface *left = &structure->parts.sides->interfaces->surface;
    const bool told = side && left->hasDefect && left->from == surface->from && left->to == surface->to;
    if (surface->hasDefect && !told)
      PetscCall(ReportDefect(surface, ProblemSide(findings->settings.problem, side)->defect, viewer));
  }
  for (PetscInt i = 0;
       i < (structure->bare ? (findings->settings.problem->cover.text != NULL) + IsSound(findings->settings.problem)
                            : PartsShown(&structure->parts));
       i++)
    PetscCall(ReportPart(findings, i, viewer));
  for (PetscInt side = 0; side < StructureSides(structure); side++)
    for (PetscInt i = 0; i < ProblemSide(findings->settings.problem, side)->layerCount; i++)
      PetscCall(ReportLayer(findings, side, i, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
