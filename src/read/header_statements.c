/* Recognises each form of statement, and files it under the column that it describes. */
#include "header_statements.h"
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

/* Reads "Column 2:", "col2=", "2:", "2. " or "(2)" at the cursor. Returns the number and moves past it, or returns
   0. */
static int TakeColumnNumber(const char **cursor, int columns)
{
  const bool worded = !strncasecmp(*cursor, "col", 3);
  const char *digits = *cursor + (worded ? strspn(*cursor, "COLUMNcolumn. ") : **cursor == '(');
  char *end;

  if (!isdigit(*digits)) return 0;
  const long number = strtol(digits, &end, 10);
  const char *mark = end + strspn(end, " ");
  if (number < 1 || number > columns || !(strspn(mark, ":=)") || !strncmp(end, ". ", 2))) return 0;
  *cursor = mark + 1 + strspn(mark + 1, " :=");
  return (int)number;
}

/* Where the name after a column's number ends: at the next number, or at the line's end. */
static const char *FindColumnNumber(const char *start, const char *end, int columns, int number)
{
  for (const char *word = start; word < end; word = FindBreak(word, end, SEPARATORS) + 1)
    if (TakeColumnNumber(&(const char *){word}, columns) == number) return word;
  return end;
}

static ColumnName NameWithoutSeparators(const HeadingLine *line, const char *start, const char *end)
{
  while (end > start && strchr(SEPARATORS, end[-1])) end--;
  return NameBetween(line, start, end);
}

/* Without the word "column" the numbers may be those of any list, so every word of a name must be understood. */
bool TakeNumberedNames(const HeadingLine *line, int columns, Statements *statements)
{
  const bool worded = isalpha(*line->start);
  bool taken = false;

  for (const char *start = line->start, *end; start < line->end; start = end) {
    const int number = TakeColumnNumber(&start, columns);

    if (!number || start >= line->end) break;
    end = FindColumnNumber(start, line->end, columns, number + 1);
    const ColumnName name = NameWithoutSeparators(line, start, end);
    if (!worded && (name.strangeWords || name.mixed || !(IsAbscissa(name.quantity) || IsOrdinate(name.quantity))))
      break;
    statements->columns[number - 1] = name;
    taken = true;
  }
  return taken;
}

/* A line that names the two columns after the abscissa. Woollam's files have "nk" or "e1e2". */
static bool TakePair(const ColumnName *whole, const Names *names, Statements *statements)
{
  static const char *const joined[][3] = {{"nk", "n", "k"}, {"e1e2", "e1", "e2"}};
  const ColumnName *pair = names->names;

  for (PetscInt i = 0; i < LENGTH(joined); i++) {
    if (strcasecmp(whole->text, joined[i][0]) != 0) continue;
    for (int j = 1; j < 3; j++)
      statements->columns[j] = ColumnNameRead(NULL, (Field){joined[i][j], strlen(joined[i][j])});
    return true;
  }
  if (names->count != 2 || ReadsAsProse(whole, names) || pair[0].strangeWords || pair[1].strangeWords ||
      !IsOrdinate(pair[0].quantity) || !IsOrdinate(pair[1].quantity))
    return false;
  memcpy(statements->columns + 1, pair, 2 * sizeof *pair);
  return true;
}

static int CountWords(const ColumnName *name, const char *start)
{
  int count = 0;

  for (const char *word = name->text; *(word += strcspn(word, LETTERS CAPITALS));
       word += strspn(word, LETTERS CAPITALS "?/"))
    count += !strncasecmp(word, start, strlen(start));
  return count;
}

/* A unit without a quantity is the abscissa's only if it stands alone or is called a unit. "THz data" is a title. */
static bool StatesUnit(const ColumnName *name)
{
  return CountWords(name, "unit") || CountWords(name, "") == 1;
}

/* A comment that is only a unit may be a title too, unless it stands right below the name of the abscissa. */
static bool IsLoneUnit(const HeadingLine *line, const ColumnName *name, const Statements *statements)
{
  const int named = PetscMax(statements->abscissaLine, statements->headerLine);

  return line->comment && name->onlyUnit && !CountWords(name, "unit") && !(named && line->number == named + 1);
}

static void StateAbscissa(const ColumnName *name, int line, Statements *statements)
{
  const ColumnName *earlier = statements->columns;

  if (earlier->unit.size > 0 && name->quantity == earlier->quantity && !name->unit.dimension) return;
  if (earlier->unit.size > 0 && name->unit.size != earlier->unit.size) statements->rivalLine = statements->abscissaLine;
  statements->columns[0] = *name;
  statements->abscissaLine = line;
}

/* Some files name one column a line, from the abscissa on. Returns whether this name completes such a run. Of a longer
   run the last names count, since a title such as "Energy" may stand above them. */
static bool CompletesRun(const ColumnName *name, int columns, Statements *statements)
{
  Names *run = &statements->run;

  if (run->count == columns) memmove(run->names, run->names + 1, --run->count * sizeof *name);
  run->names[run->count++] = *name;
  if (run->count < columns || !IsAbscissa(run->names->quantity) || !IsOrdinate(name->quantity)) return false;
  memcpy(statements->columns, run->names, columns * sizeof *name);
  statements->rivalLine = 0;
  return true;
}

/* Returns false for a lone unit, which is only kept in mind. */
static bool TakeAbscissa(const HeadingLine *line, const ColumnName *name, Statements *statements)
{
  if (!IsLoneUnit(line, name, statements)) {
    StateAbscissa(name, line->number, statements);
    return true;
  }
  statements->loneUnit = *name;
  statements->loneUnitLine = line->number;
  return false;
}

/* Right above a line that names the other columns, as in Woollam's layout, a lone unit names the first. */
static void AdoptLoneUnit(int line, Statements *statements)
{
  if (statements->loneUnitLine && statements->loneUnitLine == line - 1)
    StateAbscissa(&statements->loneUnit, line - 1, statements);
}

/* Every word must be understood, except in a title of n or k that is no comment, such as "Refractive index of gold". */
bool TakeStatement(HeadingLine line, const Names *names, int columns, Statements *statements)
{
  const ColumnName name = NameWithoutSeparators(&line, line.start, line.end);
  const bool isHeader = names->delimited && names->count == columns && !names->names[columns - 1].onlyUnit;
  const bool titled = !line.comment && !(isHeader && names->names->quantity == QUANTITY_ASIDE) &&
                      (name.quantity == QUANTITY_N || name.quantity == QUANTITY_K);
  const bool plain =
      !name.hasNumber && !name.mixed && (!name.strangeWords || titled) && (!name.onlyUnit || StatesUnit(&name));

  if (!plain || isHeader || name.strangeWords || !(IsAbscissa(name.quantity) || IsOrdinate(name.quantity)))
    statements->run.count = 0;
  else if (columns > 2 && CompletesRun(&name, columns, statements)) return true;
  if (columns == 3 && TakePair(&name, names, statements)) AdoptLoneUnit(line.number, statements);
  else if (plain && IsAbscissa(name.quantity) && !isHeader) return TakeAbscissa(&line, &name, statements);
  else if (plain && (IsOrdinate(name.quantity) || (name.quantity == QUANTITY_OTHER && !isHeader)) && columns == 2) {
    statements->columns[1] = name;
    AdoptLoneUnit(line.number, statements);
  } else return false;
  return true;
}
