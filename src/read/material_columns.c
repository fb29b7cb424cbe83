/* Picks the columns that give the abscissa, n and k. A name that is not understood is never taken for wavelength, n or
   k in silence. */
#include "material_columns.h"
#include <ctype.h>
#include <strings.h>

#define UNIT_ADVICE "a length such as nm or um, eV, keV, 1/cm, Hz, GHz, THz or rad/s"
#define LIST_SIZE 256

typedef struct {
  const MaterialSource *source;
  char place[1100]; /* the file and the header's line */
  Header *header;
  Choice *choice;
  Cautions *cautions;
} Chooser;

PetscErrorCode ColumnsRename(const MaterialSource *source, const char **list, Header *header)
{
  PetscFunctionBegin;
  *header = (Header){.count = header->count, .namedCount = header->count, .end = header->end};
  for (ColumnName *name = header->names; name < header->names + header->count; name++) {
    const Field field = {*list, strcspn(*list, ",")};

    *list += field.length + (field.start[field.length] == ',');
    *name = ColumnNameRead(NULL, field.length ? field : (Field){"skip", 4});
    CheckInput(!strcasecmp(name->text, "skip") ||
                   (!name->strangeWords && (IsAbscissa(name->quantity) || IsOrdinate(name->quantity))),
               "%s '%s' is no column: give wavelength or its unit (" UNIT_ADVICE
               "); n, k, eps1, eps2, delta, beta, or alpha with its unit as in alpha/cm; or skip",
               source->columnsOption, name->text);
    header->stated |= IsOrdinate(name->quantity);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first column of a quantity in this range, or -1. */
static int Find(const Header *header, Quantity from, Quantity to)
{
  for (int i = 0; i < header->count; i++)
    if (header->names[i].quantity >= from && header->names[i].quantity <= to) return i;
  return -1;
}

static bool Has(const Header *header, Quantity quantity)
{
  return Find(header, quantity, quantity) >= 0;
}

/* The value of the option that reads the chosen columns, with UNIT for a unit that is not known. */
static const char *ColumnList(const Chooser *chooser, char list[LIST_SIZE])
{
  const Choice *choice = chooser->choice;

  *list = '\0';
  for (int i = 0; i < chooser->header->count; i++) {
    const ColumnName *name = &chooser->header->names[i];
    const bool chosen = i == choice->ordinates[0] || i == choice->ordinates[1] || i == choice->abscissae[0] ||
                        i == choice->abscissae[1];
    const bool known = name->unit.dimension && name->unit.dimension != DIMENSION_UNKNOWN;
    const char *word = QuantityWord(chosen ? name->quantity : QUANTITY_ASIDE), *unit = "";

    if (chosen && IsAbscissa(name->quantity) && (name->unit.dimension || name->quantity != QUANTITY_WAVELENGTH))
      word = known ? name->unit.symbol : "UNIT";
    if (chosen && name->quantity == QUANTITY_ABSORPTION)
      unit = name->unit.dimension == DIMENSION_INVERSE_LENGTH ? name->unit.symbol + 1 : "/UNIT";
    snprintf(list + strlen(list), LIST_SIZE - strlen(list), "%s%s%s", i ? "," : "", word, unit);
  }
  return list;
}

/* Whether the first column only numbers the rows: it has no name, or is "index" or "no.". "No" and "N" may also be n,
   and so number the rows only if a later column gives n. */
static bool CountsRows(const Header *header)
{
  const char *text = header->names->text;
  bool rival = false;

  if (header->count <= 2 || !header->line) return false;
  for (const ColumnName *name = header->names + 2; name < header->names + header->count; name++)
    rival |= IsRealPart(name->quantity) && !name->hasAxis;
  return !*text || !strcasecmp(text, "index") || !strcasecmp(text, "no.") ||
         ((!strcasecmp(text, "no") || !strcmp(text, "N")) && rival && IsAbscissa(header->names[1].quantity));
}

/* Delta is an angle beside psi, and "ext" is extraordinary after an ordinary index. A last column that is only known to
   be in 1/cm may be an absorption coefficient. */
static void SettleByNeighbours(Header *header)
{
  ColumnName *first = header->names, *last = first + header->count - 1;

  for (ColumnName *name = first; name <= last; name++) {
    if (name->quantity == QUANTITY_DELTA && Has(header, QUANTITY_ELLIPSOMETRY)) name->quantity = QUANTITY_ELLIPSOMETRY;
    if (name > first && name[-1].hasAxis && !name->hasAxis && name->quantity == QUANTITY_K &&
        !strncasecmp(name->text, "ext", 3) && !isalpha(name->text[3]))
      name->quantity = QUANTITY_N;
  }
  if (last->onlyUnit && last->quantity == QUANTITY_WAVENUMBER && IsAbscissa(first->quantity))
    last->quantity = QUANTITY_OTHER;
  if (CountsRows(header)) first->quantity = QUANTITY_ASIDE;
}

/* In a table of two or three columns, labels stand for whichever of wavelength, n and k is not named. Returns whether
   any did. */
static bool NameLabels(Header *header)
{
  const bool narrow = header->count <= 3 && Find(header, QUANTITY_ELLIPSOMETRY, QUANTITY_OTHER) < 0;
  bool named = false;

  for (int i = 0; i < header->count; i++) {
    Quantity *quantity = &header->names[i].quantity;

    if (*quantity != QUANTITY_LABEL) continue;
    if (!i && Find(header, QUANTITY_WAVELENGTH, QUANTITY_WAVENUMBER) < 0) *quantity = QUANTITY_WAVELENGTH;
    else if (i && narrow && Find(header, QUANTITY_N, QUANTITY_DELTA) < 0 && (i == 1 || Has(header, QUANTITY_K)))
      *quantity = QUANTITY_N;
    else if (i && narrow && Has(header, QUANTITY_N) && Find(header, QUANTITY_K, QUANTITY_BETA) < 0)
      *quantity = QUANTITY_K;
    named |= *quantity != QUANTITY_LABEL;
  }
  return named;
}

/* Takes the first of these pairs of which both columns are there, and otherwise the first real part and the first
   loss. */
static void ChooseOrdinates(const Header *header, Choice *choice)
{
  static const Quantity pairs[][2] = {{QUANTITY_N, QUANTITY_K},
                                      {QUANTITY_EPSILON1, QUANTITY_EPSILON2},
                                      {QUANTITY_DELTA, QUANTITY_BETA},
                                      {QUANTITY_N, QUANTITY_ABSORPTION}};

  choice->ordinates[PART_REAL] = Find(header, QUANTITY_N, QUANTITY_DELTA);
  choice->ordinates[PART_LOSS] = Find(header, QUANTITY_K, QUANTITY_BETA);
  for (PetscInt i = LENGTH(pairs) - 1; i >= 0; i--)
    for (int part = 0; part < 2 && Has(header, pairs[i][0]) && Has(header, pairs[i][1]); part++)
      choice->ordinates[part] = Find(header, pairs[i][part], pairs[i][part]);
}

/* Of an abscissa: a known unit counts most, and then being a wavelength. */
static int Preference(const ColumnName *name)
{
  if (name->unit.dimension == DIMENSION_UNKNOWN) return 0;
  return 2 * (name->unit.dimension != DIMENSION_NONE) + (name->quantity == QUANTITY_WAVELENGTH);
}

/* Tables may stand side by side, so an ordinate takes the nearest abscissae on its left, or else those on its right. Of
   several, it takes one with a unit, and a wavelength if it can. */
static int ChooseAbscissa(const Header *header, int ordinate)
{
  const ColumnName *names = header->names;
  int best = -1;

  for (int step = -1; step < 2 && best < 0 && ordinate >= 0; step += 2)
    for (int i = ordinate + step; i >= 0 && i < header->count && (best < 0 || !IsOrdinate(names[i].quantity));
         i += step)
      if (IsAbscissa(names[i].quantity) && (best < 0 || Preference(&names[i]) > Preference(&names[best]))) best = i;
  return best;
}

/* Refuses an unread column in 1/cm or the like, with the option that reads it as an absorption coefficient. */
static PetscErrorCode RefuseInverseLength(const Chooser *chooser, int column)
{
  ColumnName *name = &chooser->header->names[column];
  char list[LIST_SIZE];

  PetscFunctionBegin;
  if (name->unit.dimension != DIMENSION_INVERSE_LENGTH || name->hasFactor) PetscFunctionReturn(PETSC_SUCCESS);
  name->quantity = QUANTITY_ABSORPTION;
  chooser->choice->ordinates[PART_LOSS] = column;
  CheckInput(false,
             "%s: '%s' is not k, which has no unit; if it is the absorption coefficient 4 pi k/wavelength give %s %s",
             chooser->place, name->text, chooser->source->columnsOption, ColumnList(chooser, list));
}

/* Once both n and k have a column, others are ignored. Until then any other might be meant to give them, and so is
   refused, unless it is an aside such as an uncertainty. */
static PetscErrorCode RefuseOtherQuantities(const Chooser *chooser)
{
  const Header *header = chooser->header;
  const Choice *choice = chooser->choice;
  const bool whole = choice->abscissae[PART_REAL] >= 0 && choice->abscissae[PART_LOSS] >= 0;
  const bool usable = choice->abscissae[PART_REAL] >= 0 || choice->abscissae[PART_LOSS] >= 0;
  const int angle = Find(header, QUANTITY_ELLIPSOMETRY, QUANTITY_ELLIPSOMETRY);
  const int other = Find(header, QUANTITY_OTHER, usable ? QUANTITY_OTHER : QUANTITY_ASIDE);
  const int unread = other >= 0 ? other : Find(header, QUANTITY_LABEL, QUANTITY_LABEL);
  const char *option = chooser->source->columnsOption;
  char list[LIST_SIZE];

  PetscFunctionBegin;
  if (whole) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(angle < 0,
             "%s: '%s' is an ellipsometer's measurement, and not an index; fit n and k to it, and give those",
             chooser->place, header->names[angle].text);
  CheckInput(unread < 0 || *header->names[unread].text,
             "%s has %d columns, and does not say what each holds; name them with %s, such as nm,n,k,skip",
             chooser->place, header->count, option);
  if (unread >= 0 && choice->abscissae[PART_REAL] >= 0) PetscCall(RefuseInverseLength(chooser, unread));
  CheckInput(unread < 0 || choice->abscissae[PART_REAL] < 0,
             "%s: '%s' %s, and no column gives k; if the material has no loss give %s %s, and otherwise a column of k",
             chooser->place, header->names[unread].text, other < 0 ? "is not understood" : "names another quantity",
             option, ColumnList(chooser, list));
  CheckInput(unread < 0,
             "%s: '%s' %s; a material needs a wavelength, energy or frequency, with n and k, eps1 and eps2, or delta "
             "and beta, which %s can name",
             chooser->place, header->names[unread].text, other < 0 ? "is not understood" : "names another quantity",
             option);
  CheckInput(usable, "%s names no %s; name the columns with %s, such as nm,n,k", chooser->place,
             Find(header, QUANTITY_N, QUANTITY_BETA) < 0 ? "n or k" : "wavelength, energy or frequency", option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refuses a second column of the chosen one's quantity. */
static PetscErrorCode RefuseRivals(const Chooser *chooser, int chosen)
{
  const ColumnName *names = chooser->header->names;
  char list[LIST_SIZE];

  PetscFunctionBegin;
  for (int i = chosen + 1; i < chooser->header->count; i++)
    CheckInput(names[i].quantity != names[chosen].quantity,
               "%s: '%s' and '%s' are both %s%s; pick a column with %s, such as %s for the first", chooser->place,
               names[chosen].text, names[i].text, QuantityTitle(names[i].quantity),
               names[i].hasAxis || names[chosen].hasAxis ? ", but media here are isotropic" : "",
               chooser->source->columnsOption, ColumnList(chooser, list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A unit for an abscissa that has none: micrometres for "wl", as in refractiveindex.info's exports, or else that of the
   table before. */
static void ImplyUnit(const ColumnName *earlier, ColumnName *name)
{
  if (name->unit.dimension) return;
  if (!strcasecmp(name->text, "wl")) name->unit = (Unit){DIMENSION_LENGTH, 1e-6, "um"};
  else if (earlier && (earlier->quantity == name->quantity || !*name->text || !strcasecmp(earlier->text, name->text)))
    ColumnNameAddUnit(name, earlier->unit);
}

static PetscErrorCode CheckUnits(const Chooser *chooser, int part)
{
  const ColumnName *abscissa = &chooser->header->names[chooser->choice->abscissae[part]];
  const ColumnName *ordinate = &chooser->header->names[chooser->choice->ordinates[part]];
  const char *option = chooser->source->columnsOption;
  char list[LIST_SIZE];

  PetscFunctionBegin;
  CheckInput(abscissa->unit.dimension ? abscissa->unit.dimension != DIMENSION_UNKNOWN
                                      : abscissa->quantity == QUANTITY_WAVELENGTH,
             "%s: '%s' needs a unit that is known; give %s %s, where UNIT is " UNIT_ADVICE, chooser->place,
             abscissa->text, option, ColumnList(chooser, list));
  CheckInput(ordinate->quantity != QUANTITY_ABSORPTION || ordinate->unit.dimension == DIMENSION_INVERSE_LENGTH,
             "%s: '%s' needs a unit that is known; give %s %s, where UNIT is a length such as cm, or name it k if it "
             "is that",
             chooser->place, ordinate->text, option, ColumnList(chooser, list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* "Real" and "imaginary" alone are taken for n and k, but not where a note speaks of the permittivity. */
static PetscErrorCode RefuseUnnamedParts(const Chooser *chooser, int chosen)
{
  const Header *header = chooser->header;

  PetscFunctionBegin;
  CheckInput(
      !header->names[chosen].onlyPart || !header->permittivityLine,
      "%s: '%s' may be of the index, or of the permittivity that line %d speaks of; name the columns with %s, such "
      "as nm,eps1,eps2 or nm,n,k",
      chooser->place, header->names[chosen].text, header->permittivityLine, chooser->source->columnsOption);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Warns if a column's meaning was guessed, or if another line casts doubt on it. `labelled` says that some column was
   taken by its position. */
static void CautionOnGuesses(const Chooser *chooser, const char *label, bool labelled)
{
  const Header *header = chooser->header;
  const Choice *choice = chooser->choice;
  const char *option = chooser->source->columnsOption;
  const int chosen[] = {choice->abscissae[0], choice->abscissae[1], choice->ordinates[0], choice->ordinates[1]};
  const ColumnName *abscissa = &header->names[PetscMax(chosen[0], chosen[1])], *guessed = NULL;
  char list[LIST_SIZE];

  for (PetscInt i = LENGTH(chosen) - 1; i >= 0; i--)
    if (chosen[i] >= 0 && header->names[chosen[i]].strangeWords) guessed = &header->names[chosen[i]];
  if (guessed || (labelled && header->line))
    Caution(chooser->cautions,
            "%s: %s%s%s is not understood, so the columns are taken as %s; confirm or correct that with %s",
            chooser->place, guessed ? "'" : "the header", guessed ? guessed->text : "", guessed ? "'" : "",
            ColumnList(chooser, list), option);
  else if (header->rivalLine)
    Caution(
        chooser->cautions,
        "%s line %d: this describes the columns otherwise, but they are taken as %s; confirm or correct that with %s",
        label, header->rivalLine, ColumnList(chooser, list), option);
  else if (*header->doubt.text && (labelled || (header->doubt.onlyUnit && !abscissa->unit.dimension)))
    Caution(chooser->cautions,
            "%s line %d: '%s' stands in a note, which has no say, so the columns are taken as %s; confirm or correct "
            "that with %s",
            label, header->doubtLine, header->doubt.text, ColumnList(chooser, list), option);
}

/* The header must name every column, though "wavelength,n" may stand over a third, of k. */
static PetscErrorCode CheckCount(const Chooser *chooser, const char *label)
{
  const Header *header = chooser->header;
  const char *option = chooser->source->columnsOption;

  PetscFunctionBegin;
  CheckInput(!header->line || header->namedCount == header->count ||
                 (header->namedCount == 2 && header->count == 3 && IsAbscissa(header->names->quantity)),
             "%s names %d columns, but the first row has %d; correct one of them, or name the columns with %s",
             chooser->place, header->namedCount, header->count, option);
  CheckInput(header->stated || !header->doubtInTitle || header->doubt.quantity == QUANTITY_WAVELENGTH,
             "%s line %d: '%s' names another quantity than wavelength, n and k, but not its column; name the columns "
             "with %s, such as eV,n,k or nm,eps1,eps2",
             label, header->doubtLine, header->doubt.text, option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ColumnsChoose(const MaterialSource *source, const char *label, const ColumnName *earlier, Header *header,
                             Choice *choice, Cautions *cautions)
{
  Chooser chooser = {source, "", header, choice, cautions};

  PetscFunctionBegin;
  snprintf(chooser.place, sizeof chooser.place, header->line ? "%s line %d" : "%s", label, header->line);
  PetscCall(CheckCount(&chooser, label));
  SettleByNeighbours(header);
  const bool labelled = NameLabels(header);
  for (ColumnName *name = header->names; name < header->names + header->count; name++)
    if (IsAbscissa(name->quantity)) ImplyUnit(earlier, name);
  ChooseOrdinates(header, choice);
  for (int part = 0; part < 2; part++) choice->abscissae[part] = ChooseAbscissa(header, choice->ordinates[part]);
  PetscCall(RefuseOtherQuantities(&chooser));
  for (int part = 0; part < 2; part++) {
    if (choice->ordinates[part] < 0) continue;
    PetscCall(RefuseRivals(&chooser, choice->ordinates[part]));
    PetscCall(RefuseUnnamedParts(&chooser, choice->ordinates[part]));
    PetscCall(CheckUnits(&chooser, part));
  }
  CautionOnGuesses(&chooser, label, labelled);
  PetscFunctionReturn(PETSC_SUCCESS);
}
