/* Names the columns from the header or else by their count, and reads each beside the first. */
#include "body_table.h"
#include "base/ranks.h"
#include "heading.h"
#include "table.h"
#include "text.h"
#include "units.h"
#include <strings.h>

#define WORD_CHARACTERS LETTERS CAPITALS DIGITS
#define COMMENT_MARKS "#%!/"
#define ROW_SIZE 1024

const char *const BodyColumnNames[] = {"x1", "x2", "radius", "diameter", "width", "height"};

static const char *const aliases[][5] = {{"x1", "x", "cx", "xc"}, {"x2", "y", "z", "cy", "yc"},
                                         {"radius", "r"},         {"diameter", "d"},
                                         {"width", "w"},          {"height", "h"}};

typedef struct {
  PetscInt count, words; /* those that are names of columns, and all but units */
  BodyColumn columns[MOST_BODY_COLUMNS];
  PetscInt places[MOST_BODY_COLUMNS]; /* of those in a row, from 0 */
  unsigned named;                     /* a bit for each */
  double unit;                        /* that the line names: 0 for none, and UNKNOWN_UNIT for several */
} Header;

static void SplitRow(const char *line, char row[ROW_SIZE], Fields *fields)
{
  snprintf(row, ROW_SIZE, "%.*s", (int)strcspn(line, "\n"), line);
  *TableFindComment(row) = '\0';
  LineFields(row, fields);
}

static void AddName(BodyColumn column, PetscInt place, Header *header)
{
  if (header->count < MOST_BODY_COLUMNS) {
    header->columns[header->count] = column;
    header->places[header->count] = place;
  }
  header->count++;
  header->named |= 1U << column;
}

/* Takes each word for a column. */
static Header ReadWords(const char *line, const char *end)
{
  Header header = {0};

  for (size_t length; line < end; line += length ? length : 1) {
    length = strspn(line, WORD_CHARACTERS);
    const double unit = length ? UnitOfWord((Field){line, length}, false) : 0;

    header.words += length && unit == 0;
    if (unit > 0) header.unit = header.unit == 0 || header.unit == unit ? unit : UNKNOWN_UNIT;
    for (PetscInt i = 0; i < LENGTH(aliases) * LENGTH(aliases[0]); i++) {
      const PetscInt column = i / LENGTH(aliases[0]);
      const char *alias = aliases[column][i % LENGTH(aliases[0])];

      if (alias && strlen(alias) == length && !strncasecmp(line, alias, length))
        AddName((BodyColumn)column, PetscMax(header.count, header.words - 1), &header);
    }
  }
  return header;
}

/* Where a row has more columns than the line has names, its words or else its fields must show which is which. */
static Header ReadHeader(const char *line, PetscInt width)
{
  Header whole = ReadWords(line, line + strcspn(line, "\n")), header = {.words = width, .unit = whole.unit};
  char row[ROW_SIZE];
  Fields fields;

  for (PetscInt i = 0; i < width && i < MOST_BODY_COLUMNS && whole.count == width; i++) whole.places[i] = i;
  SplitRow(line + strspn(line, PADDING COMMENT_MARKS), row, &fields);
  if (whole.count >= width || whole.words == width || fields.count != width) return whole;
  for (PetscInt i = 0; i < width && i < MOST_FIELDS; i++) {
    const Header own = ReadWords(fields.fields[i].start, fields.fields[i].start + fields.fields[i].length);

    if (own.count == 1 && own.words == 1) AddName(own.columns[0], i, &header);
  }
  return header.count && header.count == whole.count ? header : whole;
}

static bool NamesPlace(Header header)
{
  return (header.named >> BODY_X1 & 1) && (header.named >> BODY_X2 & 1);
}

/* A header names both axes and a size, or has a word for each column. A comment must name the axes in either case. */
static bool IsHeader(Header header, const char *line, PetscInt width)
{
  const bool isComment = strchr(COMMENT_MARKS, line[strspn(line, PADDING)]);

  return (NamesPlace(header) || !isComment) &&
         (header.words == width || (header.count > 1 && header.named >> BODY_RADIUS));
}

