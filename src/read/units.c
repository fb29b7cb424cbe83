/* Finds units in a header, and the columns that they belong to. */
#include "units.h"
#include "heading.h"
#include <ctype.h>
#include <strings.h>

const char *const UnitNames[] = {"none", "m", "cm", "mm", "um", "nm", "angstrom", NULL};
static const double lengths[] = {0, 1, 1e-2, 1e-3, 1e-6, 1e-9, 1e-10};

/* Those with `apart` are also common words, and count only in brackets, after _ or /, or among other units. */
static const struct {
  const char *symbol, *word;
  double length;
  bool apart;
} known[] = {
    {"m", "met", 1, true},           {"cm", "centimet", 1e-2, false},      {"mm", "millimet", 1e-3, false},
    {"um", "micromet", 1e-6, false}, {FOREIGN "m", "micron", 1e-6, false}, {"?m", "mikromet", 1e-6, false},
    {"mum", "mikron", 1e-6, false},  {"nm", "nanomet", 1e-9, false},       {"A", "angst", 1e-10, true},
    {"Ang", "aangst", 1e-10, false}, {"kA", "kiloangst", 1e-7, false},     {"pm", "picomet", 1e-12, true},
    {"in", "inch", 2.54e-2, true},   {"mil", "mils", 2.54e-5, false},      {"uin", "microinch", 2.54e-8, false},
    {"km", "kilomet", 1e3, true},    {"dm", "decimet", 0.1, true},         {"ft", "feet", 0.3048, true}};

double UnitLength(PeriUnit unit)
{
  return lengths[unit];
}

const char *UnitName(double length)
{
  for (PetscInt i = 1; i < LENGTH(lengths); i++)
    if (fabs(length / lengths[i] - 1) < 1e-9) return UnitNames[i];
  return NULL;
}

const char *UnitSymbol(double length)
{
  if (UnitName(length)) return UnitName(length);
  for (PetscInt i = 0; i < LENGTH(known); i++)
    if (known[i].length == length) return known[i].symbol;
  return "";
}

/* Matches a symbol, or a stem with an ending such as -er, -res or -rom. Stray bytes before a micro sign, which encoding
   a file twice leaves, are passed over. */
double UnitOfWord(Field word, bool setApart)
{
  while (word.length > 2 && (*word.start == FOREIGN[0] || *word.start == '\\'))
    word = (Field){word.start + 1, word.length - 1};
  for (PetscInt i = 0; i < LENGTH(known); i++) {
    const size_t symbol = strlen(known[i].symbol), stem = strlen(known[i].word);

    if (word.length == symbol && (setApart || !known[i].apart) &&
        !(symbol > 1 ? strncasecmp : strncmp)(word.start, known[i].symbol, symbol))
      return known[i].length;
    if (word.length < stem || strncasecmp(word.start, known[i].word, stem) != 0) continue;
    if (strspn(word.start + stem, "ersomEROSM" FOREIGN) >= word.length - stem) return known[i].length;
  }
  return 0;
}

#define BREAKS PADDING "'#%!()[]{}<>/_:=*.-"

static Field NextWord(const char **cursor, const char *end)
{
  const char *start = *cursor + strspn(*cursor, BREAKS);

  if (start >= end) return (Field){end, 0};
  *cursor = start + PetscMin(strcspn(start, BREAKS), (size_t)(end - start));
  return (Field){start, *cursor - start};
}

/* The units that a stretch of a line names, in order. One after a number is a setting's, as in "Span 2 um". */
static int ListUnits(const char *line, Field part, double units[], int most)
{
  const char *end = part.start + part.length, *cursor = line;
  bool onlyUnits = true, afterNumber = false;
  int count = 0;

  for (Field word; (word = NextWord(&cursor, line + strlen(line))).length;) onlyUnits &= UnitOfWord(word, true) > 0;
  cursor = part.start;
  for (Field word; (word = NextWord(&cursor, end)).length && count < most; afterNumber = isdigit(*word.start)) {
    const char *mark = word.start;

    while (mark > line && mark[-1] == ' ') mark--;
    const bool bracketed = mark > line && strchr("([{<", mark[-1]), last = cursor + strspn(cursor, PADDING) >= end;
    const bool setApart = onlyUnits || bracketed || (mark > line && strchr("_/:=", mark[-1])) ||
                          (last && word.start > part.start && *word.start != 'i');
    const double unit = afterNumber && !bracketed ? 0 : UnitOfWord(word, setApart);
    if (unit > 0) units[count++] = unit;
    else if (bracketed && *cursor && strchr(")]}>", *cursor) && !isdigit(*word.start) && TableAxisRank(word) != 1)
      units[count++] = UNKNOWN_UNIT;
  }
  return count;
}

static double FieldUnit(const char *line, Field field)
{
  double units[8];
  const int count = ListUnits(line, field, units, LENGTH(units));

  return count ? units[count - 1] : 0;
}

/* How many of the first fields are not empty. */
static int Filled(const Fields *fields, PetscInt first)
{
  int count = 0;

  for (int i = 0; i < PetscMin(PetscMin(first, fields->count), MOST_FIELDS); i++)
    count += strspn(fields->fields[i].start, "\"") < fields->fields[i].length;
  return count;
}

