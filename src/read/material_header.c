/* Decides what each line before a material table's rows is: the header, which names all columns; their units; a
   statement about some of them; or a note. A note changes nothing, but a word in it may be kept for a warning. */
#include "material_header.h"
#include "header_statements.h"
#include <ctype.h>
#include <strings.h>

#define LONGEST_HEADER 8192 /* characters; a longer line is a note */

/* How well a line serves as the header. The best is taken, and of equals the last. */
enum {
  MERIT_NOTE,
  MERIT_LABELS,     /* such as "x,y,z" */
  MERIT_MISCOUNTED, /* all names are understood, but they are more or fewer than the columns */
  MERIT_NAMES       /* to which each name that is understood adds 1, and so does a whole header that is no comment */
};

/* The state of one heading's reading. */
typedef struct {
  char delimiter; /* of the rows */
  Header *header;
  Statements statements;
  int bestMerit;
  bool inComment; /* the best line so far */
} Reading;

/* As in "Points 100" or "T=300", but not "n (300 K)". */
static bool IsSetting(const ColumnName *name)
{
  return name->hasNumber && (name->quantity == QUANTITY_LABEL || strpbrk(name->text, "=:")) && !strchr(name->text, '(');
}

/* In a comment, a word such as "energy" may be part of a sentence, so it needs its unit or a delimiter. A bare unit
   before unknown words, as in "THz range", is not enough either. */
static bool NamesAbscissa(const HeadingLine *line, const Names *names, const ColumnName *name)
{
  if (!IsAbscissa(name->quantity) || !IsUnderstood(name)) return false;
  if (!line->comment) return true;
  return names->delimited ? name == names->names : name->unit.size > 0 && !name->onlyUnit && !name->strangeWords;
}

/* A comment must be mostly understood, or name an abscissa. Any other line may also be mere labels. */
static int Merit(const HeadingLine *line, const Names *names, int columns)
{
  const ColumnName whole = NameBetween(line, line->start, line->end), *first = names->names;
  const int understood = CountUnderstood(names);
  bool abscissa = false, ordinate = false;

  if (!names->count || ReadsAsProse(&whole, names)) return MERIT_NOTE;
  for (const ColumnName *name = first; name < first + names->count; name++) {
    if (IsSetting(name)) return MERIT_NOTE;
    abscissa |= NamesAbscissa(line, names, name);
    ordinate |= IsOrdinate(name->quantity) && IsUnderstood(name);
  }
  if (names->count != columns)
    return names->count > 1 && understood == names->count && ordinate ? MERIT_MISCOUNTED : MERIT_NOTE;
  if (!abscissa && understood < columns && IsOrdinate(first->quantity) && (line->comment || !names->delimited))
    return MERIT_NOTE; /* "n of gold" */
  if (line->comment && !ordinate && !abscissa && first->quantity == QUANTITY_ASIDE)
    return MERIT_NOTE; /* "sample name" */
  if (2 * understood > columns || abscissa) return MERIT_NAMES + understood + (!line->comment && understood == columns);
  return !line->comment && (names->delimited || !understood) ? MERIT_LABELS : MERIT_NOTE;
}

/* Applies a line of units, one for each column, if it is that. A factor, such as "x1000" or "%", makes its column
   another quantity. */
static bool TakeUnits(const Names *names, Header *header)
{
  int units = 0;

  for (const ColumnName *name = names->names; name < names->names + names->count; name++) {
    const bool blank = name->quantity == QUANTITY_LABEL && (header->line || !strpbrk(name->text, LETTERS CAPITALS));

    if (name->onlyUnit || (name->hasFactor && header->line)) units++;
    else if (!blank) return false;
  }
  if (!units || names->count != header->count) return false;
  for (int i = 0; i < names->count; i++)
    if (names->names[i].onlyUnit) ColumnNameAddUnit(&header->names[i], names->names[i].unit);
    else if (names->names[i].hasFactor && header->names[i].quantity < QUANTITY_ELLIPSOMETRY)
      header->names[i].quantity = QUANTITY_OTHER;
  return true;
}

