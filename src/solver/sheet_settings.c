/* Checks, stores and gives back the sheet on each profile, and reads its options. */
#include "sheet_settings.h"

static PetscErrorCode FindSheet(PeriScat scat, PeriProfile profile, StatedSheet **sheet)
{
  const StatedSide *side = ScatStatedSide(scat);
  PetscInt number = 0;

  PetscFunctionBegin;
  while (number < StatedProfileCount(side) && StatedProfile(side, number) != profile) number++;
  CheckCall(number < StatedProfileCount(side), PETSC_ERR_ARG_WRONG, "the profile must be one that this handle gave");
  *sheet = StatedSheetAt(side, number);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetSheet(PeriScat scat, PeriProfile profile, const char material[], PetscReal from, PetscReal to)
{
  const bool hasSpan = from != PERI_DEFAULT || to != PERI_DEFAULT;
  StatedSheet *sheet;
  char option[sizeof sheet->material.option];

  PetscFunctionBegin;
  EnterSide(scat);
  CheckSameText(material);
  CheckSame(from, to);
  PetscCall(FindSheet(scat, profile, &sheet));
  snprintf(option, sizeof option, "-%ssheet", Prefix(profile));
  CheckInput(material || !hasSpan, "%s_span needs %s", option, option);
  CheckInput(!hasSpan || (from <= to && fmax(-from, to) < LARGEST_LENGTH),
             "%s_span needs two finite x1, the lesser first, not %g,%g", option, from, to);
  PetscCall(material ? MaterialSetSheet(option, material, &sheet->material) : MaterialDestroy(&sheet->material));
  sheet->hasSpan = hasSpan;
  sheet->span[0] = hasSpan ? from : 0;
  sheet->span[1] = hasSpan ? to : 0;
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSheet(PeriScat scat, PeriProfile profile, const char *material[], PetscReal *from,
                                PetscReal *to)
{
  StatedSheet *sheet;

  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(FindSheet(scat, profile, &sheet));
  Give(material, sheet->material.text);
  Give(from, sheet->hasSpan ? sheet->span[0] : PERI_DEFAULT);
  Give(to, sheet->hasSpan ? sheet->span[1] : PERI_DEFAULT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OptionsOfProfile(PeriScat scat, OptionItems items, PeriProfile profile)
{
  const char *stem = Prefix(profile) + strlen(Prefix(scat)), *given = NULL, *text;
  double span[2];
  char name[64];
  bool spanned;

  PetscFunctionBegin;
  PetscCall(PeriScatGetSheet(scat, profile, &text, &span[0], &span[1]));
  snprintf(name, sizeof name, "-%ssheet", stem);
  PetscCall(OptionText(
      items, name,
      "A sheet of no thickness on the curve: conductor, rigid, graphene:0.4:0.003, its conductivity times Z0, or none",
      "PeriScatSetSheet", &given));
  snprintf(name, sizeof name, "-%ssheet_span", stem);
  PetscCall(OptionTuple(items, name, "a,b: the range of x1 that the sheet covers; all by default", "PeriScatSetSheet",
                        2, span, &spanned));
  if (given && !strcasecmp(given, "none"))
    PetscCall(PeriScatSetSheet(scat, profile, profile->role == ROLE_DEFECT ? "0" : NULL, PERI_DEFAULT, PERI_DEFAULT));
  else if (given || spanned) PetscCall(PeriScatSetSheet(scat, profile, given ? given : text, span[0], span[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SheetOptions(PeriScat scat, OptionItems items)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < StatedProfileCount(ScatStatedSide(scat)); i++)
    PetscCall(OptionsOfProfile(scat, items, StatedProfile(ScatStatedSide(scat), i)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
