/* Reads the sources, the waves and the modes. */
#include "incidence_options.h"
#include "point_options.h"

#define MOST_MODE 1000 /* far more than any wall resolves, and so the size of the lists on the stack */

enum { NO_SIDE_GIVEN = -1, BOTH_SIDES = 2 }; /* beside PERI_LEFT and PERI_RIGHT */

/* The lists, each without values if its option is absent. */
typedef struct {
  RealList sources, thetas, angles;
  RealList modes[2]; /* of -mode and -junction_mode */
  RealList indices;  /* of -mode_near */
  bool tabled;       /* -source_file was given */
  bool fromBelow;
  double littrow; /* NaN unless it was given */
  int sides;      /* that the modes come from */
} IncidenceLists;

static bool ComesFrom(const IncidenceLists *given, PetscInt side)
{
  return given->sides == BOTH_SIDES || PetscMax(PERI_LEFT, given->sides) == side;
}

static PetscErrorCode SetModes(PeriScat scat, const IncidenceLists *given)
{
  const char *prefix = Prefix(scat);
  const RealList lists[] = {given->modes[0], given->modes[given->modes[1].values != NULL]};
  PeriSide sides[2 * MOST_MODE];
  PetscInt modes[2 * MOST_MODE], count = 0;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++)
    for (PetscInt i = 0; i < lists[side].count && ComesFrom(given, side); i++) {
      const double mode = lists[side].values[i];

      CheckInput(mode >= 0 && mode < MOST_MODE && mode == rint(mode) && i < MOST_MODE,
                 "-%s%smode needs whole numbers from 0 to %d, not %g", prefix,
                 side && given->modes[1].values ? "junction_" : "", MOST_MODE - 1, mode);
      sides[count] = (PeriSide)side;
      modes[count++] = (PetscInt)mode;
    }
  PetscCall(PeriScatSetIncidentModes(scat, count, sides, modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetModesNear(PeriScat scat, const IncidenceLists *given)
{
  PeriSide sides[2 * MOST_MODE];
  double indices[2 * MOST_MODE];
  PetscInt count = 0;

  PetscFunctionBegin;
  CheckInput(!given->modes->values && !given->modes[1].values,
             "-%smode_near stands in place of -%smode and -%sjunction_mode; leave those out", Prefix(scat),
             Prefix(scat), Prefix(scat));
  CheckInput(given->indices.count <= MOST_MODE, "-%smode_near takes at most %d indices", Prefix(scat), MOST_MODE);
  for (PetscInt side = 0; side < 2; side++)
    for (PetscInt i = 0; i < given->indices.count && ComesFrom(given, side); i++) {
      sides[count] = (PeriSide)side;
      indices[count++] = given->indices.values[i];
    }
  PetscCall(PeriScatSetIncidentModesNear(scat, count, sides, indices));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetLittrow(PeriScat scat, const IncidenceLists *given)
{
  PetscFunctionBegin;
  CheckInput(given->littrow == rint(given->littrow) && fabs(given->littrow) < LARGEST_COUNT,
             "-%slittrow needs the whole number of an order, not %g", Prefix(scat), given->littrow);
  PetscCall(PeriScatSetLittrow(scat, PETSC_TRUE, (PetscInt)given->littrow, (PetscBool)given->fromBelow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetIncidences(PeriScat scat, const IncidenceLists *given)
{
  const RealList sources = given->sources, thetas = given->thetas, angles = given->angles;
  const bool modes = given->modes->values || given->indices.values;
  const char *prefix = Prefix(scat);

  PetscFunctionBegin;
  CheckInput(!!sources.values + given->tabled + !!thetas.values + !!angles.values + modes <= 1,
             "give only one of -%ssource, -%ssource_file, -%stheta, -%sangle and -%smode%s", prefix, prefix, prefix,
             prefix, prefix, given->indices.values ? "_near" : "");
  CheckInput(sources.count % 2 == 0, "-%ssource needs pairs x1,x2, not %d number%s", prefix, (int)sources.count,
             sources.count > 1 ? "s" : "");
  CheckInput(isnan(given->littrow) || !(sources.values || given->tabled || thetas.values || angles.values || modes),
             "-%slittrow is the incidence, so leave out any other source, angle or mode", prefix);
  CheckInput(angles.values || !isnan(given->littrow) || !given->fromBelow,
             "-%sfrom_below goes with -%sangle; a -%stheta from below is negative", prefix, prefix, prefix);
  CheckInput(modes || given->sides == NO_SIDE_GIVEN, "-%smode_side goes with -%smode", prefix, prefix);
  CheckInput(!given->modes[1].values || given->sides == BOTH_SIDES, "-%sjunction_mode goes with -%smode_side both",
             prefix, prefix);
  for (PetscInt i = 0; angles.values && i < angles.count; i++) {
    CheckInput(fabs(angles.values[i]) < 90, "-%sangle %g must lie between -90 and 90 degrees from the normal", prefix,
               angles.values[i]);
    angles.values[i] = (double)((90 - (long double)angles.values[i]) * acosl(-1) / 180) * (given->fromBelow ? -1 : 1);
  }
  if (sources.values) PetscCall(PeriScatSetSources(scat, PointCount(sources), sources.values));
  if (thetas.values) PetscCall(PeriScatSetPlaneWaves(scat, thetas.count, thetas.values));
  if (angles.values) PetscCall(PeriScatSetPlaneWaves(scat, angles.count, angles.values));
  if (!isnan(given->littrow)) PetscCall(SetLittrow(scat, given));
  if (modes) PetscCall(given->indices.values ? SetModesNear(scat, given) : SetModes(scat, given));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadLists(PeriScat scat, OptionItems items, IncidenceLists *given)
{
  static const char *const sides[] = {"left", "right", "both", NULL};
  PetscBool sided;

  PetscFunctionBegin;
  PetscCall(SourceTableOptions(scat, items, &given->tabled));
  PetscCall(OptionFlag(items, "-from_below", "The waves of -angle or -littrow come up from the substrate",
                       "PeriScatSetPlaneWaves", &given->fromBelow));
  PetscCall(OptionList(items, "-source",
                       "x1,x2,...: point sources (i/4) H0(k r), where r is the distance from the source",
                       "PeriScatSetSources", &given->sources));
  PetscCall(OptionList(
      items, "-theta",
      "Plane waves exp(ik(x1 cos theta - x2 sin theta)), in radians: between 0 and pi, or -pi and 0 from below",
      "PeriScatSetPlaneWaves", &given->thetas));
  PetscCall(OptionList(items, "-angle",
                       "Plane waves, in degrees from the normal toward +x1, so that theta is 90 degrees less the angle",
                       "PeriScatSetPlaneWaves", &given->angles));
  PetscCall(OptionReal(items, "-littrow", "A plane wave at the angle at which this order returns along it",
                       "PeriScatSetLittrow", &given->littrow));
  PetscCall(OptionList(items, "-mode", "Guided modes of unit power, by their numbers; 0 is the most tightly bound",
                       "PeriScatSetIncidentModes", &given->modes[0]));
  PetscCall(OptionList(items, "-mode_near", "The bound modes nearest to these effective indices, in place of -mode",
                       "PeriScatSetIncidentModesNear", &given->indices));
  PetscCall(OptionChoice(items, "-mode_side", "The side from which the modes come", "PeriScatSetIncidentModes", sides,
                         &given->sides));
  PetscCall(PetscOptionsHasName(items->options, items->prefix, "-mode_side", &sided));
  if (!sided) given->sides = NO_SIDE_GIVEN;
  if (scat->problem.junction)
    PetscCall(OptionList(items, "-junction_mode",
                         "With -mode_side both, the modes from the right, if they differ from -mode",
                         "PeriScatSetIncidentModes", &given->modes[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DipoleAndBeamOptions(PeriScat scat, OptionItems items)
{
  const Problem *problem = &scat->problem;
  double dipole = problem->dipole, waist = HasBeams(problem) ? problem->beam.waist : NAN;
  double focus[2] = {creal(problem->beam.focus), cimag(problem->beam.focus)};
  bool given;

  PetscFunctionBegin;
  PetscCall(OptionReal(items, "-dipole", "Makes each source a dipole along this direction, in radians from +x1",
                       "PeriScatSetDipole", &dipole));
  PetscCall(PeriScatSetDipole(scat, dipole));
  PetscCall(OptionPositive(items, "-beam_waist",
                           "Makes each plane wave a Gaussian beam, whose field is 1/e this far from its axis",
                           "PeriScatSetBeam", &waist));
  PetscCall(OptionTuple(items, "-beam_focus", "x1,x2: the beam's focus; 0,0 by default", "PeriScatSetBeam", 2, focus,
                        &given));
  CheckInput(!given || !isnan(waist), "-%sbeam_focus needs -%sbeam_waist", Prefix(scat), Prefix(scat));
  PetscCall(PeriScatSetBeam(scat, waist, focus[0], focus[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JonesOption(PeriScat scat, OptionItems items)
{
  const char *text = NULL;
  PetscScalar parts[2];
  char first[128];

  PetscFunctionBegin;
  PetscCall(OptionText(
      items, "-jones",
      "s,p: each wave's complex s and p parts, such as 1,1i, in place of -polarization; they are scaled to |E| = 1",
      "PeriScatSetJonesVector", &text));
  if (!text) PetscFunctionReturn(PETSC_SUCCESS);
  const size_t length = strcspn(text, ",");
  snprintf(first, sizeof first, "%.*s", (int)length, text);
  CheckInput(text[length] && length < sizeof first && ParseComplex(first, &parts[0]) &&
                 ParseComplex(text + length + 1, &parts[1]) && (parts[0] != 0 || parts[1] != 0),
             "-%sjones needs two complex numbers s,p that are not both 0, such as 1,1i; not '%.40s'", Prefix(scat),
             text);
  PetscCall(PeriScatSetJonesVector(scat, parts[0], parts[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ConicalOptions(PeriScat scat, OptionItems items)
{
  Owned(RealListDestroy) RealList azimuths = {0};
  double index = scat->problem.axialIndex;

  PetscFunctionBegin;
  PetscCall(
      OptionList(items, "-azimuth",
                 "Planes of incidence, in degrees from +x1 toward +x3, which is along the grooves; from -360 to 360",
                 "PeriScatSetAzimuths", &azimuths));
  for (PetscInt i = 0; i < azimuths.count; i++) azimuths.values[i] = (double)(azimuths.values[i] * acosl(-1) / 180);
  if (azimuths.values) PetscCall(PeriScatSetAzimuths(scat, azimuths.count, azimuths.values));
  PetscCall(OptionReal(
      items, "-axial_index",
      "Makes sources, modes and resonances vary along the grooves like exp(2 pi i x3 axial_index/wavelength)",
      "PeriScatSetAxialIndex", &index));
  PetscCall(PeriScatSetAxialIndex(scat, index));
  PetscCall(JonesOption(scat, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode IncidenceOptions(PeriScat scat, OptionItems items)
{
  IncidenceLists given = {.littrow = NAN, .sides = PERI_LEFT};
  RealList *const lists[] = {&given.sources,  &given.thetas,   &given.angles,
                             &given.modes[0], &given.modes[1], &given.indices};

  PetscFunctionBegin;
  PetscErrorCode outcome = ReadLists(scat, items, &given);
  if (!outcome) outcome = SetIncidences(scat, &given);
  for (PetscInt i = 0; i < LENGTH(lists); i++) PetscCall(PetscFree(lists[i]->values));
  PetscCall(outcome);
  PetscCall(ConicalOptions(scat, items));
  PetscCall(DipoleAndBeamOptions(scat, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}