/* As in "alpha quartz", "ABS plastic" and "dielectric mirror", but not "dielectric constant". */
static bool MayDescribeMaterial(const ColumnName *word, const char *next)
{
  if (!strcasecmp(word->text, "dielectric"))
    return strncasecmp(next, " const", 6) != 0 && strncasecmp(next, " func", 5) != 0;
  return word->strangeWords || word->quantity == QUANTITY_DELTA || word->quantity == QUANTITY_BETA ||
         word->quantity == QUANTITY_ABSORPTION;
}

/* Keeps the word for a warning, or for a refusal if it is `certain` to be a quantity or a unit and is in no comment. */
static void Doubt(const HeadingLine *line, const ColumnName *word, bool certain, Header *header)
{
  if (certain && word->quantity == QUANTITY_EPSILON1) header->permittivityLine = line->number;
  if (header->doubtInTitle) return;
  header->doubt = *word;
  header->doubtLine = line->number;
  header->doubtInTitle = certain && !line->comment;
}

/* Whether a word in a note agrees with the columns wavelength, n and k. A k does so only if `lossIsDue`. */
static bool IsUsual(const ColumnName *word, bool lossIsDue)
{
  if (word->quantity == QUANTITY_LABEL || word->quantity == QUANTITY_ASIDE || word->mixed) return true;
  if (word->quantity == QUANTITY_N) return word->hasAxis ? !strncasecmp(word->text, "no", 2) : !word->strangeWords;
  return word->quantity == QUANTITY_K ? lossIsDue : word->quantity == QUANTITY_WAVELENGTH && !word->unit.size;
}

/* A line that is nothing but the name of another quantity, such as "Permittivity" or "Reflectance", counts even as a
   comment. */
static bool IsOtherTitle(const ColumnName *whole)
{
  if (whole->strangeWords || whole->mixed || whole->hasNumber || whole->hasFactor || whole->unit.dimension)
    return false;
  return whole->quantity == QUANTITY_EPSILON1 || (whole->quantity == QUANTITY_OTHER && strlen(whole->text) > 2);
}

/* Looks in a note for a word that would change the reading if it described a column. A unit after a number or after a
   word such as "thickness" belongs to that, and a single letter other than k is taken for an initial. */
static void SeekDoubt(const HeadingLine *line, const Names *names, Header *header)
{
  bool ownsUnit = false, lossIsDue = false;

  if (names->count == header->count && IsAbscissa(names->names->quantity) && !names->names->strangeWords)
    Doubt(line, &names->names[1], false, header);
  const ColumnName whole = NameBetween(line, line->start, line->end);
  if (IsOtherTitle(&whole) && !header->doubtInTitle) {
    Doubt(line, &whole, true, header);
    header->doubtInTitle = true;
  }
  for (const char *start = line->start, *end; start < line->end; start = end + 1) {
    end = start + strcspn(start, PADDING "()[]:=\n");
    if (end == start) continue;
    const ColumnName word = NameBetween(line, start, end);
    const Quantity quantity = word.quantity;
    const bool initial = end - start <= 1 + (end[-1] == '.') && *start != 'k';
    const bool certain = quantity != QUANTITY_N && quantity != QUANTITY_K && quantity != QUANTITY_OTHER &&
                         !MayDescribeMaterial(&word, end);

    if (!IsUsual(&word, lossIsDue) && !ownsUnit && !word.hasNumber && !initial) Doubt(line, &word, certain, header);
    ownsUnit = isdigit(end[-1]) || quantity >= QUANTITY_OTHER;
    lossIsDue |= quantity == QUANTITY_N && header->count == 3;
  }
}