/* Whether a field is a number, which makes the line a setting, as in "Length (um),2". */
static bool HasNumber(const Fields *fields)
{
  for (int i = 0; i < PetscMin(fields->count, MOST_FIELDS); i++)
    if (fields->fields[i].length && strspn(fields->fields[i].start, DIGITS "+-.eE\"") >= fields->fields[i].length)
      return true;
  return false;
}

static bool IsAmong(Field word, const char *const words[])
{
  while (*words && (strlen(*words) != word.length || strncasecmp(word.start, *words, word.length) != 0)) words++;
  return *words;
}

#define IS_AMONG(word, ...) IsAmong(word, (const char *const[]){__VA_ARGS__, NULL})

/* Takes the unit from a line such as "Z unit: nm", or "Units: um" or "lengths in um" for both columns, if it is one.
   The unit must follow the word that announces it, unlike that of "unit cell, 500 nm". */
static bool TakeSetting(const char *line, double units[2])
{
  const char *cursor = line, *end = line + strlen(line);
  double unit = 0, before = 0;
  bool announced = false;
  int rank = 0, named = 0;

  for (Field word; (word = NextWord(&cursor, end)).length;) {
    const bool joins = IS_AMONG(word, "in") && NextWord(&(const char *){cursor}, end).length;
    const double own = joins ? 0 : UnitOfWord(word, true);

    named += own > 0;
    if (own > 0 && announced) unit = own;
    if (before > 0 && IS_AMONG(word, "units")) unit = before;
    if (own == 0) rank = PetscMax(rank, TableAxisRank(word));
    announced = IS_AMONG(word, "unit", "units", "lengths", "dimensions", "coordinates", "all") ||
                (announced && (joins || TableAxisRank(word) || IS_AMONG(word, "of", "length", "is", "are", "s")));
    before = own;
  }
  if (unit == 0 || named != 1) return false;
  if (rank <= 1) units[0] = unit;
  if (rank != 1) units[1] = unit;
  return true;
}

/* A line that is just one unit gives it to both columns, and a second such line to x2. It must be no common word. */
static bool TakeLoneUnit(const char *line, double units[2])
{
  const char *cursor = line, *end = line + strlen(line);
  const double unit = UnitOfWord(NextWord(&cursor, end), false);

  if (unit == 0 || NextWord(&cursor, end).length || (units[1] != 0 && units[1] != units[0])) return false;
  if (units[0] == 0) units[0] = unit;
  units[1] = unit;
  return true;
}

/* Whether a field is just one word, and the line starts with a longer one, as in "Sample: A" or "Profile (AFM)". If
   that word is the line's only unit, it does not belong to the column above which it happens to stand, unless the
   first word names the height. */
static bool EndsTitle(const Fields *header, PetscInt column)
{
  const Field own = header->fields[column], first = header->fields[0];
  const char *cursor = own.start, *start = first.start;

  (void)NextWord(&cursor, own.start + own.length);
  return column > 0 && TableAxisRank(first) != 3 && !NextWord(&cursor, own.start + own.length).length &&
         NextWord(&start, first.start + first.length).length > 2;
}

/* Whether some word can only be a unit. */
static bool NamesPlainUnit(const char *line)
{
  const char *cursor = line, *end = line + strlen(line);
  bool setApart = false;

  for (Field word; (word = NextWord(&cursor, end)).length; setApart = IS_AMONG(word, "in"))
    if (UnitOfWord(word, setApart) > 0) return true;
  return false;
}

/* Units go to the columns by their order if there is one for each, and otherwise by the header's own fields. */
int HeaderUnits(const char *line, const Fields *row, const PetscInt columns[2], double units[2])
{
  double listed[MOST_FIELDS];
  const int count = ListUnits(line, (Field){line, strlen(line)}, listed, MOST_FIELDS);
  Fields header;

  if (TakeSetting(line, units)) return 1;
  LineFields(line + strspn(line, "#%! "), &header);
  const bool inOrder = count == Filled(row, MOST_FIELDS),
             alike = header.count == row->count || (header.delimiter == row->delimiter && row->delimiter != ' ');
  if (!inOrder && !alike && TakeLoneUnit(line, units)) return 1;
  for (int i = 0; i < 2 && (inOrder || (alike && !HasNumber(&header))); i++) {
    const int place = Filled(row, columns[i]);
    double unit = 0;

    if (inOrder && place < count) unit = listed[place];
    else if (columns[i] < PetscMin(header.count, MOST_FIELDS)) {
      const Field field = header.fields[columns[i]];

      unit = FieldUnit(line, field);
      if (count == 1 && EndsTitle(&header, columns[i]) && (unit < 0 || !strchr("([{<", *field.start))) unit = 0;
    }
    if (unit > 0 || (unit < 0 && units[i] == 0)) units[i] = unit;
  }
  int lengthCount = 0;
  for (int i = 0; i < count; i++) lengthCount += listed[i] > 0;
  return lengthCount == 1 && (HasNumber(&header) || !NamesPlainUnit(line)) ? 0 : lengthCount;
}

void UnitFactors(const double units[2], double wanted, double factors[2])
{
  const double across = units[0] > 0 ? units[0] : wanted, target = wanted > 0 ? wanted : across;

  factors[0] = across > 0 ? across / target : 1;
  factors[1] = units[1] > 0 && target > 0 ? units[1] / target : factors[0];
}