/* The last header counts. Without one, the number of columns tells what they are. */
static PetscErrorCode FindHeader(const char *label, const char *line, PetscInt firstRow, PetscInt width, Header *header)
{
  PetscInt number = 0;

  PetscFunctionBeginUser;
  *header = (Header){
      width, width, {BODY_X1, BODY_X2, width == 3 ? BODY_RADIUS : BODY_WIDTH, BODY_HEIGHT}, .places = {0, 1, 2, 3}};
  for (PetscInt i = 1; i < firstRow; i++, line = NextLine(line)) {
    const Header own = ReadHeader(line, width);

    if (IsHeader(own, line, width)) {
      *header = own;
      number = i;
    }
  }
  const bool skips = header->count < width && header->words == width && header->named >> BODY_RADIUS;
  CheckInput(
      !number || (NamesPlace(*header) && (header->count == width || skips) && header->count <= MOST_BODY_COLUMNS &&
                  __builtin_popcount(header->named) == header->count),
      "%s line %d does not name each of the %d columns once; call them x1, x2, radius, diameter, width or height",
      label, (int)number, (int)width);
  CheckInput(
      header->count <= MOST_BODY_COLUMNS,
      "%s line %d has %d columns; give x1, x2, and then a radius, or a width and a height; or name those in a header",
      label, (int)firstRow, (int)width);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Two columns, which count from 0. */
static PetscErrorCode ReadPair(const char *label, const char *text, PetscInt first, PetscInt second, bool hasLoneUnit,
                               Table *pair)
{
  const TableSource source = {.columns = {first + 1, second + 1},
                              .takesLoneUnit = hasLoneUnit,
                              .rowProblem = "is not a row of x1, x2 and the sizes, with as many numbers as the others"};
  Owned(FreeArray) char *copy = NULL;

  PetscFunctionBeginUser;
  PetscCall(TableDestroy(pair));
  PetscCall(PetscStrallocpy(text, &copy));
  PetscCall(TableParse(&source, label, copy, pair));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The columns up to the last that any row fills. A row may leave those at its end empty, but not out. */
static PetscErrorCode FindWidth(const char *label, const char *line, const Table *pair, PetscInt *width)
{
  PetscInt shortest = PETSC_MAX_INT, shortestLine = 0;
  char text[ROW_SIZE];
  Fields fields;

  PetscFunctionBeginUser;
  *width = 0;
  for (PetscInt number = 1, row = 0; row < pair->count; number++, line = NextLine(line)) {
    if (number < pair->lines[row]) continue;
    row++;
    SplitRow(line, text, &fields);
    if (fields.count < shortest) shortestLine = number;
    shortest = PetscMin(shortest, fields.count);
    while (fields.count > 0 && fields.count <= MOST_FIELDS && !fields.fields[fields.count - 1].length) fields.count--;
    *width = PetscMax(*width, fields.count);
  }
  CheckInput(shortest >= *width && *width >= 2,
             "%s line %d has %d columns, and another row has %d; give each row the same", label, (int)shortestLine,
             (int)shortest, (int)*width);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckSizes(const char *label, const Table *pair, const BodyTable *table)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < table->numbers.count; i++)
    CheckInput(table->columns[i % table->width] < BODY_RADIUS || table->numbers.values[i] > 0,
               "%s line %d: the %s must be positive, not %g", label, (int)pair->lines[i / table->width],
               BodyColumnNames[table->columns[i % table->width]], table->numbers.values[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A lone unit in the header, as in "x y radius, in nm", is that of all columns. */
static PetscErrorCode ReadColumns(const char *label, const char *text, Header header, Table *pair, BodyTable *table)
{
  PetscFunctionBeginUser;
  PetscCall(PetscArraycpy(table->columns, header.columns, MOST_BODY_COLUMNS));
  table->width = header.count;
  table->numbers.count = pair->count * table->width;
  PetscCall(PetscCalloc1(table->numbers.count, &table->numbers.values));
  for (PetscInt column = 1; column < table->width; column++) {
    PetscCall(ReadPair(label, text, header.places[0], header.places[column], header.unit > 0, pair));
    if (column == 1) table->cautions = pair->cautions;
    CheckInput(pair->count == BodyTableRows(table), "%s has a row without a number in column %d", label,
               (int)header.places[column] + 1);
    table->units[0] = pair->units[0];
    table->units[column] = pair->units[1];
    if (pair->units[0] != 0 || pair->units[1] != 0) header.unit = 0;
    for (PetscInt i = 0; i < 2 * pair->count; i++)
      table->numbers.values[i / 2 * table->width + i % 2 * column] = pair->values[i];
  }
  for (PetscInt i = 0; i < table->width && header.unit > 0; i++) table->units[i] = header.unit;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(const char *label, const char *text, BodyTable *table)
{
  Owned(TableDestroy) Table pair = {0};
  PetscInt width, skipped = 0;
  Header header;

  PetscFunctionBeginUser;
  PetscCall(ReadPair(label, text, 0, 1, false, &pair));
  PetscCall(FindWidth(label, text, &pair, &width));
  PetscCall(FindHeader(label, text, pair.lines[0], width, &header));
  PetscCall(ReadColumns(label, text, header, &pair, table));
  while (skipped < header.count && header.places[skipped] == skipped) skipped++;
  if (header.count < width)
    Caution(&table->cautions, "%s: skipped column %d%s, since only x1, x2, radius, diameter, width and height are read",
            label, (int)skipped + 1, width - header.count > 1 ? " and others" : "");
  PetscCall(CheckSizes(label, &pair, table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(const char *option, const char *path, BodyTable *table)
{
  Owned(TextDestroy) Text text = {0};
  char label[1024];

  PetscFunctionBeginUser;
  TextLabel(option, path, label, sizeof label);
  PetscCall(TextLoad(path, label, &text));
  PetscCall(Parse(label, text.plain, table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BodyTableRead(MPI_Comm comm, const char *option, const char *path, BodyTable *table)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  *table = (BodyTable){.width = 0};
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(AgreeOnError(comm, rank ? PETSC_SUCCESS : Load(option, path, table)));
  AgreeOn(comm, *table);
  PetscCall(AgreeOnList(comm, &table->numbers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

double BodyTableFactor(const BodyTable *table, PetscInt column, double wanted)
{
  double factors[2];

  UnitFactors((const double[]){table->units[0], table->units[column]}, wanted, factors);
  return factors[1];
}