/* Gives the header's abscissa the stated unit, if it has none. A unit of another quantity only earns a warning. */
static void ApplyStatedUnit(const Statements *statements, ColumnName *name, Header *header)
{
  const ColumnName *stated = statements->columns;

  if (name->unit.dimension) return;
  if (name->quantity == stated->quantity || (stated->onlyUnit && name->quantity != QUANTITY_WAVELENGTH))
    ColumnNameAddUnit(name, stated->unit);
  else if (stated->onlyUnit) Doubt(&(HeadingLine){.number = statements->abscissaLine}, stated, false, header);
}

/* An energy, a frequency or a wavenumber needs a unit, and so takes a lone one of its own kind. */
static void ApplyLoneUnit(const ColumnName *lone, Header *header)
{
  for (ColumnName *name = header->names; name < header->names + header->count && lone->onlyUnit; name++)
    if (name->quantity == lone->quantity && name->quantity != QUANTITY_WAVELENGTH && !name->unit.dimension)
      ColumnNameAddUnit(name, lone->unit);
}

/* Statements name the columns that the header does not. */
static void ApplyStatements(const Statements *statements, Header *header)
{
  const bool statesAbscissa = IsAbscissa(statements->columns->quantity);
  bool hasAbscissa = false, hadUnit = false;

  for (ColumnName *name = header->names; name < header->names + header->count && statesAbscissa; name++) {
    if (!IsAbscissa(name->quantity)) continue;
    hasAbscissa = true;
    hadUnit |= name->unit.dimension != DIMENSION_NONE;
    ApplyStatedUnit(statements, name, header);
  }
  if (!hadUnit && !header->rivalLine) header->rivalLine = statements->rivalLine;
  for (int i = 0; i < header->count; i++) {
    if (header->names[i].quantity == QUANTITY_LABEL && *statements->columns[i].text && (i || !hasAbscissa))
      header->names[i] = statements->columns[i];
    header->stated |= IsOrdinate(header->names[i].quantity);
  }
}

/* Whether the names give some column another quantity or unit than the header does. */
static bool Disagree(const Names *names, const Header *header)
{
  for (int i = 0; i < header->count; i++) {
    const ColumnName *one = &names->names[i], *other = &header->names[i];

    if (one->quantity != other->quantity ||
        (one->unit.size * other->unit.size > 0 && one->unit.size != other->unit.size))
      return true;
  }
  return false;
}

/* Of two lines that each name all columns, the one not taken may still give the unit. If they disagree, that earns a
   warning, unless the one taken is no comment and the other is. Labels such as "x,y,z" disagree with a comment. */
static void CompareWithBest(Reading *reading, const HeadingLine *line, const Names *names, int merit)
{
  Header *header = reading->header;
  const int whole = MERIT_NAMES + header->count;
  const bool labels = merit == MERIT_LABELS && names->delimited && reading->inComment;

  if (reading->bestMerit < whole || (merit < whole && !labels)) return;
  const bool wins = merit >= reading->bestMerit;
  const ColumnName *abscissa = wins ? header->names : names->names;
  if (!Disagree(names, header)) {
    if (IsAbscissa(abscissa->quantity) && abscissa->unit.dimension) reading->statements.columns[0] = *abscissa;
  } else if (labels ? header->names->quantity != QUANTITY_WAVELENGTH || header->names[1].quantity != QUANTITY_N
                    : merit == reading->bestMerit)
    header->rivalLine = wins ? header->line : line->number;
}

static void TakeNames(const HeadingLine *line, const Names *names, Header *header)
{
  header->line = line->number;
  header->namedCount = names->count;
  for (int i = 0; i < header->count; i++)
    header->names[i] = i < names->count ? names->names[i] : (ColumnName){.text = ""};
}

/* A row's empty fields at its end are no columns. */
static int CountColumns(const Fields *row)
{
  int count = PetscMin(row->count, MOST_FIELDS);

  while (count > 2 && strspn(row->fields[count - 1].start, "\"") >= row->fields[count - 1].length) count--;
  return count;
}

/* "n, k vs. wavelength" is a title, whose order is not that of the columns. If the line is one, gives
   what stands on each side of the link. */
