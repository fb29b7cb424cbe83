/* Reads what is to be computed. */
#include "request_options.h"
#include "point_options.h"

static PetscErrorCode ModeOptions(PeriScat scat, OptionItems items)
{
  const Problem *problem = &scat->problem;
  double planes[2] = {problem->planes[0], problem->planes[1]};
  bool given, listed = problem->listModes;

  PetscFunctionBegin;
  PetscCall(OptionFlag(items, "-modes", "List the modes, and what each carries away", "PeriScatSetModes", &listed));
  PetscCall(OptionTuple(items, "-mode_planes",
                        "left,right: the x1 that amplitudes refer to; the defects' ends by default", "PeriScatSetModes",
                        2, planes, &given));
  PetscCall(PeriScatSetModes(scat, FlagToCaller(listed), planes[0], planes[1]));
  CheckInput(!given || WantsModes(problem), "-%smode_planes needs -%smode, -%smodes or a beam", Prefix(scat),
             Prefix(scat), Prefix(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GridOptions(PeriScat scat, OptionItems items)
{
  Grid grid = scat->problem.grid;
  double size[2] = {grid.columns ? grid.columns : DEFAULT_GRID_COLUMNS, grid.columns ? grid.rows : DEFAULT_GRID_ROWS};
  bool boxed = false, sized, automatic = grid.automatic;
  const char *text = NULL;
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(items->options, items->prefix, "-grid", &text, &given));
  const bool none = given && text && !strcmp(text, "none");
  if (given && text && !strcmp(text, "auto")) automatic = true;
  else if (!none)
    PetscCall(OptionTuple(items, "-grid",
                          "left,right,bottom,top: the box of a field map, or none, or auto for about eleven periods "
                          "around the defect; auto is the default with -output and one incidence",
                          "PeriScatSetGrid", 4, grid.box, &boxed));
  PetscCall(OptionTuple(items, "-grid_points",
                        "columns,rows: the number of the map's points; " TEXT_OF(DEFAULT_GRID_COLUMNS) "," TEXT_OF(
                            DEFAULT_GRID_ROWS) " by default",
                        "PeriScatSetGrid", 2, size, &sized));
  for (PetscInt i = 0; i < 2; i++)
    CheckInput(size[i] >= 1 && size[i] < LARGEST_COUNT && size[i] == rint(size[i]),
               "-%sgrid_points needs positive whole numbers, not %g", Prefix(scat), size[i]);
  if (boxed) automatic = false;
  else if (!grid.columns) automatic = true;
  if (given || sized)
    PetscCall(PeriScatSetGrid(scat, automatic ? NULL : grid.box, none ? 0 : (PetscInt)size[0], (PetscInt)size[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FarFieldOptions(PeriScat scat, OptionItems items)
{
  PetscInt fan = -1;
  RealList angles;

  PetscFunctionBegin;
  PetscCall(OptionInteger(items, "-far_field_fan", "N more angles of the far field, at (j + 1/2) pi/N",
                          "PeriScatSetFarField", &fan));
  CheckInput(fan && fan <= LONGEST_LIST, "-%sfar_field_fan must be from 1 to %d", Prefix(scat), LONGEST_LIST);
  PetscCall(OptionList(items, "-far_field",
                       "Angles of the far field, in radians from the +x1 axis: between 0 and pi, or -pi and 0 in a "
                       "transparent substrate",
                       "PeriScatSetFarField", &angles));
  for (PetscInt i = 0; i < fan; i++) Append(angles.values, angles.count, M_PI * (i + 0.5) / fan);
  const PetscErrorCode outcome = angles.values ? PeriScatSetFarField(scat, angles.count, angles.values) : PETSC_SUCCESS;
  PetscCall(PetscFree(angles.values));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SegmentOptions(PeriScat scat, OptionItems items)
{
  RealList ends;

  PetscFunctionBegin;
  PetscCall(OptionList(items, "-flux_through",
                       "x1,x2,x1,x2,...: give the power that crosses each segment toward its right, which is downward "
                       "if it runs along +x1",
                       "PeriScatSetSegments", &ends));
  const PetscErrorCode outcome =
      ends.count && ends.count % 4 == 0 ? PeriScatSetSegments(scat, ends.count / 4, ends.values) : PETSC_SUCCESS;
  PetscCall(PetscFree(ends.values));
  PetscCall(outcome);
  CheckInput(ends.count % 4 == 0, "-%sflux_through needs four numbers for each segment, not %d in all", Prefix(scat),
             (int)ends.count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MarchResultOptions(PeriScat scat, OptionItems items)
{
  PetscInt modes = scat->problem.blochModes, walls = scat->problem.decayCells;
  bool spectrum = scat->problem.spectrum;

  PetscFunctionBegin;
  PetscCall(OptionFlag(items, "-spectrum", "Give the eigenvalues of R+ and R-, and the norms of their powers",
                       "PeriScatSetSpectrum", &spectrum));
  PetscCall(OptionInteger(items, "-spectrum_modes", "Give this many of the leading Bloch modes of R+ on the grid",
                          "PeriScatSetSpectrum", &modes));
  PetscCall(PeriScatSetSpectrum(scat, FlagToCaller(spectrum), modes));
  PetscCall(OptionInteger(items, "-decay_cells",
                          "Give the norm of the outgoing Neumann data on this many walls each way",
                          "PeriScatSetDecayCells", &walls));
  PetscCall(PeriScatSetDecayCells(scat, walls));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ResonanceOptions(PeriScat scat, OptionItems items)
{
  Window window = scat->problem.window;
  double leastQ = NAN;
  bool given;

  PetscFunctionBegin;
  PetscCall(OptionTuple(items, "-resonances", "shortest,longest: find every resonance between these wavelengths",
                        "PeriScatSetResonances", 2, window.wavelengths, &given));
  if (given) PetscCall(CheckLength(scat, "resonances", window.wavelengths[0]));
  PetscCall(OptionPositive(items, "-resonance_q", "The least Q to look for; " TEXT_OF(DEFAULT_LEAST_Q) " by default",
                           "PeriScatSetResonances", &leastQ));
  PetscCall(PeriScatSetResonances(scat, window.wavelengths[0], window.wavelengths[1],
                                  isnan(leastQ) ? window.leastQ : leastQ));
  CheckInput(isnan(leastQ) || SeeksResonances(&scat->problem), "-%sresonance_q needs -%sresonances", Prefix(scat),
             Prefix(scat));
  PetscCall(OptionReal(items, "-bloch_wavenumber",
                       "For the resonances of a structure without defects, in radians a unit of length; 0 by default",
                       "PeriScatSetBlochWavenumber", &window.blochWavenumber));
  PetscCall(PeriScatSetBlochWavenumber(scat, window.blochWavenumber));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RequestOptions(PeriScat scat, OptionItems items)
{
  bool gradient = scat->problem.gradient, ordersOnly = scat->problem.ordersOnly, power = scat->problem.power;
  const char *derivatives = NULL;

  PetscFunctionBegin;
  PetscCall(ModeOptions(scat, items));
  PetscCall(ProbeTableOptions(scat, items));
  PetscCall(GridOptions(scat, items));
  PetscCall(FarFieldOptions(scat, items));
  PetscCall(SegmentOptions(scat, items));
  PetscCall(
      OptionFlag(items, "-gradient",
                 "Give du/dx1 and du/dx2 at the probes and on the grid; under conical incidence, E1, B1, E2 and B2",
                 "PeriScatSetGradient", &gradient));
  PetscCall(PeriScatSetGradient(scat, FlagToCaller(gradient)));
  PetscCall(OptionFlag(
      items, "-orders_only",
      "For plane waves and no defect, give only the orders and the shares absorbed, which is several times faster",
      "PeriScatSetOrdersOnly", &ordersOnly));
  PetscCall(PeriScatSetOrdersOnly(scat, FlagToCaller(ordersOnly)));
  PetscCall(OptionFlag(items, "-power",
                       "Give the power balance, with the Purcell factor or the scattering cross-section",
                       "PeriScatSetPower", &power));
  PetscCall(PeriScatSetPower(scat, FlagToCaller(power)));
  PetscCall(MarchResultOptions(scat, items));
  PetscCall(ResonanceOptions(scat, items));
  PetscCall(OptionText(items, "-derivatives",
                       "Options, without their dashes, with respect to which to differentiate the results",
                       "PeriScatSetDerivatives", &derivatives));
  if (derivatives) PetscCall(PeriScatSetDerivatives(scat, derivatives));
  PetscFunctionReturn(PETSC_SUCCESS);
}
