/* Collects the rows, and refuses what is ambiguous or inconsistent in the file as a whole. */
#include "read/table.h"
#include "base/ranks.h"
#include "read/formats.h"
#include "read/heading.h"
#include "read/outline_ids.h"
#include "read/units.h"
#include <stdlib.h>
#include <string.h>

/* A line of the file. Number 0 stands for none. */
typedef struct {
  PetscInt number;
  const char *text;
} Line;

typedef struct {
  bool whole;   /* holds a number without a mark */
  Line grouped; /* the first tab-separated row with a number such as 1.234 here */
} Column;

typedef struct {
  const TableSource *source;
  const char *label;
  Table *table;
  Row previous;
  int fieldCount; /* of the first row */
  Column columns[2];
  char mark;            /* the decimal mark so far, or 0 */
  bool markProven;      /* by a number in which it cannot separate thousands */
  bool named;           /* a header has named the axes */
  bool commaSeparates;  /* in a header, or in a row that cannot be one number such as 1,234 */
  bool otherSeparates;  /* semicolons or blanks do */
  Line counter;         /* a lone whole number before the data */
  Line ended;           /* the first row in which the chosen columns are empty */
  Line swapped;         /* a header with x2 before x1 */
  Line doubtful;        /* the first title that may be a damaged row */
  Line grouped;         /* the first row with a number such as 1,234 */
  Line single, twofold; /* the first row of each kind: see Row */
} Reader;

static void KeepFirst(Line *kept, Line line, bool condition)
{
  if (condition && !kept->number) *kept = line;
}

/* Refuses the line, if there is one, and quotes its start. */
static PetscErrorCode Refuse(const Reader *reader, Line line, const char *problem)
{
  char piece[41];

  PetscFunctionBeginUser;
  if (!line.number) PetscFunctionReturn(PETSC_SUCCESS);
  const bool cut = snprintf(piece, sizeof piece, "%s", line.text + strspn(line.text, " \t")) >= LENGTH(piece);
  for (char *next = piece; (next = strpbrk(next, "\t" FOREIGN));) *next = *next == '\t' ? ' ' : '?';
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "%s line %" PetscInt_FMT ": '%s%s' %s", reader->label, line.number,
          piece, cut ? "..." : "", problem);
}

static PetscErrorCode RefuseWithColumns(const Reader *reader, Line line, const char *problem, const char *columns)
{
  char advice[512];

  if (reader->source->rowProblem) return Refuse(reader, line, reader->source->rowProblem);
  if (!reader->source->columnsOption) return Refuse(reader, line, "is not a full row like the others");
  snprintf(advice, sizeof advice, "%s %s %s", problem, reader->source->columnsOption, columns);
  return Refuse(reader, line, advice);
}

/* `rest` is the text after the line. */
static PetscErrorCode RefuseWideRow(const Reader *reader, Line line, const char *problem, const char *rest)
{
  char advice[256];

  if (!reader->table->count && reader->source->isProfile && IsHeightMap(line.text, rest))
    return Refuse(reader, line,
                  "starts a height map, with no column of positions; a line profile is needed, as rows of x1 and x2");
  snprintf(advice, sizeof advice, "%s; remove any thousands separators, or choose x1 and x2 with", problem);
  return RefuseWithColumns(reader, line, advice, "i,j");
}

/* Takes what a line before the data, comment or not, says of the columns. The last to name them counts. */
static void ReadHeader(Reader *reader, Line line)
{
  const Axes axes = TableNamedAxes(line.text);
  const char *start = line.text + (line.text[0] == '"');

  if (axes != AXES_UNNAMED && !reader->source->columns[0]) reader->swapped = axes == AXES_SWAPPED ? line : (Line){0};
  if (axes != AXES_IN_ORDER && strncmp(start, "sep=", 4) != 0) return;
  if (strpbrk(start, ";|")) reader->otherSeparates = true;
  else if (strchr(start, ',')) reader->commaSeparates = true;
}

