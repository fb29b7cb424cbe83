/* Names the columns from the header or else by their count, and reads each beside the first. */
#include "body_table.h"
#include "base/ranks.h"
#include "heading.h"
#include "table.h"
#include "text.h"
#include "units.h"
#include <strings.h>

#define WORD_CHARACTERS LETTERS CAPITALS DIGITS

const char *const BodyColumnNames[] = {"x1", "x2", "radius", "diameter", "width", "height"};

static const char *const aliases[][5] = {{"x1", "x", "cx", "xc"}, {"x2", "y", "z", "cy", "yc"},
                                         {"radius", "r"},         {"diameter", "d"},
                                         {"width", "w"},          {"height", "h"}};

typedef struct {
  PetscInt count, words; /* those that are names of columns, and all but units */
  BodyColumn columns[MOST_BODY_COLUMNS];
  unsigned named; /* a bit for each */
  double unit;    /* that the line names: 0 for none, and UNKNOWN_UNIT for several */
} Header;

static Header ReadHeader(const char *line)
{
  Header header = {0};

  for (size_t length; *line && *line != '\n'; line += length ? length : 1) {
    length = strspn(line, WORD_CHARACTERS);
    const double unit = length ? UnitOfWord((Field){line, length}, false) : 0;

    header.words += length && unit == 0;
    if (unit > 0) header.unit = header.unit == 0 || header.unit == unit ? unit : UNKNOWN_UNIT;
    for (PetscInt i = 0; i < LENGTH(aliases) * LENGTH(aliases[0]); i++) {
      const PetscInt column = i / LENGTH(aliases[0]);
      const char *alias = aliases[column][i % LENGTH(aliases[0])];

      if (!alias || strlen(alias) != length || strncasecmp(line, alias, length) != 0) continue;
      if (header.count < MOST_BODY_COLUMNS) header.columns[header.count] = (BodyColumn)column;
      header.count++;
      header.named |= 1U << column;
    }
  }
  return header;
}

static bool NamesPlace(Header header)
{
  return (header.named >> BODY_X1 & 1) && (header.named >> BODY_X2 & 1);
}

/* A header names both axes and a size, or has a word for each column. A comment must name the axes in either case. */
static bool IsHeader(Header header, const char *line, PetscInt width)
{
  const bool isComment = strchr("#%!/", line[strspn(line, PADDING)]);

  return (NamesPlace(header) || !isComment) &&
         (header.words == width || (header.count > 1 && header.named >> BODY_RADIUS));
}

/* The last header counts. A lone unit in it, as in "x y radius, in nm", is that of all columns. */
static PetscErrorCode NameColumns(const char *label, const char *line, PetscInt firstRow, BodyTable *table)
{
  const BodyColumn plain[] = {BODY_X1, BODY_X2, table->width == 3 ? BODY_RADIUS : BODY_WIDTH, BODY_HEIGHT};
  PetscInt number = 0;
  Header header = {0};

  PetscFunctionBeginUser;
  PetscCall(PetscArraycpy(table->columns, plain, MOST_BODY_COLUMNS));
  for (PetscInt i = 1; i < firstRow; i++, line = NextLine(line)) {
    const Header own = ReadHeader(line);

    if (IsHeader(own, line, table->width)) {
      header = own;
      number = i;
    }
  }
  if (!number) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(
      NamesPlace(header) && header.count == table->width && __builtin_popcount(header.named) == table->width,
      "%s line %d does not name each of the %d columns once; call them x1, x2, radius, diameter, width or height",
      label, (int)number, (int)table->width);
  PetscCall(PetscArraycpy(table->columns, header.columns, MOST_BODY_COLUMNS));
  for (PetscInt i = 0; i < table->width; i++)
    if (table->units[i] != 0) header.unit = 0;
  for (PetscInt i = 0; i < table->width && header.unit > 0; i++) table->units[i] = header.unit;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first column, and another, which counts from 0. */
static PetscErrorCode ReadPair(const char *label, const char *text, PetscInt column, Table *pair)
{
  const TableSource source = {.columns = {1, column + 1},
                              .rowProblem = "is not a row of x1, x2 and the sizes, with as many numbers as the others"};
  Owned(FreeArray) char *copy = NULL;

  PetscFunctionBeginUser;
  PetscCall(TableDestroy(pair));
  PetscCall(PetscStrallocpy(text, &copy));
  PetscCall(TableParse(&source, label, copy, pair));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The fields of a row, without empty ones at its end. */
static PetscInt CountFields(const char *line)
{
  char row[1024];
  Fields fields;

  snprintf(row, sizeof row, "%.*s", (int)strcspn(line, "\n"), line);
  *TableFindComment(row) = '\0';
  LineFields(row, &fields);
  while (fields.count > 0 && fields.count <= MOST_FIELDS && !fields.fields[fields.count - 1].length) fields.count--;
  return fields.count;
}

static PetscErrorCode FindWidth(const char *label, const char *line, const Table *pair, BodyTable *table)
{
  PetscFunctionBeginUser;
  for (PetscInt number = 1, row = 0; row < pair->count; number++, line = NextLine(line)) {
    if (number < pair->lines[row]) continue;
    const PetscInt count = CountFields(line);

    if (!row++) table->width = count;
    CheckInput(count == table->width && count >= 2 && count <= MOST_BODY_COLUMNS,
               "%s line %d has %d columns; give each row the same x1, x2, and then a radius, or a width and a height",
               label, (int)number, (int)count);
  }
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

static PetscErrorCode Parse(const char *label, const char *text, BodyTable *table)
{
  Owned(TableDestroy) Table pair = {0};

  PetscFunctionBeginUser;
  PetscCall(ReadPair(label, text, 1, &pair));
  PetscCall(FindWidth(label, text, &pair, table));
  table->cautions = pair.cautions;
  table->units[0] = pair.units[0];
  table->numbers.count = pair.count * table->width;
  PetscCall(PetscCalloc1(table->numbers.count, &table->numbers.values));
  for (PetscInt column = 1; column < table->width; column++) {
    if (column > 1) PetscCall(ReadPair(label, text, column, &pair));
    CheckInput(pair.count == BodyTableRows(table), "%s has a row without a number in column %d", label,
               (int)column + 1);
    table->units[column] = pair.units[1];
    for (PetscInt i = 0; i < 2 * pair.count; i++)
      table->numbers.values[i / 2 * table->width + i % 2 * column] = pair.values[i];
  }
  PetscCall(NameColumns(label, text, pair.lines[0], table));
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