static bool PartTitle(const HeadingLine *line, HeadingLine sides[2])
{
  static const char *const links[] = {"vs ", "vs.", "versus ", "against ", "as a function of ", "as function of "};

  for (const char *word = line->start; word < line->end; word = FindBreak(word, line->end, " \t") + 1)
    for (PetscInt i = 0; i < LENGTH(links); i++) {
      if (strncasecmp(word, links[i], strlen(links[i])) != 0) continue;
      sides[0] = sides[1] = *line;
      sides[0].end = word;
      sides[1].start = PetscMin(word + strlen(links[i]), line->end);
      return true;
    }
  return false;
}

static bool NamesEveryColumn(const Reading *reading, const HeadingLine *line)
{
  const int columns = reading->header->count;
  Names names;

  if (line->start >= line->end) return false;
  SplitNames(line, reading->delimiter, columns, &names);
  return names.count == columns && CountUnderstood(&names) == columns && IsAbscissa(names.names->quantity);
}

/* Drops what stands round the names of all columns: a lead-in such as "Format:", brackets, or a closing "at 300 K". */
static HeadingLine NamesWithin(const Reading *reading, HeadingLine line)
{
  HeadingLine afterLeadIn = line, inBrackets = line, beforeCondition = line;

  afterLeadIn.start = FindBreak(line.start, line.end, ":=") + 1;
  if (NamesEveryColumn(reading, &afterLeadIn)) return afterLeadIn;
  while (inBrackets.end > line.start && isblank(inBrackets.end[-1])) inBrackets.end--;
  const bool bracketed = strchr("([", *inBrackets.start++) && strchr(")]", *--inBrackets.end);
  if (bracketed && NamesEveryColumn(reading, &inBrackets)) return inBrackets;
  beforeCondition.end = line.start;
  while (beforeCondition.end < line.end && strncmp(beforeCondition.end, " at ", 4) != 0) beforeCondition.end++;
  return beforeCondition.end < line.end && NamesEveryColumn(reading, &beforeCondition) ? beforeCondition : line;
}

/* Returns false for a note. Only with `mayName` can the line be the header. */
static bool ReadLine(Reading *reading, HeadingLine line, bool mayName)
{
  Header *header = reading->header;
  Names names;

  if (line.start + strspn(line.start, PADDING) >= line.end) return false;
  if (TakeNumberedNames(&line, header->count, &reading->statements)) return true;
  line = NamesWithin(reading, line);
  SplitNames(&line, reading->delimiter, header->count, &names);
  if (TakeStatement(line, &names, header->count, &reading->statements) || TakeUnits(&names, header)) return true;
  const int merit = mayName ? Merit(&line, &names, header->count) : MERIT_NOTE;
  CompareWithBest(reading, &line, &names, merit);
  if (merit < reading->bestMerit) {
    SeekDoubt(&line, &names, header);
    return false;
  }
  reading->bestMerit = merit;
  reading->inComment = line.comment;
  reading->statements.headerLine = line.number;
  TakeNames(&line, &names, header);
  return true;
}

void HeaderRead(const Text *text, const char *start, const char *end, int line, const Fields *row, Header *header)
{
  Reading reading = {.delimiter = row->delimiter, .header = header, .bestMerit = MERIT_LABELS};

  *header = (Header){.count = CountColumns(row), .end = start};
  for (; start < end; start = NextLine(start), line++) {
    const HeadingLine whole = HeadingLineAt(text, start, line, row->delimiter);
    HeadingLine sides[2] = {whole, whole};

    if (whole.end - whole.start > LONGEST_HEADER) continue;
    const bool title = PartTitle(&whole, sides);
    for (int side = 0; side <= title; side++)
      if (ReadLine(&reading, sides[side], !title)) header->end = NextLine(start);
  }
  ApplyStatements(&reading.statements, header);
  ApplyLoneUnit(&reading.statements.loneUnit, header);
}
