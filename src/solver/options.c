/* The solver's options. They go through the same setters as a C caller's values. */
#include "geometry/shapes.h"
#include "incidence_options.h"
#include "method_options.h"
#include "read/units.h"
#include "request_options.h"
#include "scat.h"
#include "sheet_settings.h"
#include "structure_options.h"
#include <ctype.h>
#include <strings.h>

static PetscErrorCode RefuseNamedIndex(OptionItems items)
{
  const char *text = NULL, *prefix = items->prefix ? items->prefix : "";
  PetscBool given;
  PetscScalar number;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(items->options, items->prefix, "-index", &text, &given));
  CheckInput(!given || !text || !isalpha((unsigned char)*text) || !strcasecmp(text, "nan") ||
                 !strcasecmp(text, "inf") || ParseComplex(text, &number),
             "-%sindex needs one finite number, not '%.40s'; for a material give -%scover %.200s", prefix, text, prefix,
             text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FrequencyOption(PeriScat scat, OptionItems items)
{
  double frequency = NAN;
  PetscBool wavelength;

  PetscFunctionBegin;
  PetscCall(
      OptionPositive(items, "-frequency",
                     "In hertz, in place of -wavelength, at the speed of light or of a fluid cover; it needs -unit",
                     "PeriScatSetFrequency", &frequency));
  PetscCall(PetscOptionsHasName(items->options, items->prefix, "-wavelength", &wavelength));
  CheckInput(isnan(frequency) || !wavelength, "give only one of -%swavelength and -%sfrequency", Prefix(scat),
             Prefix(scat));
  if (wavelength || !isnan(frequency)) PetscCall(PeriScatSetFrequency(scat, PositiveToCaller(frequency)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WaveOptions(PeriScat scat, OptionItems items)
{
  /* Three names for each of the two, and then one for both. */
  static const char *const polarizations[] = {"te", "tm", "s", "p", "soft", "hard", "both", NULL};
  enum { BOTH = 6 };
  const Problem *problem = &scat->problem;
  double period = problem->left.period, wavelength = problem->wavelength, index = problem->index;
  int polarization = problem->polarization == PERI_TE_AND_TM ? BOTH : (int)problem->polarization, unit = problem->unit;

  PetscFunctionBegin;
  PetscCall(OptionReal(items, "-period", "The period T, a length", "PeriScatSetPeriod", &period));
  PetscCall(OptionReal(items, "-wavelength",
                       "The wavelength in vacuum; the cover's wavenumber is k = 2 pi index/wavelength",
                       "PeriScatSetWave", &wavelength));
  PetscCall(RefuseNamedIndex(items));
  PetscCall(OptionReal(items, "-index", "The cover's refractive index", "PeriScatSetWave", &index));
  PetscCall(OptionChoice(
      items, "-polarization",
      "u is the electric field along the grooves (te, s, soft), the magnetic one (tm, p, hard), or each in turn",
      "PeriScatSetPolarization", polarizations, &polarization));
  PetscCall(PeriScatSetPeriod(scat, period));
  PetscCall(PeriScatSetWave(scat, wavelength, index));
  PetscCall(
      PeriScatSetPolarization(scat, polarization == BOTH ? PERI_TE_AND_TM : (PeriPolarization)(polarization % 2)));
  PetscCall(OptionChoice(items, "-unit", "The unit of every length, to which files that name their own are converted",
                         "PeriScatSetUnit", UnitNames, &unit));
  PetscCall(PeriScatSetUnit(scat, (PeriUnit)unit));
  PetscCall(FrequencyOption(scat, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One side's profiles and its march read their own options. */
static PetscErrorCode OwnedObjectOptions(PeriScat scat)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < StatedProfileCount(ScatStatedSide(scat)); i++)
    PetscCall(ProfileSetFromOptions(StatedProfile(ScatStatedSide(scat), i)));
  PetscCall(PeriMarchSetFromOptions(ScatMarch(scat->solver, scat->side)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RightStructureOptions(PeriScat right, OptionItems items)
{
  double period = ScatStatedSide(right)->period;

  PetscFunctionBegin;
  PetscCall(OptionReal(items, "-period", "The period right of the joint; the left one by default", "PeriScatSetPeriod",
                       &period));
  PetscCall(PeriScatSetPeriod(right, period));
  PetscCall(StructureOptions(ScatStatedSide(right), items));
  PetscCall(SheetOptions(right, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JunctionOptions(PeriScat right)
{
  PetscFunctionBegin;
  ReadOptionsOf(right, RightStructureOptions(right, PetscOptionsObject));
  PetscCall(OwnedObjectOptions(right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceJunction(PeriScat scat, double joint)
{
  const bool fresh = !scat->problem.junction;

  PetscFunctionBegin;
  PetscCall(PeriScatSetJunction(scat, joint));
  if (!fresh) PetscFunctionReturn(PETSC_SUCCESS);
  StatedSideAcceptChanges(scat->problem.junction);
  scat->problem.rightFollowsLeft = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A right side that options made is copied from the left again each time they are read, and then gets its -junction_
   options. So a sweep of a left side's option moves both. One that calls made or changed keeps what those set. */
static PetscErrorCode UpdateRightSide(PeriScat scat, bool placed)
{
  StatedSide *right = scat->problem.junction;

  PetscFunctionBegin;
  scat->problem.rightFollowsLeft &= !StatedSideHasChanged(right);
  if (placed && scat->problem.rightFollowsLeft) PetscCall(StatedSideInherit(&scat->problem.left, right));
  const PetscErrorCode outcome = JunctionOptions(ScatJunction(scat));
  StatedSideAcceptChanges(right);
  scat->problem.changed = true;
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The joint stays NaN unless -junction_at is given. */
static PetscErrorCode SolverOptions(PeriScat scat, OptionItems PetscOptionsObject, double *joint)
{
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(WaveOptions(scat, PetscOptionsObject));
  PetscCall(HalfSpaceOptions(&scat->problem, PetscOptionsObject));
  PetscCall(StructureOptions(&scat->problem.left, PetscOptionsObject));
  PetscCall(SheetOptions(scat, PetscOptionsObject));
  PetscCall(OptionReal(PetscOptionsObject, "-junction_at",
                       "Right of this x1 the -junction_ options, which show with it, change the structure",
                       "PeriScatSetJunction", joint));
  if (!isnan(*joint)) PetscCall(PlaceJunction(scat, *joint));
  PetscCall(IncidenceOptions(scat, PetscOptionsObject));
  PetscCall(RequestOptions(scat, PetscOptionsObject));
  PetscCall(MethodOptions(scat, PetscOptionsObject));
  PetscCall(PetscOptionsName("-scat_view", "Show the settings and the discretisation after the solve", "PeriScatView",
                             &given));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(PeriScat scat)
{
  const char *viewer = NULL;
  PetscBool given;
  double joint = NAN;

  PetscFunctionBegin;
  ReadOptionsOf(scat, SolverOptions(scat, PetscOptionsObject, &joint));
  PetscCall(PetscOptionsFindPair(NULL, Prefix(scat), "-march_view", &viewer, &given)); /* marks it as used */
  PetscCall(OwnedObjectOptions(scat));
  if (scat->problem.junction) PetscCall(UpdateRightSide(scat, !isnan(joint)));
  if (SeeksResonances(&scat->problem)) PetscCall(NEPSetFromOptions(scat->refiner));
  PetscCall(ScatExamineCellSolver(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetFromOptions(PeriScat scat)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CallInPlainLocale(ReadOptions(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}