static PetscErrorCode SkipHeading(Reader *reader, Line line, const char *problem)
{
  const Heading heading = TableClassifyHeading(line.text);
  const char *start = line.text + strspn(line.text, PADDING), *end = start + strspn(start, DIGITS);

  PetscFunctionBeginUser;
  if (end > start && !end[strspn(end, PADDING)] && !reader->counter.number) {
    reader->counter = line;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (heading == HEADING_SETTING) reader->doubtful = (Line){0};
  if (heading == HEADING_DAMAGED || (heading == HEADING_DOUBTFUL && reader->named))
    PetscCall(Refuse(reader, line, problem));
  KeepFirst(&reader->doubtful, line, heading == HEADING_DOUBTFUL);
  if (heading == HEADING_NAMES) {
    reader->doubtful = (Line){0};
    reader->named |= TableNamedAxes(line.text) == AXES_IN_ORDER;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether two rows have their numbers in the same cells. If not, they come from a wider table with gaps, unless the
   tabs only align them. */
static bool SameColumns(const Row *a, const Row *b)
{
  if ((a->separator == ';') != (b->separator == ';')) return false;
  if (a->numbers[0].cell == b->numbers[0].cell && a->numbers[1].cell == b->numbers[1].cell) return true;
  return a->cells != b->cells && (a->separator == ' ' || b->separator == ' ');
}

/* Refuses a second kind of decimal mark, and notes numbers whose mark may separate thousands. That is so for any 1,234.
   For 1.234 it is so only in a spreadsheet's export: between semicolons, or between tabs in a column with whole
   numbers. */
static PetscErrorCode CheckMarks(Reader *reader, Line line, const Row *row)
{
  PetscFunctionBeginUser;
  for (int i = 0; i < 2; i++) {
    const Number *number = &row->numbers[i];
    Column *column = &reader->columns[i];

    column->whole |= !number->mark;
    if (!number->mark) continue;
    if (reader->mark && number->mark != reader->mark)
      PetscCall(Refuse(reader, line, "mixes points and commas; use one decimal mark and no thousands separators"));
    reader->mark = number->mark;
    if (number->grouped && (number->mark == ',' || row->separator == ';')) KeepFirst(&reader->grouped, line, true);
    else if (number->grouped && row->separator == ' ' && row->cells) KeepFirst(&column->grouped, line, true);
    else reader->markProven = true;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddRow(Reader *reader, Line line, const Row *row)
{
  Table *table = reader->table;

  PetscFunctionBeginUser;
  if (reader->swapped.number)
    PetscCall(RefuseWithColumns(reader, reader->swapped, "names the height first; give", "2,1"));
  PetscCall(
      Refuse(reader, reader->ended, "has nothing in the chosen columns, though later rows have; correct or remove it"));
  PetscCall(Refuse(reader, reader->doubtful, "may be a damaged row; correct it, or start it with # if it is a title"));
  if (table->count && !SameColumns(&reader->previous, row))
    PetscCall(Refuse(reader, line, "is not in the columns of the row before; use the same separators in every row"));
  if (row->single && row->numbers[1].padded)
    PetscCall(Refuse(reader, line, "looks like one number with a comma in it; give both x1 and x2, as in '1, 5'"));
  PetscCall(CheckMarks(reader, line, row));
  KeepFirst(&reader->single, line, row->single);
  KeepFirst(&reader->twofold, line, row->twofold);
  reader->commaSeparates |= row->separator == ',' && !(row->single && row->numbers[0].grouped);
  reader->otherSeparates |= row->separator != ',';
  reader->previous = *row;
  for (int i = 0; i < 2; i++) table->values[2 * table->count + i] = row->numbers[i].value;
  table->lines[table->count++] = line.number;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refuses the rows with two readings that the rest of the file has not settled. */
static PetscErrorCode Settle(const Reader *reader)
{
  const char *groupProblem = "may have a thousands separator; remove it, or add a fourth decimal if it is not one";
  const char *commaProblem = "is ambiguous, as the comma may be part of a number; write each row as in '1.0, 5.0'";

  PetscFunctionBeginUser;
  if (reader->counter.number &&
      strtod(reader->counter.text + strspn(reader->counter.text, PADDING), NULL) != reader->table->count)
    PetscCall(Refuse(reader, reader->counter,
                     "is one number, and not the count of the rows; look for lost rows, or start it with #"));
  if (!reader->table->count && reader->doubtful.number)
    PetscCall(RefuseWithColumns(reader, reader->doubtful,
                                "is not two numbers, nor is any other line; choose x1 and x2 with", "i,j"));
  CheckInput(reader->table->count, "%s has no rows of numbers; give one row of x1 and x2 a line", reader->label);
  if (!reader->markProven) {
    PetscCall(Refuse(reader, reader->grouped, groupProblem));
    for (int i = 0; i < 2; i++)
      if (reader->columns[i].whole) PetscCall(Refuse(reader, reader->columns[i].grouped, groupProblem));
  }
  if (reader->mark != '.') PetscCall(Refuse(reader, reader->twofold, commaProblem));
  if (reader->mark == ',' || !reader->commaSeparates || (reader->otherSeparates && !reader->mark))
    PetscCall(Refuse(reader, reader->single, commaProblem));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads the units from the lines before the first row, in a copy of the text that still has its comments. */
static void ReadUnits(Reader *reader, char *text, const char *firstRow)
{
  const TableSource *source = reader->source;
  Table *table = reader->table;
  PetscInt columns[2] = {source->columns[0] - 1, source->columns[1] - 1};
  bool named = false;
  Fields row;

  LineFields(firstRow, &row);
  for (int i = 0, found = 0; !source->columns[0] && found < 2; i++)
    if (i >= PetscMin(row.count, MOST_FIELDS) || strspn(row.fields[i].start, "\"") < row.fields[i].length)
      columns[found++] = i;
  for (PetscInt number = 1 + source->linesBefore; number < table->lines[0]; number++) {
    const char *line = strsep(&text, "\n");

    named |= HeaderUnits(line, &row, columns, table->units) > source->takesLoneUnit;
    TableNoteDepth(line, &row, columns[1], &table->namesDepth);
    if (TableStatesScale(line))
      Caution(&table->cautions, "%s line %d states a scale, which is not applied", reader->label, (int)number);
  }
  if (named && table->units[0] <= 0 && table->units[1] <= 0)
    Caution(&table->cautions,
            "%s names units, but not one for each column, so none is applied; write them as in 'x (um),y (um)'",
            reader->label);
  else if (table->units[0] < 0 || table->units[1] < 0)
    Caution(&table->cautions, "%s gives %s a unit that is no known length, and is not applied", reader->label,
            table->units[1] >= 0   ? "x1"
            : table->units[0] >= 0 ? "x2"
                                   : "x1 and x2");
}

/* Instruments differ in the sign of a depth, but one that is never positive can only be a height. */
static void CheckDepth(const Reader *reader)
{
  Table *table = reader->table;
  bool positive = false;

  for (PetscInt i = 0; i < table->count; i++) positive |= table->values[2 * i + 1] > 0;
  table->namesDepth &= positive;
  if (table->namesDepth && !reader->source->isProfile)
    Caution(&table->cautions, "%s calls x2 a depth, but x2 points up; if it is measured downward, change its sign",
            reader->label);
}

/* Any column may show that the mark does not separate thousands, also one that is not chosen. */
static bool ProvesMark(const Fields *fields, char mark)
{
  Number number;

  for (int i = 0; mark && i < PetscMin(fields->count, MOST_FIELDS); i++)
    if (FieldNumber(fields->fields[i], &number) && number.mark == mark && !number.grouped) return true;
  return false;
}

/* A line without its comment. A curve that is shorter than its neighbours ends in empty fields or dashes. */
static PetscErrorCode ReadLine(Reader *reader, Line line, const char *rest)
{
  const PetscInt *columns = reader->source->columns, started = reader->table->count;
  char chosen[1024];
  Fields fields = {0};
  Row row;

  PetscFunctionBeginUser;
  if (columns[0]) {
    LineFields(line.text, &fields);
    const int filled = FieldsSelect(&fields, (const PetscInt[]){columns[0] - 1, columns[1] - 1}, chosen, sizeof chosen);
    KeepFirst(&reader->ended, line, started && !filled);
    if (started && !filled) PetscFunctionReturn(PETSC_SUCCESS);
    if (filled < 2 && TableClassifyHeading(line.text) == HEADING_DAMAGED && fields.count > 1)
      PetscCall(RefuseWithColumns(reader, line, "lacks a column of", "(which counts from 1)"));
  }
  const char *problem = TableParseRow(columns[0] ? chosen : line.text, &row);
  if (problem && row.count != 2 && reader->source->rowProblem) problem = reader->source->rowProblem;
  if (row.count > 2) PetscCall(RefuseWideRow(reader, line, problem, rest));
  if (problem) PetscFunctionReturn(started ? Refuse(reader, line, problem) : SkipHeading(reader, line, problem));
  if (!started) reader->fieldCount = fields.count;
  if (fields.count != reader->fieldCount && (fields.delimiter == ' ' || fields.delimiter == ','))
    PetscCall(Refuse(reader, line,
                     reader->source->rowProblem
                         ? reader->source->rowProblem
                         : "has another number of columns than the first row; put a dash in each gap"));
  PetscCall(AddRow(reader, line, &row));
  reader->markProven = reader->markProven || ProvesMark(&fields, reader->mark);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(Reader *reader, char *text, char *copy)
{
  Table *table = reader->table;
  const char *firstRow = NULL;
  size_t capacity = 1;

  PetscFunctionBeginUser;
  CheckInput(*text, "%s is empty; give one row of x1 and x2 a line%s", reader->label,
             reader->source->hasOutlines ? ", or a drawing" : "");
  for (const char *next = text; *next; next++) capacity += next[0] != '\n' && next[1] == '\n';
  PetscCall(PetscCalloc4(2 * capacity, &table->values, capacity, &table->lines, (capacity + 1), &table->blanks,
                         capacity, &table->breaks));
  for (PetscInt number = 1 + reader->source->linesBefore; text; number++) {
    char *start = strsep(&text, "\n");
    const Line line = {number, start};

    if (!table->count) ReadHeader(reader, line);
    char *comment = TableFindComment(start);
    table->blanks[table->count] += !start[strspn(start, PADDING)];
    if (comment <= start + strspn(start, PADDING)) continue;
    *comment = '\0';
    if (!table->count) firstRow = start;
    PetscCall(ReadLine(reader, line, text));
  }
  PetscCall(Settle(reader));
  if (reader->source->hasOutlines && reader->source->columns[0])
    PetscCall(TableFindIds(reader->source, reader->label, copy, table));
  if (firstRow) ReadUnits(reader, copy, firstRow);
  CheckDepth(reader);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TableParse(const TableSource *source, const char *label, char *text, Table *table)
{
  Reader reader = {.source = source, .label = label, .table = table};
  char *copy;

  PetscFunctionBeginUser;
  *table = (Table){0};
  PetscCall(PetscStrallocpy(text, &copy));
  locale_t callers = PlainLocaleBegin();
  const PetscErrorCode outcome = Parse(&reader, text, copy);
  PlainLocaleEnd(callers);
  PetscCall(PetscFree(copy));
  if (outcome) PetscCall(TableDestroy(table));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TableRead(const TableSource *source, Table *table)
{
  char label[1024];
  Owned(TextDestroy) Text text = {0};

  PetscFunctionBeginUser;
  *table = (Table){0};
  TextLabel(source->fileOption, source->path, label, sizeof label);
  PetscCall(TextLoad(source->path, label, &text));
  const Format format = FormatOfText(text.plain);
  CheckInput(format == FORMAT_TABLE, "%s is %s drawing, which only a body's file may be; give a table of x1 and x2%s",
             label, format == FORMAT_DXF ? "a DXF" : "an SVG",
             source->isProfile ? ", or a closed outline with -body1_type file -body1_file" : "");
  PetscCall(TableParse(source, label, text.plain, table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TableDestroy(Table *table)
{
  PetscFunctionBeginUser;
  PetscCall(PetscFree4(table->values, table->lines, table->blanks, table->breaks));
  *table = (Table){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TableReadShared(MPI_Comm comm, const TableSource *source, Table *table)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  *table = (Table){0};
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(AgreeOnError(comm, rank ? PETSC_SUCCESS : TableRead(source, table)));
  PetscCallMPI(MPI_Bcast(&table->count, 1, MPIU_INT, 0, comm));
  if (rank)
    PetscCall(PetscMalloc4(2 * table->count, &table->values, table->count, &table->lines, table->count, &table->blanks,
                           table->count, &table->breaks));
  PetscCallMPI(MPI_Bcast(table->values, 2 * table->count, MPI_DOUBLE, 0, comm));
  PetscCallMPI(MPI_Bcast(table->units, 2, MPI_DOUBLE, 0, comm));
  AgreeOn(comm, table->namesDepth);
  PetscCallMPI(MPI_Bcast(&table->cautions, sizeof table->cautions, MPI_BYTE, 0, comm));
  PetscCallMPI(MPI_Bcast(table->blanks, table->count, MPIU_INT, 0, comm));
  PetscCallMPI(MPI_Bcast(table->breaks, table->count, MPIU_INT, 0, comm));
  PetscCallMPI(MPI_Bcast(table->lines, table->count, MPIU_INT, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TableCheckColumns(const char *prefix, const char *name, const double columns[2])
{
  PetscFunctionBeginUser;
  for (int i = 0; i < 2; i++)
    CheckInput(columns[i] >= 1 && columns[i] <= MOST_FIELDS && columns[i] == rint(columns[i]) &&
                   columns[0] != columns[1],
               "-%s%s needs two different whole numbers from 1 to %d, not %g,%g", prefix, name, MOST_FIELDS, columns[0],
               columns[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
