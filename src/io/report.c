/* The short report for the terminal. */
#include "base/viewers.h"
#include "describe_solve.h"
#include "report_rates.h"
#include "report_structure.h"

static double Entry(const Record *parent, const char *name)
{
  return RecordFind(parent, name)->numbers[0];
}

static bool IsAmongStrongest(const Record *efficiencies, size_t row)
{
  size_t stronger = 0;

  for (size_t i = 0; i < efficiencies->shape[0]; i++)
    stronger += efficiencies->numbers[i] > efficiencies->numbers[row] ||
                (efficiencies->numbers[i] == efficiencies->numbers[row] && i < row);
  return stronger < ROWS_SHOWN;
}

/* Prints the strongest orders, and order 0. Directions are in degrees from the normal toward +x1, as for -angle. They
   are rounded to the eight decimals shown, and adding 0 turns -0 into 0. */
static PetscErrorCode ReportOrders(const Record *table, const char *title, bool maxwell, PetscViewer viewer)
{
  const Record *efficiencies = RecordFind(table, "efficiency");
  const double *orders = RecordFind(table, "order")->numbers, *angles = RecordFind(table, "angle")->numbers;
  PetscInt others = 0;
  double rest = 0;
  const Record *parts[2] = {RecordFind(table, "value") ? RecordFind(table, "value") : RecordFind(table, "s"),
                            RecordFind(table, "p")};
  const int widths[2] = {parts[0] ? 40 : 0, parts[1] ? 40 : 0};
  char values[2][80] = {"", ""};

  PetscFunctionBegin;
  Print("%s without the defect\n%7s%21s%*s%*s%19s\n", title, "order",
        maxwell ? "degrees, projected" : "degrees from normal", widths[0], parts[0] ? parts[0]->name : "", widths[1],
        parts[1] ? "p" : "", "efficiency");
  for (size_t row = 0; row < efficiencies->shape[0]; row++) {
    const bool shown = orders[row] == 0 || IsAmongStrongest(efficiencies, row);

    others += !shown;
    rest += shown ? 0 : efficiencies->numbers[row];
    for (PetscInt i = 0; i < 2 && parts[i]; i++) FormatEntry(parts[i], row, NULL, values[i], sizeof values[i]);
    if (shown)
      Print("%7d%21.8f%*s%*s%19.12g\n", (int)orders[row], rint(90e8 - fabs(angles[row]) * 180e8 / M_PI) / 1e8 + 0,
            widths[0], values[0], widths[1], values[1], efficiencies->numbers[row]);
  }
  if (others)
    Print("  ... and %d weaker ones, with %.3g of the power, which -json and -output hold\n", (int)others, rest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportAbsorbed(const Record *parent, const char *name, PetscViewer viewer)
{
  const Record *list = RecordFind(parent, "absorbed_by");

  PetscFunctionBegin;
  for (PetscInt i = 0; list && i < list->count; i++)
    Print("  Absorbed in %s %.12g\n", RecordFind(list->children[i], "region")->text, Entry(list->children[i], name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportDiffraction(const Record *record, bool maxwell, PetscViewer viewer)
{
  const Record *transmitted = RecordFind(record, "transmitted_orders");
  const double absorbed = RecordFind(record, "absorbed") ? Entry(record, "absorbed") : 0;

  PetscFunctionBegin;
  PetscCall(ReportOrders(RecordFind(record, "orders"),
                         transmitted ? "Orders in the cover," : "Diffraction orders of the surface", maxwell, viewer));
  if (transmitted) PetscCall(ReportOrders(transmitted, "Orders in the substrate,", maxwell, viewer));
  PetscCall(ReportAbsorbed(record, "share", viewer));
  Print("  The efficiencies%s add up to 1 %+.1e\n", absorbed != 0 ? " and the shares absorbed" : "",
        Entry(record, "efficiency_sum") + absorbed - 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportIncident(const Problem *problem, const Record *record, PetscViewer viewer)
{
  const Record *source = RecordFind(record, "source");

  PetscFunctionBegin;
  if (source)
    Print("\n%s at (%.12g, %.12g)\n", isnan(problem->dipole) ? "Point source" : "Dipole", source->numbers[0],
          source->numbers[1]);
  else if (problem->modes.count)
    Print("\nMode %d from the %s\n", (int)Entry(record, "mode"), RecordFind(record, "mode_side")->text);
  else
    Print("\n%s at theta = %.12g, or %.10g degrees from the normal%s\n", HasBeams(problem) ? "Beam" : "Plane wave",
          Entry(record, "theta"), 90 - fabs(Entry(record, "theta")) * 180 / M_PI,
          Entry(record, "theta") < 0 ? ", from below" : "");
  if (RecordFind(record, "azimuth"))
    Print("Azimuth %.10g degrees, axial index %.12g\n", Entry(record, "azimuth") * 180 / M_PI,
          Entry(record, "axial_index"));
  else if (RecordFind(record, "axial_index")) Print("Axial index %.12g\n", Entry(record, "axial_index"));
  if (RecordFind(record, "axial_index") && !problem->modes.count && !IsSound(problem))
    Print("Polarization %s\n", RecordFind(record, "polarization") ? RecordFind(record, "polarization")->text
                               : HasJones(problem)                ? "from -jones"
                               : source                           ? PolarizationNames[problem->polarization]
                               : problem->polarization == PERI_TE ? "s"
                                                                  : "p");
  if (HasBeams(problem)) Print("Its power is %.12g\n", Entry(record, "beam_power"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportPower(const Problem *problem, const Record *power, PetscViewer viewer)
{
  PetscFunctionBegin;
  Print("Power %s %.12g, radiated %.12g, guided %.12g\n",
        problem->sources.count ? "emitted"
        : problem->modes.count ? "brought"
                               : "taken from the orders",
        Entry(power, "emitted"), Entry(power, "radiated"), Entry(power, "guided"));
  if (RecordFind(power, "radiated_up"))
    Print("  Radiated up %.12g, down %.12g\n", Entry(power, "radiated_up"), Entry(power, "radiated_down"));
  PetscCall(ReportAbsorbed(power, "power", viewer));
  if (RecordFind(power, "purcell_factor")) Print("Purcell factor %.12g\n", Entry(power, "purcell_factor"));
  if (PlaneWaveCount(problem)) Print("Scattering cross-section %.12g\n", Entry(power, "cross_section"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportIncidence(const Problem *problem, const Record *record, PetscViewer viewer)
{
  static const char *const tables[][2] = {{"reflected_modes", "Reflected into the modes"},
                                          {"transmitted_modes", "Transmitted into the modes"},
                                          {"left_modes", "Sent left in the modes"},
                                          {"right_modes", "Sent right in the modes"},
                                          {"fluxes", "Through the segments"},
                                          {"far_field", "Far field, at angles in radians from +x1"}};
  const Record *junction = RecordFind(record, "junction");

  PetscFunctionBegin;
  PetscCall(ReportIncident(problem, record, viewer));
  PetscCall(ReportTable(RecordFind(record, "probes"), "Total field", viewer));
  for (PetscInt side = 0; side < 1 + (junction != NULL) && PlaneWaveCount(problem); side++) {
    if (junction) Print("%s of the junction:\n", side ? "Right" : "Left");
    PetscCall(ReportDiffraction(side ? junction : record, RecordFind(record, "azimuth"), viewer));
  }
  for (PetscInt i = 0; i < LENGTH(tables); i++)
    PetscCall(ReportTable(RecordFind(record, tables[i][0]), tables[i][1], viewer));
  if (!WantsModes(problem))
    PetscCall(ReportTable(RecordFind(record, "guided_modes"), junction ? "Guided modes on the left" : "Guided modes",
                          viewer));
  if (!WantsModes(problem) && junction)
    PetscCall(ReportTable(RecordFind(junction, "guided_modes"), "Guided modes on the right", viewer));
  PetscCall(ReportTable(RecordFind(record, "neumann_decay"), "Norm of the Neumann data", viewer));
  if (RecordFind(record, "power")) PetscCall(ReportPower(problem, RecordFind(record, "power"), viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Prints the strongest orders of one direction, without their matrices. */
static PetscErrorCode ReportPolarimetry(const Record *direction, PetscViewer viewer)
{
  PetscFunctionBegin;
  for (PetscInt half = 0; half < 2; half++) {
    const Record *table = RecordFind(direction, half == ABOVE ? "polarimetry" : "transmitted_polarimetry");

    if (!table || !table->children[0]->shape[0]) continue;
    const Record *unpolarized = RecordFind(table, "unpolarized");
    Print("\nPolarimetry in the %s, at %.10g degrees from the normal and an azimuth of %.10g\n%7s%19s%19s%19s\n",
          half == ABOVE ? "cover" : "substrate", 90 - fabs(Entry(direction, "theta")) * 180 / M_PI,
          Entry(direction, "azimuth") * 180 / M_PI, "order", "unpolarized", "psi", "delta");
    for (size_t row = 0; row < unpolarized->shape[0]; row++)
      if (unpolarized->numbers[row] > 0 && IsAmongStrongest(unpolarized, row))
        Print("%7d%19.12g%19.12g%19.12g\n", (int)RecordFind(table, "order")->numbers[row], unpolarized->numbers[row],
              RecordFind(table, "psi")->numbers[row], RecordFind(table, "delta")->numbers[row]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportModes(const Record *list, ModeLimits limits, const char *title, PetscViewer viewer)
{
  PetscFunctionBegin;
  if (!list) PetscFunctionReturn(PETSC_SUCCESS);
  Print("\n%s%s\n", title, list->count ? "" : ": none");
  if (list->count)
    Print("%7s%9s%19s%11s%19s%19s\n", "mode", "kind", "bloch_wavenumber", "direction", "effective_index",
          "attenuation");
  for (PetscInt i = 0; i < list->count; i++) {
    const Record *mode = list->children[i];

    Print("%7d%9s%19.12g%11d%19.12g%19.12g\n", (int)i, RecordFind(mode, "kind")->text, Entry(mode, "bloch_wavenumber"),
          (int)Entry(mode, "direction"), Entry(mode, "effective_index"), Entry(mode, "attenuation"));
  }
  Print("  Complete for attenuations below %.3g, and effective indices above %.9g + %.3g times the attenuation\n",
        limits.attenuation, limits.effectiveIndex, limits.indexPerAttenuation);
  Print("  Leaky modes: for attenuations below %.3g, and orders at least %.0f degrees from grazing\n",
        limits.leakyAttenuation, ceil(limits.leakyAngle * 180 / M_PI));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportResonances(const Findings *findings, const Record *root, PetscViewer viewer)
{
  static const char *const causes[] = {"beside the Wood anomaly", "beside the band's edge", "where the search failed"};
  const Resonances *found = &findings->solvedCones->resonances;
  const Record *fields = RecordFind(root, "resonance_fields");
  const bool peaks = RecordFind(RecordFind(root, "resonances"), "mode_area");
  char text[80];

  PetscFunctionBegin;
  snprintf(text, sizeof text, "%g", findings->settings.problem->window.leastQ);
  Print("\nResonances with Q of at least %s%s\n", text, found->count ? "" : ": none");
  if (found->count)
    Print("%40s%19s%19s%9s%s\n", "k0", "wavelength", "Q", "error", peaks ? "      mode area Purcell factor" : "");
  for (const Resonance *own = found->at; own < found->at + found->count; own++) {
    snprintf(text, sizeof text, isinf(ResonanceQ(own->k0)) ? "bound state" : "%.*g",
             (int)Clamp(log10(-cimag(own->k0) / (own->error * creal(own->k0))), 3, 12), ResonanceQ(own->k0));
    Print("%20.11e %+.11ei%19.12g%19s%9.1e", creal(own->k0), cimag(own->k0), 2 * M_PI / creal(own->k0), text,
          own->error);
    if (peaks) Print("%15.6g%15.6g", own->area, own->purcell);
    Print("\n");
    if (!isnan(own->shares[0]))
      Print("    Shares of its loss: about %.2f up, %.2f down, %.2f guided and %.2f absorbed\n", own->shares[0],
            own->shares[1], own->shares[2], own->shares[3]);
  }
  for (const Unsearched *part = found->unsearched; part < found->unsearched + found->unsearchedCount; part++) {
    Print("Not searched: wavelengths from %.7g to %.7g", part->wavelengths[0], part->wavelengths[1]);
    if (isfinite(part->mostQ)) Print(" with Q below %.3g", part->mostQ);
    Print(", %s", causes[part->cause]);
    if (part->cause != UNSEARCHED_FAILED)
      Print(" at %.7g, unless a line is narrower than its distance from that", 2 * M_PI / creal(part->branchPoint));
    Print("\n");
  }
  for (PetscInt i = 0; fields && i < PetscMin(fields->count, INCIDENCES_SHOWN); i++) {
    snprintf(text, sizeof text, "\nField of resonance %d", (int)i);
    PetscCall(ReportTable(RecordFind(fields->children[i], "probes"), text, viewer));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReportSetUp(const Findings *findings, PetscViewer viewer)
{
  const Stretch stretch = findings->mesh.pml[ABOVE];
  const MarchFindings *march = findings->marches;

  PetscFunctionBegin;
  PetscCall(ReportProfiles(findings, viewer));
  if (SeeksResonances(findings->settings.problem)) PetscFunctionReturn(PETSC_SUCCESS);
  if (GivesOrdersOnly(findings->settings.problem))
    PetscFunctionReturn(PetscViewerASCIIPrintf(viewer, "%d unknowns\n", (int)findings->mesh.referenceUnknowns));
  Print("PML H %.4g, L %.4g, S %.4g; %d unknowns a cell, %d a wall\n", stretch.H, stretch.L, stretch.S,
        (int)findings->mesh.cellUnknowns.values[0], (int)march->size);
  if (findings->mesh.pmlCount)
    Print("The results are extrapolated from %d PMLs, up to that one\n", (int)findings->mesh.pmlCount);
  Print("Riccati residual %.1e; spectral radius %.10f left, %.10f right\n", fmax(march[0].residual, march[1].residual),
        march[PERI_LEFT].radii[PERI_LEFT], march[PERI_RIGHT].radii[PERI_RIGHT]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Report(const Findings *findings, PetscViewer viewer)
{
  const Problem *problem = findings->settings.problem;
  const Verdict *verdict = findings->verdict;
  const Results *results = findings->results;
  Record *root;

  PetscFunctionBegin;
  PetscCall(DescribeSolve(findings, DETAIL_SUMMARY, &root));
  PetscCall(ReportSetUp(findings, viewer));
  PetscCall(ReportModes(RecordFind(root, "modes"), results->sides[0].modeList.limits,
                        problem->junction ? "Modes on the left" : "Modes", viewer));
  PetscCall(
      ReportModes(RecordFind(root, "junction_modes"), results->sides[1].modeList.limits, "Modes on the right", viewer));
  if (IncidenceCount(problem) && results->sides[0].amplitudes.rows + results->sides[1].amplitudes.rows)
    Print("Amplitudes refer to x1 = %.12g on the left, and %.12g on the right\n", results->sides[0].modeList.plane,
          results->sides[1].modeList.plane);
  const Record *list = RecordFind(root, "incidences"), *spectrum = RecordFind(root, "spectrum");
  if (SeeksResonances(problem)) PetscCall(ReportResonances(findings, root, viewer));
  for (PetscInt i = 0; i < PetscMin(IncidenceCount(problem), INCIDENCES_SHOWN); i++)
    PetscCall(ReportIncidence(problem, list ? list->children[i] : root, viewer));
  if (list && list->count > INCIDENCES_SHOWN)
    Print("\n... and %d more incidences, which -json and -output hold\n", (int)(list->count - INCIDENCES_SHOWN));
  const Record *directions = RecordFind(root, "directions");
  for (PetscInt i = 0; i < (directions ? PetscMin(directions->count, INCIDENCES_SHOWN) : 1); i++)
    PetscCall(ReportPolarimetry(directions ? directions->children[i] : root, viewer));
  if (spectrum) {
    PetscCall(ReportTable(RecordFind(RecordFind(spectrum, "right"), "eigenvalues"), "\nEigenvalues of R+", viewer));
    if (findings->results->spectra[PERI_RIGHT].contractingPower < 0) Print("No power of R+ contracts\n");
    else
      Print("The norm of (R+)^j is first below 1 at j = %d\n",
            (int)findings->results->spectra[PERI_RIGHT].contractingPower);
  }
  PetscCall(ReportRates(root, viewer));
  Print("\nEstimated error %.1e (tolerance %.1e)\n", verdict->estimate, problem->tolerance);
  if (!isnan(verdict->difference)) Print("A much finer solve differs by %.1e\n", verdict->difference);
  PetscCall(RecordDestroy(&root));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatReport(PeriScat scat, PetscViewer viewer)
{
  Findings findings;
  PetscBool text;

  PetscFunctionBegin;
  PetscCall(ScatGetFindings(scat, &findings));
  PetscCall(ViewerForText(scat, &viewer, &text));
  CheckCall(text, PETSC_ERR_ARG_WRONG, "the report is text, and needs an ASCII viewer");
  CallInPlainLocale(Report(&findings, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
