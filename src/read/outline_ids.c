/* A column of ids keeps one value over several rows, and then takes another. A column that numbers the vertices
   starts again. */
#include "outline_ids.h"
#include "columns.h"
#include "heading.h"
#include <strings.h>

/* A line of the text, without its comment, in fields. */
typedef struct {
  char text[4096];
  Fields fields;
} Cells;

/* How a column's values come in runs of equal ones. */
typedef struct {
  PetscInt start;      /* the first row of the run in hand */
  PetscInt shortStart; /* of the first run that is too short for an outline, or -1 */
  PetscInt firstCount; /* of the rows that have the first row's value */
  bool hasLongRun;
} Runs;

static void Split(const char *line, Cells *cells)
{
  snprintf(cells->text, sizeof cells->text, "%.*s", (int)strcspn(line, "\n"), line);
  *TableFindComment(cells->text) = '\0';
  LineFields(cells->text, &cells->fields);
}

static Field CellAt(const Cells *cells, int column)
{
  const bool exists = column >= 0 && column < PetscMin(cells->fields.count, MOST_FIELDS);

  return exists ? cells->fields.fields[column] : (Field){"", 0};
}

static bool AreEqual(Field one, Field other)
{
  return one.length == other.length && !strncmp(one.start, other.start, one.length);
}

/* Such as "id", "Polygon" or "shape_no". */
static bool NamesOutline(Field name)
{
  static const char *const starts[] = {"id",   "body",    "poly",  "outline", "shape", "object", "particle",
                                       "ring", "contour", "group", "loop",    "rod",   "island"};
  const size_t quotes = strspn(name.start, "\"'");

  for (PetscInt i = 0; i < LENGTH(starts); i++)
    if (name.length >= quotes + strlen(starts[i]) && !strncasecmp(name.start + quotes, starts[i], strlen(starts[i])))
      return true;
  return false;
}

/* Whether a line that names an axis calls the column an id. Units may add fields to that line, as in "x (um) y (um)
   id", so the columns after x1 count from its end. */
static bool HeaderNamesId(const TableSource *source, const char *text, const char *firstRow, int column, int columns)
{
  Cells cells;

  for (; text < firstRow; text = NextLine(text)) {
    bool hasAxis = false;

    Split(text + strspn(text, "#%!/ "), &cells);
    const int added = cells.fields.delimiter == ' ' && column >= source->columns[0] ? cells.fields.count - columns : 0;
    for (int i = 0; i < PetscMin(cells.fields.count, MOST_FIELDS); i++) hasAxis |= TableAxisRank(CellAt(&cells, i)) > 0;
    if (hasAxis && NamesOutline(CellAt(&cells, column + added))) return true;
  }
  return false;
}

static void EndRun(PetscInt row, Runs *runs)
{
  if (row - runs->start >= FEWEST_VERTICES) runs->hasLongRun = true;
  else if (runs->shortStart < 0) runs->shortStart = runs->start;
  runs->start = row;
}

/* Whether the cell holds the number after that of the one above it. */
static bool CountsOn(Field above, Field cell)
{
  Number last, next;

  return FieldNumber(above, &last) && FieldNumber(cell, &next) && next.value == last.value + 1;
}

/* Also notes the rows that start a run. An empty cell goes on with the value above it. With `counting`, a run is of
   numbers that count up from the first row's, and a column with any other step has none. */
static Runs FindRuns(const Table *table, const char *line, int column, bool counting, bool starts[])
{
  Runs runs = {.shortStart = -1};
  Field first = {"", 0}, last = first;
  Cells cells;

  for (PetscInt row = 0, number = table->lines[0]; row < table->count; row++) {
    for (; number < table->lines[row]; number++) line = NextLine(line);
    Split(line, &cells);
    Field cell = CellAt(&cells, column);
    cell = cell.length ? (Field){line + (cell.start - cells.text), cell.length} : last;
    if (!row) first = cell;
    starts[row] = row && !(counting ? CountsOn(last, cell) : AreEqual(last, cell));
    if (starts[row] && counting && !AreEqual(cell, first)) return (Runs){.shortStart = 0};
    if (starts[row]) EndRun(row, &runs);
    runs.firstCount += AreEqual(cell, first);
    last = cell;
  }
  EndRun(table->count, &runs);
  return runs;
}

/* A column that numbers the vertices is never the outlines' id, whatever its name. It, or any other, leaves a doubt if
   all its runs could be outlines, unless the header does name an id. */
PetscErrorCode TableFindIds(const TableSource *source, const char *label, const char *text, Table *table)
{
  Owned(FreeArray) bool *starts = NULL;
  const char *firstRow = text;
  bool anyNamed = false;
  Cells cells;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(table->count, &starts));
  for (PetscInt number = 1 + source->linesBefore; number < table->lines[0]; number++) firstRow = NextLine(firstRow);
  Split(firstRow, &cells);
  for (int column = 0; column < PetscMin(cells.fields.count, MOST_FIELDS); column++) {
    if (column + 1 == source->columns[0] || column + 1 == source->columns[1]) continue;
    Runs runs = FindRuns(table, firstRow, column, true, starts);
    const bool counts = runs.shortStart < 0;

    if (!counts) runs = FindRuns(table, firstRow, column, false, starts);
    const bool named = !counts && (runs.hasLongRun || runs.firstCount >= FEWEST_VERTICES) &&
                       HeaderNamesId(source, text, firstRow, column, cells.fields.count);
    CheckInput(!named || runs.shortStart < 0,
               "%s line %d: the id in column %d has fewer than three rows together; sort the rows by it, or remove "
               "that column if they are one outline",
               label, (int)table->lines[runs.shortStart], column + 1);
    anyNamed |= named;
    for (PetscInt row = 0; row < table->count && runs.shortStart < 0; row++)
      if (starts[row] && table->breaks[row] <= 0) table->breaks[row] = named ? column + 1 : -column - 1;
  }
  for (PetscInt row = 0; row < table->count && anyNamed; row++) table->breaks[row] = PetscMax(table->breaks[row], 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}
